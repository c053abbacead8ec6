package sluice.http;

import java.io.IOException;
import okhttp3.Request;
import sluice.http.internal.secrets.Secrets;

/** Connecting, sending or reading took too long. The request may have arrived. Usable on any thread. */
public final class HttpTimeoutException extends HttpException {
    private static final long serialVersionUID = 1;

    HttpTimeoutException(Secrets secrets, Request request, boolean repeatable, IOException cause) {
        super(secrets, request, "timed out", repeatable, cause);
    }

    @Override
    public boolean isUnreachable() {
        return true;
    }
}
