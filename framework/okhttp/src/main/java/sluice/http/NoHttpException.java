package sluice.http;

import sluice.async.RetryHint;

/** The store has no Http. Trying again cannot help, yet a durable write must not be given up for it. */
final class NoHttpException extends IllegalStateException implements RetryHint {
    private static final long serialVersionUID = 1;

    NoHttpException(IllegalStateException missing) {
        super(missing.getMessage());
    }

    @Override
    public boolean isRetryable() {
        return false;
    }

    @Override
    public boolean isRefusal() {
        return false;
    }
}
