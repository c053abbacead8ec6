package sluice.async;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import sluice.async.internal.run.Failures;
import sluice.async.internal.run.Hint;
import sluice.store.Feature;

/**
 * Says what trying again would do. Exceptions implement it, and {@link #classify} gives it to those of other libraries.
 * Of a failure and its causes, the outermost that has a hint counts. Called on the store's thread; the static methods
 * on any.
 */
public interface RetryHint {
    /**
     * Returns a feature that says, for all of a store's work, what a client's exceptions and their subclasses mean,
     * unless a subclass has a hint of its own. The function may run on any thread. If it throws, that is reported, and
     * the failure counts as temporary.
     *
     * @throws IllegalArgumentException on being added, if the store has a function for that class already
     */
    static <E extends Throwable> Feature classify(Class<E> type, Function<? super E, RetryHint> meaning) {
        requireNonNull(type, "type");
        requireNonNull(meaning, "meaning");
        return setup -> Failures.of(setup.store()).addRule(type, error -> meaning.apply(type.cast(error)));
    }

    /** Returns the hint that the other side could not be reached. Work is retried, and a durable write waits. */
    static RetryHint outage() {
        return Hint.OUTAGE;
    }

    /** Returns the hint that the other side has refused for good. */
    static RetryHint refusal() {
        return Hint.REFUSAL;
    }

    /** Returns the hint that a write was refused because someone else has changed the record. */
    static RetryHint conflict() {
        return Hint.CONFLICT;
    }

    /**
     * Returns what an HTTP status means. Below 100, as generated clients report no answer, it is an outage. 408, 429
     * and 5xx are retried; 409 and 412 are conflicts; any other 4xx but 401 and 407 is a refusal.
     */
    static RetryHint ofStatus(int status) {
        return switch (status) {
            case 408, 429 -> Hint.TEMPORARY;
            case 409, 412 -> Hint.CONFLICT;
            case 401, 407 -> Hint.UNDECIDED;
            default ->
                status < 100
                        ? Hint.OUTAGE
                        : status < 400 ? Hint.UNDECIDED : status < 500 ? Hint.REFUSAL : Hint.TEMPORARY;
        };
    }

    /** Returns whether trying again is both safe and likely to help. */
    boolean isRetryable();

    /**
     * Returns whether the other side refused for good. A durable write is rolled back only then, and otherwise waits. A
     * failure without a hint is a refusal, unless it or a cause is an I/O error, a timeout, a cancellation, or a
     * transient or recoverable error of JDBC.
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
