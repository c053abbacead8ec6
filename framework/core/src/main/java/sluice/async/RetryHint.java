package sluice.async;

import java.time.Duration;
import java.util.Optional;

/** Implemented by exceptions that know what trying again would do. Called on the store's thread. */
public interface RetryHint {
    /** Returns whether trying again is both safe and likely to help. */
    boolean isRetryable();

    /**
     * Returns whether the other side refused for good. A durable write is rolled back only then, and otherwise waits.
     * For exceptions without a hint, all but I/O errors, timeouts and cancellations count as refusals.
     */
    boolean isRefusal();

    /** Returns whether the other side could not be reached, so that the return of the {@link Network} ends the wait. */
    default boolean isUnreachable() {
        return false;
    }

    /** Returns whether a write was refused because someone else has changed the record. */
    default boolean isConflict() {
        return false;
    }

    /** Returns how long the other side asked to be left alone. */
    default Optional<Duration> retryAfter() {
        return Optional.empty();
    }
}
