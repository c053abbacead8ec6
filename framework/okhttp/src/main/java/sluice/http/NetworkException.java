package sluice.http;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import okhttp3.Request;
import sluice.http.internal.secrets.Secrets;

/** The server could not be reached, or the connection broke. The request may have arrived. Usable on any thread. */
public final class NetworkException extends HttpException {
    private static final long serialVersionUID = 1;

    NetworkException(Secrets secrets, Request request, boolean repeatable, IOException cause) {
        super(
                secrets,
                request,
                "failed: " + secrets.told(cause, requireNonNullElse(cause.getMessage(), cause.toString())),
                repeatable,
                cause);
    }

    @Override
    public boolean isUnreachable() {
        return true;
    }
}
