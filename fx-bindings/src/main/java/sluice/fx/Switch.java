package sluice.fx;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.store.Selector;

/** Follows one selector at a time. FX thread only. */
final class Switch<T extends @Nullable Object> {
    private final Ties ties;
    private final Consumer<T> listener;
    private @Nullable Follower<T> current;

    Switch(Ties ties, Consumer<T> listener) {
        this.ties = ties;
        this.listener = listener;
    }

    /** Hands the new selector's value to the listener at once. The old one goes last, so that shared work goes on. */
    void to(Selector<T> selector) {
        Follower<T> old = current;
        List<Follower<T>> self = new ArrayList<>(1);
        Follower<T> follower = Follower.of(ties, selector, value -> {
            if (current == self.get(0)) {
                listener.accept(value);
            }
        });
        self.add(follower);
        current = follower;
        ties.add(follower);
        if (old != null) {
            ties.remove(old);
        }
        if (current == follower) {
            listener.accept(follower.value());
        }
    }

    void toNothing() {
        Follower<T> old = current;
        current = null;
        if (old != null) {
            ties.remove(old);
        }
    }
}
