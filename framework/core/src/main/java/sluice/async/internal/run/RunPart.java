package sluice.async.internal.run;

import org.jspecify.annotations.Nullable;
import sluice.async.RetryHint;
import sluice.async.RunEvent;

/**
 * One feature's share in one run. At each step, a run goes through its parts in the order of its action's
 * {@link Definition#settings}, then those that the store has {@link Runner#attach attached}, and last that of its
 * {@link Starter}. On the store's thread, unless a step says otherwise.
 */
public interface RunPart<A extends @Nullable Object, R extends @Nullable Object> {
    /** What gives each run of an action a part. */
    interface Setting<A extends @Nullable Object, R extends @Nullable Object> {
        RunPart<A, R> partOf(Run<A, R> run);
    }

    /** Calls those of the application's functions whose failure must come before any event. */
    default void prepare() {}

    /** Hears each event. */
    default void happened(RunEvent<A, R> event) {}

    /** Hears the first. */
    default void opening(RunEvent.Pending<A, R> event) {
        happened(event);
    }

    /** Follows when all parts have heard that. */
    default void opened() {}

    /**
     * Lets the worker or a step go. A part that says no calls {@link Attempts#start} later; one that throws rejects the
     * run.
     */
    default boolean mayAttempt() {
        return true;
    }

    /** Shapes a call as it sets off. */
    default void outgoing(Call<A> call) {}

    /** Returns the result to go on with, after the worker and after each later step. */
    default R incoming(R result, boolean isFinal) {
        return result;
    }

    /** Returns whether it has taken charge of a failure, by a retry, another argument or an ending. */
    default boolean failed(Throwable error, RetryHint hint) {
        return false;
    }

    /** Hears that later calls get another argument. */
    default void replaced(A argument) {}

    /** Hears the last event. */
    default void ended(RunEvent<A, R> event) {
        happened(event);
    }

    /**
     * Returns whether the run may be handed what is not its own: a credential, or a cached or shared result. Any
     * thread.
     */
    default boolean mayShare() {
        return true;
    }

    /** Returns the argument to start a run with, for what the worker has passed on. */
    default <T> T handedOn(T value) {
        return value;
    }

    /** Returns the result to give the worker, for what a command that it waits for has brought. */
    default <T> T handedBack(T value) {
        return value;
    }
}
