package sluice.auth;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.async.RetryHint;

/** A token could not be had. It never holds a token. Usable on any thread. */
public final class AuthException extends IOException implements RetryHint {
    private static final long serialVersionUID = 1;

    /** What kept the token away. */
    public enum Reason {
        /** The server refused to refresh, and the user is now signed out. */
        SIGNED_OUT,
        /** The server refused a sign-in or an app token. */
        REFUSED,
        /** The server could not be reached or did not answer properly. A later attempt may work. */
        TEMPORARY
    }

    private final Reason reason;
    private final @Nullable String code;
    private final boolean unreachable;
    private final @Nullable Duration retryAfter;

    private AuthException(
            String message, Reason reason, @Nullable String code, boolean unreachable, @Nullable Duration retryAfter) {
        super(message);
        this.reason = reason;
        this.code = code;
        this.unreachable = unreachable;
        this.retryAfter = retryAfter;
    }

    static AuthException refused(String problem, Optional<String> code) {
        return new AuthException(
                problem + code.map(it -> ": " + it).orElse(""), Reason.REFUSED, code.orElse(null), false, null);
    }

    static AuthException unreachable(String problem) {
        return new AuthException(problem, Reason.TEMPORARY, null, true, null);
    }

    static AuthException temporary(String problem, Optional<String> code, Optional<Duration> retryAfter) {
        return new AuthException(
                problem + code.map(it -> ": " + it).orElse(""),
                Reason.TEMPORARY,
                code.orElse(null),
                false,
                retryAfter.orElse(null));
    }

    AuthException signedOut() {
        return new AuthException("The sign-in has ended. " + getMessage(), Reason.SIGNED_OUT, code, false, null);
    }

    /** Returns what kept the token away. */
    public Reason reason() {
        return reason;
    }

    /** Returns OAuth 2's error code, such as {@code invalid_grant}, if the server gave one. */
    public Optional<String> code() {
        return Optional.ofNullable(code);
    }

    /** Returns true for a temporary reason, whatever the method: the call itself was not accepted. */
    @Override
    public boolean isRetryable() {
        return reason == Reason.TEMPORARY;
    }

    /** Returns false: a missing token is no verdict on a write, which waits. */
    @Override
    public boolean isRefusal() {
        return false;
    }

    @Override
    public boolean isUnreachable() {
        return unreachable;
    }

    @Override
    public Optional<Duration> retryAfter() {
        return Optional.ofNullable(retryAfter);
    }
}
