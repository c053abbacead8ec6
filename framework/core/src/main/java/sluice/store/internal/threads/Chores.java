package sluice.store.internal.threads;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.store.Store;
import sluice.store.Workers;
import sluice.store.internal.Lifecycle;

/** Work on a disk or keychain: in the background, one at a time, in the order asked for. Any thread. */
public final class Chores {
    /** How long a read may hold up a write once the store is closing, and how long it then has to give way. */
    private static final long READ_PATIENCE_MILLIS = 500;

    /** A change to what is stored. */
    public interface Write {
        /** Makes it, on a background thread. */
        void run() throws Exception;
    }

    private final Store store;
    private final Queue<Runnable> outcomes = new ConcurrentLinkedQueue<>();
    private final Set<Read<?>> reads = new HashSet<>();
    private CompletableFuture<?> last = CompletableFuture.completedFuture(null);
    private CompletableFuture<?> lastWrite = last;

    /** For the store alone: see {@link Lifecycle#newChores}. */
    public Chores(Store store) {
        this.store = store;
    }

    /**
     * Queues a write. {@code then} gets its failure, or null, on the store's thread, also while the store closes. The
     * returned future completes in the background and never fails.
     */
    public synchronized CompletableFuture<?> write(Write write, Consumer<@Nullable Throwable> then) {
        last = last.thenRunAsync(
                () -> {
                    Throwable failure = attempt(write);
                    outcomes.add(() -> then.accept(failure));
                    store.execute(this::deliverOne);
                },
                this::execute);
        lastWrite = last;
        return last.copy();
    }

    /** Queues a read, whose future completes in the background. Closing does not wait for it, and may cancel it. */
    public synchronized <T> CompletableFuture<T> read(Callable<T> reading) {
        Read<T> read = new Read<>(reading);
        reads.add(read);
        last.thenRunAsync(read, this::execute);
        last = CompletableFuture.allOf(last, read.over);
        return read.result;
    }

    /** Returns whether a write, or the word of its outcome, is still to come. */
    public synchronized boolean isBusy() {
        return !lastWrite.isDone() || !outcomes.isEmpty();
    }

    /** For the closing store: waits for the writes so far, and tells their outcomes. */
    public void finish() {
        CompletableFuture<?> writes;
        synchronized (this) {
            writes = lastWrite;
            if (!writes.isDone()) {
                List.copyOf(reads).forEach(read -> later(read::giveUp));
            }
        }
        await(store, writes);
        while (!outcomes.isEmpty()) {
            deliverOne();
        }
    }

    /** Waits until a future is done, however it ends. An interrupt is kept for later. */
    public static void await(Store store, CompletableFuture<?> future) {
        boolean interrupted = false;
        while (!future.isDone()) {
            try {
                store.workers().waitFor(future);
            } catch (InterruptedException interrupt) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void execute(Runnable task) {
        try {
            store.workers().execute(Workers.CHORES, task);
        } catch (RejectedExecutionException ended) {
            task.run(); // The application has ended its own workers. That is no reason to lose data.
        }
    }

    private void deliverOne() {
        Runnable outcome = outcomes.poll();
        if (outcome != null) {
            outcome.run();
        }
    }

    private static @Nullable Throwable attempt(Write write) {
        try {
            write.run();
            return null;
        } catch (Throwable failure) {
            return failure;
        }
    }

    private static void later(Runnable task) {
        CompletableFuture.delayedExecutor(READ_PATIENCE_MILLIS, MILLISECONDS, Runnable::run)
                .execute(task);
    }

    private final class Read<T> implements Runnable {
        final CompletableFuture<T> result = new CompletableFuture<>();
        final CompletableFuture<?> over = new CompletableFuture<>();
        private final Callable<T> reading;
        private @Nullable Thread reader;

        Read(Callable<T> reading) {
            this.reading = reading;
        }

        @Override
        public void run() {
            setReader(Thread.currentThread());
            try {
                if (!result.isDone()) {
                    result.complete(reading.call());
                }
            } catch (Throwable failure) {
                result.completeExceptionally(failure);
            }
            setReader(null);
            Thread.interrupted(); // The thread's next task must not inherit it.
            synchronized (Chores.this) {
                reads.remove(this);
            }
            over.complete(null);
        }

        private synchronized void setReader(@Nullable Thread thread) {
            reader = thread;
        }

        /** A read that ignores the interrupt is left behind. */
        void giveUp() {
            result.cancel(false);
            synchronized (this) {
                if (reader != null) {
                    reader.interrupt();
                }
            }
            later(() -> over.complete(null));
        }
    }
}
