package sluice.store;

import org.jspecify.annotations.Nullable;

/**
 * An action that starts work and has a result, such as a run of an async action. {@link Store#run} dispatches it and
 * returns that result; {@link Store#dispatch} does the same without a handle.
 *
 * @param <R> the result
 */
public interface Command<R extends @Nullable Object> extends Action {
    /**
     * Starts the work. The store calls this on its thread, after middleware and reducers; actions dispatched from here
     * apply at once and share one notification. Complete {@code reply} in the end, and stop if it is cancelled.
     */
    void execute(Store store, Reply<R> reply);
}
