package sluice.fx;

import java.time.Duration;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import javafx.application.Platform;
import javafx.beans.Observable;
import javafx.beans.value.ChangeListener;
import javafx.collections.ListChangeListener;
import javafx.stage.Stage;
import javafx.stage.Window;
import org.jspecify.annotations.Nullable;
import sluice.query.FocusGained;
import sluice.query.FocusLost;
import sluice.query.internal.Focus;
import sluice.store.Action;
import sluice.store.ActionType;
import sluice.store.Setup;
import sluice.store.Store;
import sluice.store.Subscription;

/** Tells a store's queries when the application loses the focus, and when a window gets it back. FX thread only. */
final class FocusWatcher {
    private static final ActionType<FocusGained> FOCUS_GAINED = ActionType.of(FocusGained.class);
    private static final ActionType<FocusLost> FOCUS_LOST = ActionType.of(FocusLost.class);

    /** Between two windows of one application, neither has the focus for a moment. */
    private static final Duration GAP = Duration.ofMillis(500);

    private final Store store;
    private @Nullable Subscription check;
    private boolean away;
    /** Those that have had the focus and lost it. A window's first focus is no return. */
    private final Set<Observable> left = Collections.newSetFromMap(new WeakHashMap<>());

    private final ChangeListener<Boolean> onFocus = this::focusChanged;
    private final ListChangeListener<Window> onWindows = change -> {
        while (change.next()) {
            change.getRemoved().forEach(this::forget);
            change.getAddedSubList().forEach(this::watch);
        }
        checkSoon();
    };

    private FocusWatcher(Store store) {
        this.store = store;
    }

    static void install(Setup setup) {
        FocusWatcher watcher = new FocusWatcher(setup.store());
        setup.store().execute(() -> {
            if (Platform.isFxApplicationThread()) {
                Window.getWindows().forEach(watcher::watch);
                Window.getWindows().addListener(watcher.onWindows);
                if (!Window.getWindows().isEmpty()) {
                    watcher.checkSoon();
                }
            }
        });
        setup.onClose(() -> {
            if (Platform.isFxApplicationThread()) {
                Window.getWindows().removeListener(watcher.onWindows);
                Window.getWindows().forEach(watcher::forget);
            }
        });
    }

    private void watch(Window window) {
        if (window instanceof Stage) {
            window.focusedProperty().addListener(onFocus);
        }
    }

    private void forget(Window window) {
        window.focusedProperty().removeListener(onFocus);
    }

    private void focusChanged(Observable focus, boolean was, boolean focused) {
        if (!focused) {
            left.add(focus);
            checkSoon();
        } else if (left.remove(focus) || away) {
            away = false;
            store.execute(() -> tell(new FocusGained()));
        }
    }

    private void checkSoon() {
        if (check != null) {
            check.close();
        }
        check = store.schedule(GAP, () -> {
            if (!away && Window.getWindows().stream().noneMatch(Window::isFocused)) {
                away = true;
                tell(new FocusLost());
            }
        });
    }

    /** A store without queries is spared the actions. */
    private void tell(Action change) {
        Focus.of(store).isLost = change instanceof FocusLost;
        if (store.isHandled(FOCUS_GAINED) || store.isHandled(FOCUS_LOST)) {
            store.dispatch(change);
        }
    }
}
