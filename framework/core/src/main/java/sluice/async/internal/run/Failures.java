package sluice.async.internal.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import sluice.async.RetryHint;

public final class Failures {
    private Failures() {}

    public static Throwable unwrapped(Throwable error) {
        Throwable cause = error;
        while ((cause instanceof CompletionException || cause instanceof ExecutionException)
                && cause.getCause() != null) {
            cause = cause.getCause();
        }
        return cause;
    }

    public static boolean isRefusal(Throwable error) {
        if (error instanceof RetryHint hint) {
            return hint.isRefusal();
        }
        return !(error instanceof IOException
                || error instanceof UncheckedIOException
                || error instanceof TimeoutException
                || error instanceof CancellationException);
    }

    public static boolean isConflict(Throwable error) {
        return error instanceof RetryHint hint && hint.isConflict();
    }

    public static boolean isUnreachable(Throwable error) {
        return error instanceof RetryHint hint && hint.isUnreachable();
    }
}
