package sluice.store;

import java.util.function.Function;

/**
 * A selector without inputs of something that is not a slice. It needs no action to change, so middleware, history and
 * dev tools see nothing of it.
 */
final class Signal<T> extends Selector<T> {
    /** Rises with each Reset and sign-out. */
    static final Signal<Integer> ERA = new Signal<>(state -> state.era);

    private final Function<State, T> read;

    private Signal(Function<State, T> read) {
        this.read = read;
    }

    /** Makes one that has, in every state of a store, the value last given to {@link Loop#signal}. */
    @SuppressWarnings("unchecked") // Only values of its type are given.
    Signal(T otherwise) {
        this.read = state -> (T) state.slices.memories.signals.getOrDefault(this, otherwise);
    }

    @Override
    T evaluate(State state) {
        return read.apply(state);
    }
}
