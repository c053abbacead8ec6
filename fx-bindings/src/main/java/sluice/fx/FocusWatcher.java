package sluice.fx;

import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import javafx.application.Platform;
import javafx.beans.Observable;
import javafx.beans.value.ChangeListener;
import javafx.collections.ListChangeListener;
import javafx.stage.Stage;
import javafx.stage.Window;
import sluice.query.FocusGained;
import sluice.store.ActionType;
import sluice.store.Setup;
import sluice.store.Store;

/** Tells a store's queries when the application gets the focus back. FX thread only. */
final class FocusWatcher {
    private static final ActionType<FocusGained> FOCUS_GAINED = ActionType.of(FocusGained.class);

    private final Store store;
    /** Those that have had the focus and lost it. A window's first focus is no return. */
    private final Set<Observable> left = Collections.newSetFromMap(new WeakHashMap<>());

    private final ChangeListener<Boolean> onFocus = this::focusChanged;
    private final ListChangeListener<Window> onWindows = change -> {
        while (change.next()) {
            change.getRemoved().forEach(this::forget);
            change.getAddedSubList().forEach(this::watch);
        }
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
        } else if (left.remove(focus) && store.isHandled(FOCUS_GAINED)) {
            store.execute(() -> store.dispatch(new FocusGained()));
        }
    }
}
