package sluice.fx.internal.layout;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.function.UnaryOperator;
import javafx.beans.InvalidationListener;
import javafx.beans.Observable;
import javafx.beans.value.ObservableValue;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.scope.HeldInput;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.navigation.internal.Layout;
import sluice.store.Subscription;
import sluice.store.internal.Checks;

/**
 * Puts the arrangement of one control into the state, once the user has stopped dragging or the view goes. FX thread
 * only.
 */
final class Memory {
    private static final Duration PAUSE = Duration.ofMillis(300);

    final Ties ties;
    final String name;
    private final UnaryOperator<Layout> note;
    /** It reads a value, which would otherwise tell of no further change. */
    private final InvalidationListener listener = changed -> {
        if (changed instanceof ObservableValue<?> value) {
            value.getValue();
        }
        noteSoon();
    };

    private final Set<Observable> watched = Collections.newSetFromMap(new IdentityHashMap<>());
    private @Nullable Subscription timer;

    /** @param note adds the control as it is now to a layout */
    Memory(Ties ties, String name, UnaryOperator<Layout> note) {
        Checks.that(!requireNonNull(name, "name").isBlank(), "What is remembered needs a name");
        this.ties = ties;
        this.name = name;
        this.note = note;
        ties.onClose(() -> watched.forEach(part -> part.removeListener(listener)));
        ties.add(new HeldInput(ties, this::noteNow, () -> {}));
    }

    /** Another view may have used the name while this one was hidden. */
    void onReturn(Runnable restore) {
        ties.add(new Tie() {
            @Override
            protected void attach(boolean resuming) {
                if (resuming && !note.apply(layout()).equals(layout())) {
                    restore.run();
                }
            }

            @Override
            protected void detach() {}
        });
    }

    Layout layout() {
        return ties.store.get(Layout.SLICE);
    }

    void watch(Observable... parts) {
        for (Observable part : parts) {
            if (watched.add(part)) {
                part.addListener(listener);
            }
        }
    }

    void noteSoon() {
        stopTimer();
        if (ties.isActive()) {
            timer = ties.store.schedule(PAUSE, this::noteNow);
        }
    }

    void noteNow() {
        if (timer != null) {
            stopTimer();
            ties.store.execute(() -> {
                Layout now = note.apply(layout());
                if (!now.equals(layout())) {
                    ties.store.dispatch(Layout.SLICE.set(now));
                }
            });
        }
    }

    private void stopTimer() {
        if (timer != null) {
            timer.close();
            timer = null;
        }
    }
}
