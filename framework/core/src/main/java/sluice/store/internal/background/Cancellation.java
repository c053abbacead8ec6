package sluice.store.internal.background;

import java.util.concurrent.CancellationException;
import java.util.function.Supplier;

/** Lets long loops end early when they run for a selector in the background, and nowhere else. Any thread. */
public final class Cancellation {
    private static final ThreadLocal<Boolean> ALLOWED = ThreadLocal.withInitial(() -> false);

    private Cancellation() {}

    /** Runs work that an interrupt of this thread cancels. */
    public static <T> T allowIn(Supplier<T> work) {
        ALLOWED.set(true);
        try {
            return work.get();
        } finally {
            ALLOWED.remove();
        }
    }

    /** Throws {@link CancellationException} if the work on this thread was cancelled. */
    public static void check() {
        if (Thread.currentThread().isInterrupted() && ALLOWED.get()) {
            throw new CancellationException("A newer input has made this work useless");
        }
    }
}
