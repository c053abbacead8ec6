package sluice.store;

import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Another selector's result, with work that lasts as long as anyone subscribes. */
final class Observed<T extends @Nullable Object> extends Selector<T> {
    final Selector<T> input;
    final Function<Store, Subscription> start;

    Observed(Selector<T> input, Function<Store, Subscription> start) {
        this.input = input;
        this.start = start;
    }

    @Override
    T evaluate(State state) {
        return input.evaluate(state);
    }

    @Override
    void collectSlices(Set<Selector<?>> visited, Consumer<Slice<?>> found) {
        input.collectSlices(visited, found);
    }
}
