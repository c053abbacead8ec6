package sluice.store;

import java.util.List;

/**
 * Something that happened, as an immutable value. Declare shared events as records that implement this interface; for
 * an action of one slice, see {@link Slice#action(String, BiFunction)}. Actions may be made on any thread.
 */
public interface Action {
    /** Returns the name shown in logs, errors and tools: by default the simple name of the class. */
    default String actionType() {
        String name = getClass().getSimpleName();
        return name.isEmpty() ? getClass().getName() : name;
    }

    /**
     * Returns an action that dispatches all of {@code actions} in order, with one notification at the end. Middleware
     * and reducers see each on its own, and one that fails does not undo the others.
     */
    static Action batch(Action... actions) {
        return new Batch(List.of(actions));
    }

    /** Returns a batch of the actions in a list; see {@link #batch(Action...)}. */
    static Action batch(List<? extends Action> actions) {
        return new Batch(List.copyOf(actions));
    }

    /**
     * An action whose class many definitions share, so that its owner tells it from the others. Handlers are found by
     * owner in constant time; see {@link ActionType#of(Class, Object)}.
     */
    interface Owned extends Action {
        /** Returns the definition that made this action. Owners are compared by identity. */
        Object owner();
    }
}
