package sluice.store;

import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The result of whichever selector another one chooses. */
final class Switched<T extends @Nullable Object> extends Selector<T> {
    final Selector<Selector<? extends T>> choice;

    Switched(Selector<Selector<? extends T>> choice) {
        this.choice = choice;
    }

    @Override
    T evaluate(State state) {
        return choice.evaluate(state).evaluate(state);
    }

    @Override
    void collectSlices(Set<Selector<?>> visited, Consumer<Slice<?>> found) {
        choice.collectSlices(visited, found);
    }
}
