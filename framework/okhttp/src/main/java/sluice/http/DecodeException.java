package sluice.http;

import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;
import sluice.http.internal.secrets.Secrets;
import sluice.json.JsonException;
import sluice.json.internal.Text;

/**
 * A successful response whose body is not what was asked for, or is over a limit; or, for a durable write, an answer
 * that is not the back end's own. Usable on any thread.
 */
public final class DecodeException extends HttpException {
    private static final long serialVersionUID = 1;

    private final int status;
    private final String contentType;
    private final boolean refusal;
    private final @Nullable String path;

    DecodeException(
            Secrets secrets,
            Response response,
            String problem,
            String excerpt,
            boolean ownAnswer,
            @Nullable Throwable cause) {
        super(
                secrets,
                response.request(),
                "answered " + response.code() + " ("
                        + Text.cut(
                                secrets.told(requireNonNullElse(response.header("Content-Type"), "no content type")),
                                80)
                        + "), which cannot be read: " + (cause == null ? problem : secrets.told(cause, problem))
                        + (excerpt.isEmpty() ? "" : ". It begins: " + excerpt),
                false,
                cause);
        this.status = response.code();
        this.contentType = requireNonNullElse(response.header("Content-Type"), "");
        this.refusal = ownAnswer;
        this.path = cause instanceof JsonException json ? json.path() : null;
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
        return Optional.ofNullable(path);
    }

    /** Returns false for a web page, which is usually a login page, and for an answer from another origin. */
    @Override
    public boolean isRefusal() {
        return refusal;
    }
}
