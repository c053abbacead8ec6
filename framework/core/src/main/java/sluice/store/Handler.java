package sluice.store;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import sluice.store.internal.values.Models;

/** One reducer of one slice. */
record Handler<S, E extends @Nullable Object>(Slice<S> slice, ActionType<E> type, BiFunction<S, E, S> reducer) {
    /** Returns the reducer that an action brings along, if it is the action of a slice. */
    static @Nullable Handler<?, ?> carriedBy(Action action) {
        if (action instanceof SliceAction<?> withArgument) {
            return withArgument.owner().handler;
        }
        return action instanceof SimpleAction simple ? simple.handler : null;
    }

    @SuppressWarnings("unchecked") // The value comes from this slice's own slot.
    @Nullable
    Object reduce(Object value, Action action) {
        S next = reducer.apply((S) value, type.valueOf(action));
        Models.check(next);
        return next;
    }

    Handler<S, E> movedTo(Slice<S> other) {
        return new Handler<>(other, type, reducer);
    }
}
