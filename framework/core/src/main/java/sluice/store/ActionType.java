package sluice.store;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * A kind of action that slices, effects and listeners can handle. Immutable, and usable on any thread.
 *
 * @param <E> what a handler receives: the action itself, or the argument of a slice's action
 */
public class ActionType<E extends @Nullable Object> {
    final Class<?> actionClass;
    private final @Nullable Object owner;

    ActionType(Class<?> actionClass, @Nullable Object owner) {
        this.actionClass = requireNonNull(actionClass, "actionClass");
        this.owner = owner;
    }

    /** Returns the type of all instances of a class or interface, its subtypes included. */
    public static <E extends Action> ActionType<E> of(Class<E> actionClass) {
        return new ActionType<>(actionClass, null);
    }

    /**
     * Returns the type of those instances of a class that belong to {@code owner}. The owner vouches for the type
     * arguments of {@code E}, which cannot be checked.
     */
    public static <E extends Action.Owned> ActionType<E> of(Class<? super E> actionClass, Object owner) {
        return new ActionType<>(actionClass, requireNonNull(owner, "owner"));
    }

    /** Returns whether {@code action} is of this type. */
    public final boolean matches(Action action) {
        Object wanted = routingOwner();
        return actionClass.isInstance(action)
                && (wanted == null || (action instanceof Action.Owned owned && owned.owner() == wanted));
    }

    @Nullable
    Object routingOwner() {
        return owner;
    }

    @SuppressWarnings("unchecked") // Called for matching actions only.
    E valueOf(Action action) {
        return (E) action;
    }

    @Override
    public String toString() {
        return owner == null ? actionClass.getSimpleName() : owner + "/" + actionClass.getSimpleName();
    }
}
