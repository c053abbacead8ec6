package sluice.store;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Makes the actions of one slice that carry an argument, and is their type for other handlers, which receive the
 * argument. Immutable, and usable on any thread.
 *
 * @param <P> the argument
 */
public final class ActionCreator<P extends @Nullable Object> extends ActionType<P> {
    final String name;
    final Handler<?, P> handler;

    <S> ActionCreator(Slice<S> slice, String name, BiFunction<S, P, S> reducer) {
        super(SliceAction.class, null);
        this.name = slice.name() + "/" + name;
        this.handler = new Handler<>(slice, this, reducer);
    }

    /** Returns the action for {@code argument}. Nothing happens until it is dispatched. */
    public SliceAction<P> with(P argument) {
        return new SliceAction<>(this, argument);
    }

    @Override
    Object routingOwner() {
        return this;
    }

    @Override
    @SuppressWarnings("unchecked") // Only this creator makes actions that it owns.
    P valueOf(Action action) {
        return ((SliceAction<P>) action).argument();
    }

    @Override
    public String toString() {
        return name;
    }
}
