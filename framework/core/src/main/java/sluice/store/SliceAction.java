package sluice.store;

import org.jspecify.annotations.Nullable;

/**
 * An action made by {@link ActionCreator#with}. Immutable, and usable on any thread.
 *
 * @param owner its creator
 * @param argument what the reducer receives
 * @param <P> the argument
 */
public record SliceAction<P extends @Nullable Object>(ActionCreator<P> owner, P argument) implements Action.Owned {
    @Override
    public String actionType() {
        return owner.name;
    }

    @Override
    public String toString() {
        return owner.name + "(" + argument + ")";
    }
}
