package sluice.async;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.run.Job;

/**
 * Slow work as plain blocking code. It is called on a background thread, which is interrupted if the run is cancelled.
 *
 * @param <A> the argument
 * @param <R> the result
 */
@FunctionalInterface
public interface Worker<A extends @Nullable Object, R extends @Nullable Object> {
    /** Does the work. What it throws rejects the run, except {@link CancellationException}, which cancels it. */
    R run(A argument, AsyncContext context) throws Exception;

    /** Returns a worker whose result is {@code mapper} applied to this one's, in the background. */
    default <T extends @Nullable Object> Worker<A, T> map(Function<? super R, ? extends T> mapper) {
        requireNonNull(mapper, "mapper");
        return (argument, context) -> mapper.apply(run(argument, context));
    }

    /**
     * Returns a worker that turns some failures of this one into a result, in the background. They are then neither
     * retried nor rejected. A cancellation is never one of them.
     */
    default <E extends Exception> Worker<A, R> recover(
            Class<E> type, Predicate<? super E> which, Function<? super E, ? extends R> result) {
        return new Recovery<E, R>(type, which, result).around(this);
    }

    /** Returns a worker, or a step before one, that has no result. Any thread. */
    static <A extends @Nullable Object> Worker<A, None> doing(Deed<A> deed) {
        requireNonNull(deed, "deed");
        return (argument, context) -> {
            deed.run(argument, context);
            return None.NONE;
        };
    }

    /** Returns a step for {@link AsyncAction#after} that leaves the result as it is. Any thread. */
    static <A extends @Nullable Object, R extends @Nullable Object> After<A, R> doing(DeedAfter<A, R> deed) {
        requireNonNull(deed, "deed");
        return (argument, result, context) -> {
            deed.run(argument, result, context);
            return result;
        };
    }

    /** Returns a worker that starts work and returns a stage, so that it holds no thread meanwhile. Any thread. */
    static <A extends @Nullable Object, R extends @Nullable Object> Worker<A, R> staged(Staged<A, R> worker) {
        return requireNonNull(worker, "worker");
    }

    /**
     * A worker that returns a stage. Cancelling the run cancels that stage.
     *
     * @param <A> the argument
     * @param <R> the result
     */
    @FunctionalInterface
    @SuppressWarnings("FunctionalInterfaceMethodChanged") // Both methods give the same result.
    interface Staged<A extends @Nullable Object, R extends @Nullable Object> extends Worker<A, R> {
        /** Starts the work, on a background thread. */
        CompletionStage<R> start(A argument, AsyncContext context) throws Exception;

        @Override
        default R run(A argument, AsyncContext context) throws Exception {
            return context.await(Job.cancelledWith(context, start(argument, context)));
        }

        @Override
        default <T extends @Nullable Object> Worker<A, T> map(Function<? super R, ? extends T> mapper) {
            requireNonNull(mapper, "mapper");
            return staged((argument, context) ->
                    Job.cancelledWith(context, start(argument, context)).thenApply(mapper));
        }
    }

    /**
     * A worker without an argument.
     *
     * @param <R> the result
     */
    @FunctionalInterface
    interface Task<R extends @Nullable Object> {
        /** Does the work, as {@link Worker#run} does. */
        R run(AsyncContext context) throws Exception;
    }

    /**
     * A step after the worker; see {@link AsyncAction#after}.
     *
     * @param <A> the argument
     * @param <R> the result
     */
    @FunctionalInterface
    interface After<A extends @Nullable Object, R extends @Nullable Object> {
        /** Returns the result to go on with, on a background thread. What it throws rejects the run. */
        R run(A argument, R result, AsyncContext context) throws Exception;
    }

    /**
     * Work without a result, for {@link #doing(Deed)}.
     *
     * @param <A> the argument
     */
    @FunctionalInterface
    interface Deed<A extends @Nullable Object> {
        /** Does the work, as {@link Worker#run} does. */
        void run(A argument, AsyncContext context) throws Exception;
    }

    /**
     * A step without a result of its own, for {@link #doing(DeedAfter)}.
     *
     * @param <A> the argument
     * @param <R> the worker's result
     */
    @FunctionalInterface
    interface DeedAfter<A extends @Nullable Object, R extends @Nullable Object> {
        /** Does the step, as {@link After#run} does. */
        void run(A argument, R result, AsyncContext context) throws Exception;
    }
}
