package sluice.fx.internal.scope;

import javafx.application.Platform;
import javafx.beans.value.ObservableValue;
import javafx.event.EventHandler;
import javafx.stage.Window;
import javafx.stage.WindowEvent;
import org.jspecify.annotations.Nullable;
import sluice.store.internal.Lifecycle;

/** Keeps a scope active while its view is in a showing window. FX thread only. */
public final class Showing {
    private final Ties ties;
    private final ObservableValue<@Nullable Window> window;
    private final ObservableValue<Boolean> showing;
    /** A window is sized, by what its nodes say then, before its showing property tells anyone. */
    private final EventHandler<WindowEvent> beforeChange = this::aboutToChange;

    private @Nullable Window shownIn;

    private Showing(Ties ties, ObservableValue<@Nullable Window> window) {
        this.ties = ties;
        this.window = window;
        this.showing = window.flatMap(Window::showingProperty).orElse(false);

        this.shownIn = showing.getValue() ? window.getValue() : null;
    }

    /** The view, through {@code window}, holds what this adds. */
    public static void watch(Ties ties, ObservableValue<@Nullable Window> window) {
        Showing watcher = new Showing(ties, window);
        watcher.moved(null, window.getValue());
        window.addListener((value, before, after) -> watcher.moved(before, after));
        watcher.showing.addListener((value, was, is) -> watcher.changed(is));
    }

    private void moved(@Nullable Window from, @Nullable Window to) {
        if (from != null) {
            from.removeEventFilter(WindowEvent.ANY, beforeChange);
        }
        if (to != null) {
            to.addEventFilter(WindowEvent.ANY, beforeChange);
        }
    }

    private void aboutToChange(WindowEvent event) {
        if (event.getEventType() == WindowEvent.WINDOW_SHOWING) {
            ties.resume();
        } else if (event.getEventType() == WindowEvent.WINDOW_HIDING) {
            ties.commitHeldInput();
        }
    }

    private void changed(boolean isShowing) {
        if (isShowing) {
            shownIn = window.getValue();
            ties.resume();
            return;
        }
        boolean hasMoved = shownIn != null && shownIn.isShowing();
        shownIn = null;
        // At a sign-out it must be gone before its queries would load again.
        if (hasMoved && !Lifecycle.of(ties.store).isSettling(Lifecycle.Change.SIGN_OUT)) {
            ties.commitHeldInput();
            // It may be put back within this turn, as by setAll.
            Platform.runLater(() -> {
                if (!showing.getValue()) {
                    ties.suspend();
                }
            });
        } else {
            ties.suspend();
        }
    }
}
