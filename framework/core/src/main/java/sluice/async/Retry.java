package sluice.async;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Predicate;
import sluice.async.internal.run.Backoff;
import sluice.store.internal.Checks;

/**
 * When and how soon a failed worker is tried again. Immutable, and usable on any thread.
 *
 * <p>By default an error that is a {@link RetryHint}, as HTTP errors are, says itself whether to retry, and any other
 * exception is retried. The first wait is 1 s and each is twice the last, up to 60 s, less a random part of up to 20%.
 * A longer wait that the error asks for is honoured.
 */
public final class Retry {
    private static final Retry NEVER = new Retry(new Backoff());

    final Backoff backoff;

    private Retry(Backoff backoff) {
        this.backoff = backoff;
    }

    private Retry with(Consumer<Backoff> change) {
        return new Retry(backoff.with(change));
    }

    /** Returns the policy of never retrying. */
    public static Retry none() {
        return NEVER;
    }

    /** Returns a policy of up to {@code retries} attempts after the first. */
    public static Retry times(int retries) {
        Checks.that(retries >= 0, "retries must not be negative: " + retries);
        return NEVER.with(it -> it.retries = retries);
    }

    /** Returns this policy with another first wait. */
    public Retry firstWait(Duration wait) {
        return with(it -> it.firstWait = Checks.notNegative(wait, "firstWait"));
    }

    /** Returns this policy with another longest wait. */
    public Retry longestWait(Duration wait) {
        return with(it -> it.longestWait = Checks.notNegative(wait, "longestWait"));
    }

    /** Returns this policy with each wait {@code growth} times the last; 1 keeps them equal. */
    public Retry factor(double growth) {
        Checks.that(growth >= 1, "factor must be at least 1: " + growth);
        return with(it -> it.factor = growth);
    }

    /** Returns this policy with each wait shortened at random by up to {@code fraction} of itself. */
    public Retry jitter(double fraction) {
        Checks.that(fraction >= 0 && fraction <= 1, "jitter must be from 0 to 1: " + fraction);
        return with(it -> it.jitter = fraction);
    }

    /**
     * Returns this policy for just the errors that match, whatever they say. It is tested on the store's thread. For a
     * durable action it names the refusals that are tried again; other failures always are.
     */
    public Retry when(Predicate<? super Throwable> retryable) {
        return with(it -> it.condition = requireNonNull(retryable, "retryable"));
    }
}
