package sluice.store;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The future of a {@link Command}. Waiting for it, or for a stage made from it, throws {@link IllegalStateException} on
 * the store's thread, where that would never end. Otherwise it is usable on any thread.
 *
 * @param <R> the result
 */
public final class Reply<R extends @Nullable Object> extends CompletableFuture<R> {
    private final Store store;
    private final int depth;
    private volatile @Nullable Reply<R> forwardedTo;
    private final AtomicInteger bookkeepers = new AtomicInteger();
    /** Whether a command has it. Store's thread only. */
    boolean taken;

    Reply(Store store, int depth) {
        this.store = store;
        this.depth = depth;
    }

    /** Returns the depth at which to give the work to {@link Workers}: 0, or one below the worker that asked. */
    public int depth() {
        return depth;
    }

    /** Completes with a result once the current notification is over, so that waiters find the views up to date. */
    public void succeed(R result) {
        store.loop.afterNotifying(() -> complete(result));
    }

    /** Completes with an error, as {@link #succeed} does. A {@link CancellationException} marks it cancelled. */
    public void fail(Throwable error) {
        store.loop.afterNotifying(() -> completeExceptionally(error));
    }

    /** Runs {@code task} on the store's thread when this is done, without counting as an observer. */
    public void whenDone(Runnable task) {
        bookkeepers.incrementAndGet();
        whenComplete((result, error) -> store.execute(task));
    }

    /** Returns whether anyone waits for this or has chained a stage to it, and so would see a failure. */
    public boolean isObserved() {
        Reply<R> next = forwardedTo;
        return getNumberOfDependents() > bookkeepers.get() || (next != null && next.isObserved());
    }

    /**
     * Makes {@code other} end as this does, and this be cancelled when that ends first. Its observers count as ours.
     */
    public void forwardTo(Reply<R> other) {
        forwardedTo = other;
        bookkeepers.incrementAndGet();
        whenComplete((result, error) -> {
            if (error == null) {
                other.complete(result);
            } else {
                other.completeExceptionally(error);
            }
        });
        other.whenDone(() -> cancel(true));
    }

    /** Returns a new reply of the same depth, for a command that hands its work to another. */
    @Override
    public <U extends @Nullable Object> Reply<U> newIncompleteFuture() {
        return new Reply<>(store, depth);
    }

    @Override
    public R get() throws InterruptedException, ExecutionException {
        if (mustWait()) {
            store.workers().waitFor(this);
        }
        return super.get();
    }

    @Override
    public R get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        requireAnotherThread();
        return super.get(timeout, unit);
    }

    @Override
    public R join() {
        try {
            if (mustWait()) {
                store.workers().waitFor(this);
            }
        } catch (InterruptedException interrupted) {
            // Unlike a plain join this gives way, or cancelling a worker could not free its thread.
            Thread.currentThread().interrupt();
            throw new CompletionException(interrupted);
        }
        return super.join();
    }

    private boolean mustWait() {
        requireAnotherThread();
        return !isDone() && store.workers().depth() > 0;
    }

    private void requireAnotherThread() {
        if (!isDone() && store.isStoreThread()) {
            throw new IllegalStateException("Waiting for a run on the store's own thread would deadlock. "
                    + "Use onFulfilled or thenAccept, or wait on another thread.");
        }
    }
}
