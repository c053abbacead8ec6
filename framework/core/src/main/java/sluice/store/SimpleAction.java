package sluice.store;

import java.util.function.UnaryOperator;

/**
 * An action of one slice that has no argument. It is both the action to dispatch and its own type for other handlers.
 * Immutable, and usable on any thread.
 */
public final class SimpleAction extends ActionType<SimpleAction> implements Action.Owned {
    private final String name;
    final Handler<?, SimpleAction> handler;

    <S> SimpleAction(Slice<S> slice, String name, UnaryOperator<S> reducer) {
        super(SimpleAction.class, null);
        this.name = slice.name() + "/" + name;
        this.handler = new Handler<S, SimpleAction>(slice, this, (value, action) -> reducer.apply(value));
    }

    @Override
    public String actionType() {
        return name;
    }

    @Override
    public Object owner() {
        return this;
    }

    @Override
    Object routingOwner() {
        return this;
    }

    @Override
    public String toString() {
        return name;
    }
}
