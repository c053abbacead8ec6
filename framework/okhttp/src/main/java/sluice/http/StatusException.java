package sluice.http;

import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import okhttp3.Headers;
import okhttp3.HttpUrl;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;
import sluice.async.RetryHint;
import sluice.async.internal.status.Answered;
import sluice.form.FieldErrors;
import sluice.http.internal.reply.Problems;
import sluice.http.internal.reply.ServerErrors;
import sluice.http.internal.secrets.Secrets;
import sluice.json.Json;
import sluice.json.JsonException;

/** The server answered with a status outside 2xx. Usable on any thread. */
public final class StatusException extends HttpException implements FieldErrors, Answered {
    private static final long serialVersionUID = 1;

    /**
     * The problem details of RFC 9457. A member of the wrong type counts as absent. Immutable.
     *
     * @param type what kind of problem it is; {@code about:blank} if the status says it all
     * @param title a summary of that kind
     * @param status the status that the body names, or else the response's
     * @param detail what went wrong this time
     * @param instance where this occurrence is described
     * @param extensions all other members, as maps, lists and scalars; {@link #json} reads them into a record
     */
    public record Problem(
            URI type,
            Optional<String> title,
            int status,
            Optional<String> detail,
            Optional<URI> instance,
            Map<String, Object> extensions) {
        /** Returns the type and status alone, since the rest may echo what was sent. */
        @Override
        public String toString() {
            return "Problem[" + type + ", " + status + "]";
        }
    }

    private final int status;
    private final transient HttpUrl url;
    private final transient Headers headers;
    private final String text;
    private final boolean refusal;
    private final transient Json json;
    private final @Nullable Duration retryAfter;

    StatusException(
            Secrets secrets,
            Response response,
            String text,
            Json json,
            boolean repeatable,
            boolean undecided,
            Instant now) {
        super(
                secrets,
                response.request(),
                describe(response, secrets.excerpt(text)),
                repeatable && RetryHint.ofStatus(response.code()).isRetryable(),
                null);
        this.status = response.code();
        this.url = response.request().url();
        this.headers = response.headers();
        this.text = text;
        this.refusal = RetryHint.ofStatus(status).isRefusal() && !undecided;
        this.json = json;
        this.retryAfter = askedWait(headers, now);
    }

    private static String describe(Response response, String excerpt) {
        return "answered " + response.code() + (response.isRedirect() ? ", a redirect that is not followed" : "")
                + (excerpt.isEmpty() ? "" : ": " + excerpt);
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
    @Override
    public int status() {
        return status;
    }

    /** Returns the response's headers. */
    public Headers headers() {
        return headers;
    }

    /** Returns the body as text, up to 1 MiB. Unlike the message it is as it was sent, and may hold secrets. */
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

    /** Returns the problem details, if the body is labelled as such, or is a JSON object with a title or detail. */
    public Optional<Problem> problem() {
        return Problems.read(text, String.valueOf(headers.get("Content-Type")), status, url);
    }

    /**
     * Returns the messages in the body of a 4xx answer: in the shapes of Spring, ASP.NET, Django REST framework,
     * FastAPI, Rails, Laravel, JSON:API and RFC 9457. Each is cut to 10,000 characters. Without any, the answer's
     * {@code detail}, {@code message} or {@code title} is under "".
     */
    @Override
    public Map<String, String> fieldErrors() {
        return status >= 400 && status < 500 ? ServerErrors.in(text) : Map.of();
    }

    /**
     * Returns true for 4xx, except 408 and 429, and those that ask for a sign-in: 401 and 407. Nor is a 409 at first,
     * where a durable write may be in conflict with its own earlier copy.
     */
    @Override
    public boolean isRefusal() {
        return refusal;
    }

    /** Returns true for 412, and for a 409 that is a refusal. */
    @Override
    public boolean isConflict() {
        return refusal && RetryHint.ofStatus(status).isConflict();
    }

    @Override
    public Optional<Duration> retryAfter() {
        return Optional.ofNullable(retryAfter);
    }
}
