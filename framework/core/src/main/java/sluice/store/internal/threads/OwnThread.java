package sluice.store.internal.threads;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import sluice.store.StoreThread;

/** The daemon thread of a store that is not tied to a user interface. */
public final class OwnThread implements StoreThread {
    private volatile @Nullable Thread thread;
    private final ExecutorService executor = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            this::newThread,
            new ThreadPoolExecutor.DiscardPolicy());

    private Thread newThread(Runnable loop) {
        Thread created = new Thread(loop, "sluice-store");
        created.setDaemon(true);
        thread = created;
        return created;
    }

    @Override
    public boolean isCurrent() {
        return Thread.currentThread() == thread;
    }

    @Override
    public void post(Runnable task) {
        executor.execute(task);
    }

    public void close() {
        executor.shutdown();
    }
}
