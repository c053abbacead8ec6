package sluice.async.internal.run;

import java.time.Duration;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.async.RetryHint;
import sluice.store.internal.Settings;

/** What a {@link sluice.async.Retry} stands for. Any thread. */
public final class Backoff extends Settings<Backoff> {
    public int retries;
    public Duration firstWait = Duration.ofSeconds(1);
    public Duration longestWait = Duration.ofSeconds(60);
    public double factor = 2;
    public double jitter = 0.2;
    public @Nullable Predicate<? super Throwable> condition;

    public boolean allows(int failedAttempts, Throwable error, RetryHint hint) {
        return failedAttempts <= retries && (condition != null ? condition.test(error) : hint.isRetryable());
    }

    /** The seed comes from the clock, so that jitter differs between machines and repeats on a virtual clock. */
    public Duration waitAfter(int failedAttempts, RetryHint hint, long seed) {
        double grown = TimeUnit.MILLISECONDS.convert(firstWait) * Math.pow(factor, failedAttempts - 1);
        double millis = Math.min(grown, (double) TimeUnit.MILLISECONDS.convert(longestWait));
        Duration wait = Duration.ofMillis(Math.round(millis * (1 - jitter * new SplittableRandom(seed).nextDouble())));
        return hint.retryAfter().filter(asked -> asked.compareTo(wait) > 0).orElse(wait);
    }
}
