package sluice.http;

import static java.util.Objects.requireNonNullElse;

import java.util.Locale;
import java.util.Optional;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;
import sluice.json.JsonException;

/** A successful response whose body is not what was asked for, or is over a limit. Usable on any thread. */
public final class DecodeException extends HttpException {
    private static final long serialVersionUID = 1;

    private final int status;
    private final String contentType;
    private final boolean webPage;

    DecodeException(Response response, String problem, String excerpt, @Nullable Throwable cause) {
        super(
                response.request(),
                "answered " + response.code() + " (" + response.header("Content-Type", "no content type")
                        + "), which cannot be read: " + problem + (excerpt.isEmpty() ? "" : ". It begins: " + excerpt),
                false,
                cause);
        this.status = response.code();
        this.contentType = requireNonNullElse(response.header("Content-Type"), "");
        this.webPage = isWebPage(response);
    }

    static boolean isWebPage(Response response) {
        return requireNonNullElse(response.header("Content-Type"), "")
                .toLowerCase(Locale.ROOT)
                .startsWith("text/html");
    }

    /** Returns the status code. */
    public int status() {
        return status;
    }

    /** Returns the content type, or "" if there was none. */
    public String contentType() {
        return contentType;
    }

    /** Returns where in the JSON the problem is, such as {@code $[2].due}. */
    public Optional<String> path() {
        return getCause() instanceof JsonException json ? Optional.of(json.path()) : Optional.empty();
    }

    /** Returns false for a web page, which is usually a network's login page: the request never reached the server. */
    @Override
    public boolean isRefusal() {
        return !webPage;
    }
}
