package sluice.fx.internal.input;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.scope.Ties;
import sluice.store.Action;
import sluice.store.Command;

/** The edits of one binding that went to an async action, and that the state has yet to answer. FX thread only. */
final class Saving<T extends @Nullable Object> {
    private int running;
    private Object round = new Object();
    /** What the state held before those edits, and the edits: in the state, none of these is news. */
    private final Set<T> known = new HashSet<>();

    void dispatch(Ties ties, Action action, T inState, T edit, Runnable onEnd) {
        if (!(action instanceof Command<?> command)) {
            ties.dispatchQuietly(action);
            return;
        }
        running++;
        known.add(inState);
        known.add(edit);
        Object begunIn = round;
        Runnable ended = () -> {
            if (begunIn == round) {
                if (--running == 0) {
                    forget();
                }
                onEnd.run();
            }
        };
        ties.store.execute(() -> {
            try {
                ties.store.run(command).whenDone(ended);
            } catch (RuntimeException refused) {
                ended.run();
                throw refused;
            }
        });
    }

    boolean isRunning() {
        return running > 0;
    }

    /** Returns whether the control goes on showing the user's edit. Once the user has left it, other news shows. */
    boolean hides(T inState, boolean focused) {
        return running > 0 && (focused || known.contains(inState));
    }

    void forget() {
        running = 0;
        round = new Object();
        known.clear();
    }
}
