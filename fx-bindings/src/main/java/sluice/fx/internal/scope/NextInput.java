package sluice.fx.internal.scope;

import java.util.List;
import javafx.application.Platform;
import javafx.event.EventHandler;
import javafx.scene.input.InputEvent;
import javafx.stage.Window;

/**
 * A task for after the current event. A plain {@code runLater} is not enough: input that has queued up while the FX
 * thread was busy comes before it. FX thread only.
 */
public final class NextInput {
    private final Runnable task;
    private final EventHandler<InputEvent> onInput = input -> runNow();
    private List<Window> watched = List.of();
    private final boolean runsByItself;
    private boolean due;

    public NextInput(Runnable task) {
        this(task, true);
    }

    private NextInput(Runnable task, boolean runsByItself) {
        this.task = task;
        this.runsByItself = runsByItself;
    }

    /** Returns one that waits for input alone, for a task that something else will run in time. */
    public static NextInput untilCancelled(Runnable task) {
        return new NextInput(task, false);
    }

    /** Has the task run once: before the next input event reaches any node, or else in a later turn. */
    public void request() {
        if (due) {
            return;
        }
        try {
            if (runsByItself) {
                Platform.runLater(this::runNow);
            }
        } catch (IllegalStateException withoutJavaFx) {
            task.run(); // Plain properties can be bound in a test that never starts the toolkit.
            return;
        }
        due = true;
        watched = List.copyOf(Window.getWindows());
        watched.forEach(window -> window.addEventFilter(InputEvent.ANY, onInput));
    }

    public boolean isDue() {
        return due;
    }

    /** Runs the task now if it is due. */
    public void runNow() {
        if (due) {
            cancel();
            task.run();
        }
    }

    public void cancel() {
        due = false;
        watched.forEach(window -> window.removeEventFilter(InputEvent.ANY, onInput));
        watched = List.of();
    }
}
