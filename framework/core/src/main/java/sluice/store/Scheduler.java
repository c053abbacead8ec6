package sluice.store;

import java.time.Duration;
import java.time.Instant;

/** A store's only source of time. Tests replace it with a virtual clock. Both methods are called on any thread. */
public interface Scheduler {
    /** Returns the current time. */
    Instant now();

    /** Runs a short task after {@code delay}, on any thread, unless the returned subscription is closed first. */
    Subscription schedule(Duration delay, Runnable task);
}
