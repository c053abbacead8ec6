package sluice.store.internal.threads;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import sluice.store.Workers;

/** Daemon threads, in one bounded lane for each depth. */
public final class WorkerPool implements Workers {
    private static final int WORKING = 32;
    private static final int WAITING = 96;
    private static final int DEEPEST = 15;

    /** Deeper than workers go, with room below. */
    private static final int GUEST_DEPTH = 10;

    private static final ThreadLocal<Boolean> IS_GUEST = ThreadLocal.withInitial(() -> false);

    private final Map<Integer, Lane> lanes = new ConcurrentHashMap<>();
    private volatile boolean closed;

    @Override
    public void execute(int depth, Runnable task) {
        Lane lane = lanes.computeIfAbsent(Math.min(depth, DEEPEST), Lane::new);
        if (!closed) {
            lane.executor.execute(task);
        }
    }

    @Override
    public int depth() {
        Lane lane = currentLane();
        return lane != null ? lane.depth + 1 : IS_GUEST.get() ? GUEST_DEPTH : 0;
    }

    /**
     * Says whether workers may be waiting for this thread, which is none of theirs. What it starts then runs deeper.
     */
    public static void setGuest(boolean isGuest) {
        IS_GUEST.set(isGuest);
    }

    @Override
    public void waitFor(CompletableFuture<?> future) throws InterruptedException {
        Lane lane = currentLane();
        if (future.isDone()) {
            return;
        }
        if (lane != null && lane.depth == DEEPEST) {
            throw new IllegalStateException("Workers wait for each other more than " + DEEPEST + " levels deep");
        }
        CountDownLatch done = new CountDownLatch(1);
        future.whenComplete((result, error) -> done.countDown());
        if (lane == null) {
            done.await();
            return;
        }
        lane.countWaiting(1);
        try {
            done.await();
        } finally {
            lane.countWaiting(-1);
        }
    }

    private @Nullable Lane currentLane() {
        return Thread.currentThread() instanceof Worker worker && lanes.get(worker.lane.depth) == worker.lane
                ? worker.lane
                : null;
    }

    public void close() {
        closed = true;
        lanes.values().forEach(lane -> lane.executor.shutdownNow());
    }

    private static final class Lane {
        final int depth;
        final ThreadPoolExecutor executor;
        private int waiting;

        Lane(int depth) {
            this.depth = depth;
            this.executor = new ThreadPoolExecutor(
                    WORKING,
                    WORKING,
                    30,
                    TimeUnit.SECONDS,
                    new LinkedBlockingQueue<>(),
                    task -> new Worker(this, task),
                    new ThreadPoolExecutor.DiscardPolicy());
            executor.allowCoreThreadTimeOut(true);
        }

        synchronized void countWaiting(int change) {
            waiting += change;
            int size = WORKING + Math.min(waiting, WAITING);
            if (change > 0) {
                executor.setMaximumPoolSize(size);
                executor.setCorePoolSize(size);
            } else {
                executor.setCorePoolSize(size);
                executor.setMaximumPoolSize(size);
            }
        }
    }

    private static final class Worker extends Thread {
        final Lane lane;

        Worker(Lane lane, Runnable task) {
            super(task, lane.depth == CHORES ? "sluice-chore" : "sluice-worker-" + lane.depth);
            this.lane = lane;
            setDaemon(true);
        }
    }
}
