package sluice.async.internal;

import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.async.Worker;

/**
 * Marks the worker of a run that Sluice makes for itself, such as a token refresh. Its events reach its own state and
 * no handler of the application's.
 *
 * @param <A> the argument
 */
@FunctionalInterface
public interface Housekeeping<A> extends Worker<A, None> {
    /** Declares an action with such a worker. Any thread. */
    static <A> AsyncAction<A, None> action(String name, Housekeeping<A> worker) {
        return AsyncAction.of(name, worker);
    }
}
