package sluice.http;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import okhttp3.Headers;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;
import sluice.json.Json;
import sluice.json.JsonException;

/** The server answered with a status outside 2xx. Usable on any thread. */
public final class StatusException extends HttpException {
    private static final long serialVersionUID = 1;

    private final int status;
    private final transient Headers headers;
    private final String text;
    private final boolean refusal;
    private final transient Json json;
    private final @Nullable Duration retryAfter;

    StatusException(Response response, String text, Json json, boolean repeatable, boolean undecided, Instant now) {
        super(response.request(), problem(response, text), repeatable && isTemporary(response.code()), null);
        this.status = response.code();
        this.headers = response.headers();
        this.text = text;
        this.refusal = refuses(status) && !undecided;
        this.json = json;
        this.retryAfter = askedWait(headers, now);
    }

    private static String problem(Response response, String text) {
        return "answered " + response.code()
                + (text.isBlank() ? "" : ": " + HeaderRules.excerpt(text, response.request()));
    }

    static boolean refuses(int status) {
        return status >= 400 && !isTemporary(status) && status != 401 && status != 407;
    }

    private static boolean isTemporary(int status) {
        return status == 408 || status == 429 || status >= 500;
    }

    private static @Nullable Duration askedWait(Headers headers, Instant now) {
        String value = headers.get("Retry-After");
        if (value != null && value.matches("\\d{1,9}")) {
            return Duration.ofSeconds(Long.parseLong(value));
        }
        Instant until = headers.getInstant("Retry-After");
        // Against the server's own clock where it tells it, since ours may be off.
        return until == null ? null : Duration.between(requireNonNullElse(headers.getInstant("Date"), now), until);
    }

    /** Returns the status code. */
    public int status() {
        return status;
    }

    /** Returns the response's headers. */
    public Headers headers() {
        return headers;
    }

    /** Returns the body as text, up to 1 MiB. */
    public String text() {
        return text;
    }

    /** Returns the body read as JSON, or nothing if it is not JSON of that class. */
    public <T> Optional<T> json(Class<T> type) {
        try {
            return Optional.of(json.read(text, type));
        } catch (JsonException other) {
            return Optional.empty();
        }
    }

    /**
     * Returns true for 4xx, except 408 and 429, and those that ask for a sign-in: 401 and 407. Nor is a 409 at first,
     * where a durable write may be in conflict with its own earlier copy.
     */
    @Override
    public boolean isRefusal() {
        return refusal;
    }

    @Override
    public Optional<Duration> retryAfter() {
        return Optional.ofNullable(retryAfter);
    }
}
