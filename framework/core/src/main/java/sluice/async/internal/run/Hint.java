package sluice.async.internal.run;

import java.time.Duration;
import java.util.Optional;
import sluice.async.RetryHint;

/** A {@link RetryHint} as a value. */
public record Hint(
        boolean isRetryable,
        boolean isRefusal,
        boolean isUnreachable,
        boolean isConflict,
        Optional<Duration> retryAfter)
        implements RetryHint {
    public static final Hint OUTAGE = new Hint(true, false, true, false, Optional.empty());
    public static final Hint TEMPORARY = new Hint(true, false, false, false, Optional.empty());
    public static final Hint UNDECIDED = new Hint(false, false, false, false, Optional.empty());
    public static final Hint REFUSAL = new Hint(false, true, false, false, Optional.empty());
    public static final Hint CONFLICT = new Hint(false, true, false, true, Optional.empty());
}
