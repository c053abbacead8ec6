package sluice.store.internal.background;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.FutureTask;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.Workers;
import sluice.store.internal.Lifecycle;

/**
 * Runs the work of a store's background selectors, on few enough threads that saving never waits. Store's thread only.
 */
public final class SelectorWorkers {
    public static final Service<SelectorWorkers> KEY = Service.of("workers of selectors", SelectorWorkers::new);
    private static final int MOST_THREADS = 8;

    private record Work(FutureTask<?> task, Runnable onEnd) {}

    private final Store store;
    private final Deque<Work> waiting = new ArrayDeque<>();
    private final Set<Work> running = new HashSet<>();
    private boolean closed;

    private SelectorWorkers(Store store) {
        this.store = store;
        Lifecycle.of(store).join(Lifecycle.Phase.CANCEL, this::close, Lifecycle.Change.CLOSE);
    }

    /** Calls {@code onEnd} on the store's thread once the task has no thread any more, be it done or cancelled. */
    public void run(FutureTask<?> task, Runnable onEnd) {
        waiting.add(new Work(task, onEnd));
        startMore();
    }

    private void startMore() {
        while (!closed && running.size() < MOST_THREADS && !waiting.isEmpty()) {
            Work work = waiting.remove();
            running.add(work);
            store.workers().execute(Workers.CHORES, () -> {
                work.task.run();
                store.execute(() -> ended(work));
            });
        }
    }

    private void ended(Work work) {
        running.remove(work);
        startMore();
        work.onEnd.run();
    }

    private void close() {
        closed = true;
        waiting.clear();
        running.forEach(work -> work.task.cancel(true));
    }
}
