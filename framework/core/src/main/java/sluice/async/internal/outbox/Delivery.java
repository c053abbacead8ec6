package sluice.async.internal.outbox;

import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncContext;
import sluice.async.internal.run.Job;

/** What a transport knows of the attempts at one durable write. Any thread. */
public final class Delivery {
    private static final int CONFLICTS_TRIED_AGAIN = 5;

    /** The files that it uploads. */
    public final Uploads uploads = new Uploads();

    /** What an earlier attempt has deleted, before another of its calls failed. */
    public final Set<String> deleted = ConcurrentHashMap.newKeySet();

    private boolean inDoubt;
    private int conflicts;

    /** Returns the delivery that a worker is part of, or null if it is part of no durable write. */
    public static @Nullable Delivery of(AsyncContext context) {
        return Job.of(context)
                .run
                .ancestry()
                .map(Durable::of)
                .filter(Objects::nonNull)
                .findFirst()
                .map(durable -> durable.queued.delivery)
                .orElse(null);
    }

    /** Notes that the write may arrive with nobody learning the outcome. Returns whether that was so already. */
    public synchronized boolean doubt() {
        boolean before = inDoubt;
        inDoubt = true;
        return before;
    }

    synchronized boolean isInDoubt() {
        return inDoubt;
    }

    /** Takes back the only doubt, once its outcome is known. */
    public synchronized void resolve() {
        inDoubt = false;
    }

    /** Counts a conflict, and returns whether it may still be with the write's own earlier copy. */
    public synchronized boolean outlastsConflict() {
        return ++conflicts <= CONFLICTS_TRIED_AGAIN;
    }
}
