package sluice.store;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import sluice.store.internal.threads.OwnThread;

/** Ends a store exactly once, from whichever thread asks. */
final class Closing {
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final AtomicBoolean claimed = new AtomicBoolean();
    private final CountDownLatch done = new CountDownLatch(1);
    private final Loop loop;
    private final Transitions lifecycle;
    private final StoreThread thread;
    private final Runnable endThreads;

    Closing(Loop loop, Transitions lifecycle, StoreThread thread, Runnable endThreads) {
        this.loop = loop;
        this.lifecycle = lifecycle;
        this.thread = thread;
        this.endThreads = endThreads;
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
        boolean interrupted = false;
        while (done.getCount() > 0) {
            try {
                if (!done.await(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                        && !(thread instanceof OwnThread)
                        && loop.isIdle()) {
                    // The store's thread is gone, as after Platform.exit(). What is unsaved must still be written.
                    finish();
                }
            } catch (InterruptedException interrupt) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** For a store whose build has failed. */
    void abandon() {
        loop.refuseOtherThreads();
        claimed.set(true);
        try {
            lifecycle.abandon();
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
            boolean interrupted = Thread.interrupted(); // It would break the saving, and the application's hooks.
            try {
                loop.close(lifecycle::close);
            } finally {
                endThreads.run();
                done.countDown();
                if (interrupted) {
                    Thread.currentThread().interrupt();
                }
            }
        }
    }
}
