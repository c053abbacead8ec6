package sluice.store;

import java.util.function.Function;

/**
 * A selector without inputs of something that is not a slice. It needs no action to change, so middleware, history and
 * dev tools see nothing of it. Whoever changes what it reads calls {@link Loop#signal}.
 */
final class Signal<T> extends Selector<T> {
    /** Rises with each Reset and sign-out. */
    static final Signal<Integer> ERA = new Signal<>(state -> state.era);

    /** Whether views are shown an earlier state. A graph knows that for itself. */
    static final Signal<Boolean> IS_PAST = new Signal<>(state -> false);

    private final Function<State, T> read;

    Signal(Function<State, T> read) {
        this.read = read;
    }

    @Override
    T evaluate(State state) {
        return read.apply(state);
    }
}
