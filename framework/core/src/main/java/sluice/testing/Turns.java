package sluice.testing;

import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import sluice.store.StoreThread;
import sluice.store.Workers;

/**
 * Runs the store's tasks on the test's thread and workers on threads of their own, but only ever one at a time, in the
 * order they were asked for. A worker gives up its turn when it ends or waits for a future.
 */
final class Turns implements StoreThread, Workers {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    /** Starting a thread takes longer than most tasks do. */
    private static final Executor THREADS =
            new ThreadPoolExecutor(0, Integer.MAX_VALUE, 1, TimeUnit.SECONDS, new SynchronousQueue<>(), Carrier::new);

    private final Thread testThread = Thread.currentThread();
    private final BlockingQueue<Runnable> ready = new LinkedBlockingQueue<>();
    private final Semaphore yielded = new Semaphore(0);

    @Override
    public boolean isCurrent() {
        return Thread.currentThread() == testThread;
    }

    @Override
    public void post(Runnable task) {
        ready.add(task);
    }

    @Override
    public void execute(int depth, Runnable task) {
        post(() -> {
            THREADS.execute(new Fiber(depth, task));
            awaitYield();
        });
    }

    @Override
    public int depth() {
        Fiber fiber = Carrier.currentFiber();
        return fiber == null ? 0 : fiber.depth + 1;
    }

    @Override
    public void waitFor(CompletableFuture<?> future) throws InterruptedException {
        Fiber fiber = Carrier.currentFiber();
        if (fiber != null) {
            fiber.waitFor(future);
            return;
        }
        future.whenComplete((result, error) -> post(() -> {}));
        while (!future.isDone()) {
            Runnable task = ready.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS);
            if (task == null) {
                throw new AssertionError(
                        "Nothing happened for " + PATIENCE.toSeconds() + " s. Does the run wait for the clock?");
            }
            task.run();
        }
    }

    void runAll() {
        for (Runnable task = ready.poll(); task != null; task = ready.poll()) {
            task.run();
        }
    }

    private void awaitYield() {
        try {
            if (!yielded.tryAcquire(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
                throw new AssertionError(
                        "A worker has blocked for " + PATIENCE.toSeconds() + " s. In a TestStore workers take "
                                + "turns: wait with AsyncContext.await, or hold the run with a ManualWorker.");
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new AssertionError("Interrupted while a worker ran", interrupted);
        }
    }

    private static final class Carrier extends Thread {
        volatile @Nullable Fiber fiber;

        Carrier(Runnable loop) {
            super(loop, "sluice-test-worker");
            setDaemon(true);
        }

        static @Nullable Fiber currentFiber() {
            return Thread.currentThread() instanceof Carrier carrier ? carrier.fiber : null;
        }

        @Override
        public void interrupt() {
            super.interrupt();
            Fiber carried = fiber;
            if (carried != null) {
                carried.wake.run();
            }
        }
    }

    private final class Fiber implements Runnable {
        private final int depth;
        private final Runnable task;
        private final Semaphore turn = new Semaphore(0);
        private volatile Runnable wake = () -> {};

        Fiber(int depth, Runnable task) {
            this.depth = depth;
            this.task = task;
        }

        @Override
        public void run() {
            Carrier carrier = (Carrier) Thread.currentThread();
            carrier.fiber = this;
            try {
                task.run();
            } finally {
                carrier.fiber = null;
                yielded.release();
            }
        }

        void waitFor(CompletableFuture<?> future) throws InterruptedException {
            if (!future.isDone() && !Thread.currentThread().isInterrupted()) {
                AtomicBoolean woken = new AtomicBoolean();
                Runnable resume = () -> {
                    if (woken.compareAndSet(false, true)) {
                        post(() -> {
                            turn.release();
                            awaitYield();
                        });
                    }
                };
                wake = resume;
                future.whenComplete((result, error) -> resume.run());
                yielded.release();
                turn.acquireUninterruptibly();
            }
            if (!future.isDone() && Thread.interrupted()) {
                throw new InterruptedException();
            }
        }
    }
}
