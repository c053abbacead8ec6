package sluice.store;

import java.time.Duration;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Ends a store exactly once, from whichever thread asks. */
final class Closing {
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final Deque<Runnable> hooks = new ConcurrentLinkedDeque<>();
    private final AtomicBoolean claimed = new AtomicBoolean();
    private final CountDownLatch done = new CountDownLatch(1);
    private final Loop loop;
    private final StoreThread thread;
    private final Runnable endThreads;

    Closing(Loop loop, StoreThread thread, Runnable endThreads) {
        this.loop = loop;
        this.thread = thread;
        this.endThreads = endThreads;
    }

    void add(Runnable hook) {
        hooks.addFirst(hook);
    }

    void close() {
        loop.refuseOtherThreads();
        if (loop.isStoreThread()) {
            closeHere();
            return;
        }
        if (!claimed.get()) {
            thread.post(this::closeHere);
        }
        try {
            while (!done.await(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
                if (!(thread instanceof OwnThread) && loop.isIdle()) {
                    // The store's thread is gone, as after Platform.exit(). What is unsaved must still be written.
                    finish();
                }
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** For a store whose build failed: nothing queued may run, but what was opened is closed. */
    void abandon() {
        loop.refuseOtherThreads();
        claimed.set(true);
        try {
            hooks.forEach(Runnable::run);
        } finally {
            endThreads.run();
            done.countDown();
        }
    }

    private void closeHere() {
        if (loop.isBetweenActions()) {
            finish();
        } else {
            loop.defer(() -> loop.announce(this::finish)); // Not in the middle of an action.
        }
    }

    private void finish() {
        if (claimed.compareAndSet(false, true)) {
            try {
                loop.close(hooks::pollFirst);
            } finally {
                endThreads.run();
                done.countDown();
            }
        }
    }
}
