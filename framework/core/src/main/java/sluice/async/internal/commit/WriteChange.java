package sluice.async.internal.commit;

import org.jspecify.annotations.Nullable;
import sluice.store.internal.threads.Chores;

/**
 * How one write differs from the disk.
 *
 * @param step tells the journal, in the background
 * @param outcome hears how the commit went for it, on the store's thread
 */
public record WriteChange(Kind kind, Chores.Write step, Outcome outcome) {
    /** What has happened to a write. */
    public enum Kind {
        /** It has been dispatched, and is rejected if it cannot be saved. */
        NEW,
        /** It has to be saved, and waits for that. Or it goes in the same transaction as one that may replace it. */
        CHANGED,
        /** It has its answer, which the saved state holds. */
        ANSWERED,
        /** It has been given up. */
        DISCARDED
    }

    /** What is told of a commit. */
    public interface Outcome {
        /**
         * Hears it.
         *
         * @param failure why the change is not on disk, or null if it is
         * @param reported whether the error handler has been told of that already
         */
        void hear(@Nullable Throwable failure, boolean reported);
    }
}
