package sluice.async;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.run.Failures;
import sluice.async.internal.run.Job;

/** Turns some failures of a worker into results. */
record Recovery<E extends Exception, R extends @Nullable Object>(
        Class<E> type, Predicate<? super E> which, Function<? super E, ? extends R> result) {
    Recovery {
        requireNonNull(type, "type");
        requireNonNull(which, "which");
        requireNonNull(result, "result");
    }

    <A extends @Nullable Object> Worker<A, R> around(Worker<A, R> worker) {
        if (worker instanceof Worker.Staged<A, R> staged) {
            return Worker.staged((argument, context) -> {
                try {
                    return Job.cancelledWith(context, staged.start(argument, context))
                            .exceptionallyCompose(failure -> covers(failure, context)
                                    ? CompletableFuture.completedFuture(resultOf(failure))
                                    : CompletableFuture.failedFuture(failure));
                } catch (Exception failure) {
                    return CompletableFuture.completedFuture(resultOrThrow(failure, context));
                }
            });
        }
        return (argument, context) -> {
            try {
                return worker.run(argument, context);
            } catch (Exception failure) {
                return resultOrThrow(failure, context);
            }
        };
    }

    private R resultOrThrow(Exception failure, AsyncContext context) throws Exception {
        if (!covers(failure, context)) {
            throw failure;
        }
        return resultOf(failure);
    }

    private boolean covers(Throwable failure, AsyncContext context) {
        Throwable cause = Failures.unwrapped(failure);
        return !context.isCancelled()
                && !(cause instanceof CancellationException)
                && type.isInstance(cause)
                && which.test(type.cast(cause));
    }

    private R resultOf(Throwable failure) {
        return result.apply(type.cast(Failures.unwrapped(failure)));
    }
}
