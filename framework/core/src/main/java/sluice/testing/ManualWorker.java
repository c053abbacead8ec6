package sluice.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A worker whose calls a test ends by hand, in any order; see {@link TestStore#hold}. Each attempt of a run is a call.
 * Use it on the test's thread.
 *
 * @param <A> the argument
 * @param <R> the result
 */
public final class ManualWorker<A extends @Nullable Object, R extends @Nullable Object> {
    private final String name;
    private final Runnable settle;
    private final List<Call> calls = new ArrayList<>();

    ManualWorker(String name, Runnable settle) {
        this.name = name;
        this.settle = settle;
    }

    CompletableFuture<R> begin(A argument) {
        Call call = new Call(argument);
        calls.add(call);
        return call.result;
    }

    /** Returns all calls so far, oldest first. */
    public List<Call> calls() {
        settle.run();
        return List.copyOf(calls);
    }

    /**
     * Returns the oldest call that is still open.
     *
     * @throws AssertionError if there is none
     */
    public Call next() {
        return calls().stream()
                .filter(Call::isOpen)
                .findFirst()
                .orElseThrow(() -> new AssertionError("No call of '" + name + "' is open; there were " + calls.size()));
    }

    /** One call of the worker. */
    public final class Call {
        private final A argument;
        private final CompletableFuture<R> result = new CompletableFuture<>();

        private Call(A argument) {
            this.argument = argument;
        }

        /** Returns its argument. */
        public A argument() {
            return argument;
        }

        /** Returns whether it has neither been ended nor cancelled. */
        public boolean isOpen() {
            return !result.isDone();
        }

        /** Returns whether its run was cancelled or timed out. */
        public boolean isCancelled() {
            return result.isCancelled();
        }

        /** Ends it with a result, if it is open, and runs all that follows. */
        public void succeed(R value) {
            result.complete(value);
            settle.run();
        }

        /** Ends it with an error, if it is open, and runs all that follows. */
        public void fail(Throwable error) {
            result.completeExceptionally(error);
            settle.run();
        }
    }
}
