package sluice.http;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.Optional;
import java.util.OptionalInt;
import okhttp3.Request;
import org.jspecify.annotations.Nullable;
import sluice.http.internal.secrets.Secrets;

/** The server could not be reached, or the connection broke. The request may have arrived. Usable on any thread. */
public final class NetworkException extends HttpException {
    private static final long serialVersionUID = 1;

    private final @Nullable Integer closeCode;
    private final String closeReason;

    NetworkException(Secrets secrets, Request request, boolean repeatable, IOException cause) {
        this(secrets, request, repeatable, cause, OptionalInt.empty(), "");
    }

    NetworkException(
            Secrets secrets,
            Request request,
            boolean repeatable,
            IOException cause,
            OptionalInt closeCode,
            String closeReason) {
        super(
                secrets,
                request,
                "failed: " + secrets.told(cause, requireNonNullElse(cause.getMessage(), cause.toString())),
                repeatable,
                cause);
        this.closeCode = closeCode.isPresent() ? closeCode.getAsInt() : null;
        this.closeReason = closeReason;
    }

    /** Returns the code with which the server has closed a WebSocket, such as 1008. */
    public OptionalInt closeCode() {
        return closeCode == null ? OptionalInt.empty() : OptionalInt.of(closeCode);
    }

    /** Returns the reason that the server gave for closing a WebSocket, or the message of a STOMP error. */
    public Optional<String> closeReason() {
        return Optional.of(closeReason).filter(reason -> !reason.isEmpty());
    }

    @Override
    public boolean isUnreachable() {
        return true;
    }
}
