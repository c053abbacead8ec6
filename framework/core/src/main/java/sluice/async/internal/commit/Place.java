package sluice.async.internal.commit;

import org.jspecify.annotations.Nullable;
import sluice.async.internal.outbox.WriteLog;

/** Where some of a store's state is kept, in transactions of its own. */
public interface Place {
    /** What a place is to hold next. */
    interface Snapshot {
        /** Returns whether there may be anything to save. Any thread. */
        boolean differs();

        /**
         * Saves it in the background, all or nothing, with what the place's {@link WriteLog} has been told since the
         * capture or the last call. Returns why that failed.
         */
        @Nullable
        Throwable commit();

        /** Called last, on the store's thread, even if it was never committed. It reports its own failure. */
        void ended();
    }

    /** Takes the present state. On the store's thread, once that has settled and the last snapshot has ended. */
    Snapshot capture();
}
