package sluice.async;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/**
 * When and how soon a failed worker is tried again. Immutable, and usable on any thread.
 *
 * <p>By default an error that is a {@link RetryHint}, as HTTP errors are, says itself whether to retry, and any other
 * exception is retried. The first wait is 1 s and each is twice the last, up to 60 s, less a random part of up to 20%.
 * A longer wait that the error asks for is honoured.
 */
public final class Retry {
    private static final Predicate<Throwable> BY_DEFAULT = Retry::byDefault;
    private static final Retry NEVER = new Retry(0, Duration.ofSeconds(1), Duration.ofSeconds(60), 2, 0.2, BY_DEFAULT);

    private final int retries;
    private final Duration firstWait;
    private final Duration longestWait;
    private final double factor;
    private final double jitter;
    private final Predicate<? super Throwable> condition;

    private Retry(
            int retries,
            Duration firstWait,
            Duration longestWait,
            double factor,
            double jitter,
            Predicate<? super Throwable> condition) {
        this.retries = retries;
        this.firstWait = firstWait;
        this.longestWait = longestWait;
        this.factor = factor;
        this.jitter = jitter;
        this.condition = condition;
    }

    /** Returns the policy of never retrying. */
    public static Retry none() {
        return NEVER;
    }

    /** Returns a policy of up to {@code retries} attempts after the first. */
    public static Retry times(int retries) {
        Checks.that(retries >= 0, "retries must not be negative: " + retries);
        return new Retry(retries, NEVER.firstWait, NEVER.longestWait, NEVER.factor, NEVER.jitter, NEVER.condition);
    }

    /** Returns this policy with another first wait. */
    public Retry firstWait(Duration wait) {
        return new Retry(retries, Checks.notNegative(wait, "firstWait"), longestWait, factor, jitter, condition);
    }

    /** Returns this policy with another longest wait. */
    public Retry longestWait(Duration wait) {
        return new Retry(retries, firstWait, Checks.notNegative(wait, "longestWait"), factor, jitter, condition);
    }

    /** Returns this policy with each wait {@code growth} times the last; 1 keeps them equal. */
    public Retry factor(double growth) {
        Checks.that(growth >= 1, "factor must be at least 1: " + growth);
        return new Retry(retries, firstWait, longestWait, growth, jitter, condition);
    }

    /** Returns this policy with each wait shortened at random by up to {@code fraction} of itself. */
    public Retry jitter(double fraction) {
        Checks.that(fraction >= 0 && fraction <= 1, "jitter must be from 0 to 1: " + fraction);
        return new Retry(retries, firstWait, longestWait, factor, fraction, condition);
    }

    /**
     * Returns this policy for just the errors that match, whatever they say. It is tested on the store's thread. For a
     * durable action it names the refusals that are tried again; other failures always are.
     */
    public Retry when(Predicate<? super Throwable> retryable) {
        return new Retry(retries, firstWait, longestWait, factor, jitter, requireNonNull(retryable, "retryable"));
    }

    boolean allows(int failedAttempts, Throwable error) {
        return failedAttempts <= retries && condition.test(error);
    }

    /** Returns whether the application has asked for another attempt at a write that was refused. */
    boolean overrules(int refusals, Throwable error) {
        return condition != BY_DEFAULT && allows(refusals, error);
    }

    /** The seed comes from the clock, so that jitter differs between machines and repeats on a virtual clock. */
    Duration waitAfter(int failedAttempts, Throwable error, long seed) {
        double grown = TimeUnit.MILLISECONDS.convert(firstWait) * Math.pow(factor, failedAttempts - 1);
        double millis = Math.min(grown, (double) TimeUnit.MILLISECONDS.convert(longestWait));
        Duration wait = Duration.ofMillis(Math.round(millis * (1 - jitter * new SplittableRandom(seed).nextDouble())));
        return error instanceof RetryHint hint
                ? hint.retryAfter().filter(asked -> asked.compareTo(wait) > 0).orElse(wait)
                : wait;
    }

    private static boolean byDefault(Throwable error) {
        return error instanceof RetryHint hint ? hint.isRetryable() : error instanceof Exception;
    }
}
