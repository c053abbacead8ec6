package sluice.http;

import java.io.IOException;
import okhttp3.Request;
import org.jspecify.annotations.Nullable;
import sluice.async.RetryHint;
import sluice.http.internal.secrets.Secrets;

/**
 * A failed HTTP call. Its message names the method and the URL without its query, and neither it nor a cause shows a
 * credential. Usable on any thread.
 *
 * <p>As a {@link RetryHint} it allows retries after network errors, timeouts, 408, 429 and 5xx, for idempotent requests
 * only.
 */
public abstract sealed class HttpException extends IOException implements RetryHint
        permits StatusException, NetworkException, HttpTimeoutException, DecodeException {
    private static final long serialVersionUID = 1;

    private final boolean retryable;

    HttpException(Secrets secrets, Request request, String problem, boolean retryable, @Nullable Throwable cause) {
        super(secrets.describe(request) + " " + problem, secrets.shown(cause));
        this.retryable = retryable;
    }

    @Override
    public final boolean isRetryable() {
        return retryable;
    }

    @Override
    public boolean isRefusal() {
        return false;
    }
}
