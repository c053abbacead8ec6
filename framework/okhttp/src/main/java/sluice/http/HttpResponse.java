package sluice.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import okhttp3.Headers;
import okhttp3.HttpUrl;
import okhttp3.MediaType;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;
import sluice.http.internal.reply.Encodings;
import sluice.json.JsonException;
import sluice.json.internal.AtomicFiles;
import sluice.json.internal.OverLimit;
import sluice.json.internal.Text;

/** A response while its {@link Decoder} reads it. Use it on that thread, within that call. */
public final class HttpResponse {

    private final Response response;
    private final Exchange exchange;
    private final ReplyBody body;

    HttpResponse(Response response, Exchange exchange) {
        this.response = response;
        this.exchange = exchange;
        this.body = new ReplyBody(response, exchange);
    }

    /** Returns the status code. */
    public int status() {
        return response.code();
    }

    /** Returns the headers. */
    public Headers headers() {
        return response.headers();
    }

    /** Returns the URL that answered, after any redirects. */
    public HttpUrl url() {
        return response.request().url();
    }

    /** Returns the body, or throws if it breaks off or is over the limit for buffered bodies. */
    public byte[] bytes() throws HttpException {
        return reading(() -> body.limited().readAllBytes());
    }

    /** Returns the body as text, by its byte-order mark, else its declared charset, else UTF-8. */
    public String text() throws HttpException {
        return reading(() -> Text.decode(content().readAllBytes(), charset()));
    }

    /** Returns the body read as JSON, from the stream. */
    public <T> T json(TypeToken<T> type) throws HttpException {
        try {
            return reading(() -> exchange.json.read(Text.reader(content(), charset()), type));
        } catch (JsonException unfit) {
            String problem = String.valueOf(unfit.getMessage());
            boolean array = unfit.path().equals("$") && problem.contains("but was BEGIN_ARRAY");
            throw undecodable(array ? problem + ". For an array, use Decoder.listOf" : problem, unfit);
        }
    }

    private InputStream content() throws IOException {
        return body.limited(Encodings.undone(response, body.limited()));
    }

    private interface Reading<T> {
        T run() throws IOException;
    }

    private <T> T reading(Reading<T> work) throws HttpException {
        try {
            return work.run();
        } catch (HttpException broken) {
            throw broken;
        } catch (ReplyBody.Unreadable refused) {
            throw undecodable(String.valueOf(refused.getMessage()), null);
        } catch (CharacterCodingException invalid) {
            text(); // It names the byte.
            throw undecodable(invalid.toString(), invalid);
        } catch (IOException | IllegalArgumentException invalid) {
            throw undecodable(String.valueOf(invalid.getMessage()), invalid);
        }
    }

    HttpUrl requestedUrl() {
        return exchange.url();
    }

    @Nullable
    Object untyped() throws HttpException {
        try {
            return reading(() -> exchange.json.read(Text.reader(content(), charset()), TypeToken.get(Object.class)));
        } catch (JsonException notJson) {
            if (notJson.getCause() instanceof OverLimit) {
                throw undecodable(String.valueOf(notJson.getMessage()), notJson);
            }
            String text = text();
            return text.strip().equals("null") ? null : text;
        }
    }

    Path saveTo(Path target) throws IOException {
        // Not after the target's name, which may be as long as a name can be.
        Path partial = target.resolveSibling(UUID.randomUUID() + ".part");
        try {
            Files.copy(body.unlimited(false), partial);
            AtomicFiles.replace(partial, target);
            return target;
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private @Nullable Charset charset() {
        MediaType type = response.body().contentType();
        String name = type == null ? null : type.parameter("charset");
        try {
            return name == null ? null : Charset.forName(name);
        } catch (IllegalArgumentException unknown) {
            throw new IllegalArgumentException("The charset \"" + Text.cut(String.valueOf(name), 40) + "\" is unknown");
        }
    }

    /** The body of an error is for showing, so it is cut short and read leniently rather than refused. */
    String lenientText(int mostBytes) {
        try {
            byte[] start = Encodings.undone(response, body.unlimited(true)).readNBytes(mostBytes);
            try {
                return Text.decode(start, charset());
            } catch (IllegalArgumentException invalid) {
                return new String(start, UTF_8);
            }
        } catch (IOException broken) {
            return "";
        }
    }

    DecodeException undecodable(String problem, @Nullable Throwable cause) {
        String start = !body.wasRead() ? "" : lenientText(16_384).strip();
        // JSON is located by its path. Quoting it could expose the secrets that it carries.
        String encoding = response.header("Content-Encoding");
        boolean quotable = encoding == null && !start.startsWith("{") && !start.startsWith("[");
        return new DecodeException(
                exchange.secrets,
                response,
                encoding == null ? problem : problem + ". Its Content-Encoding is " + Text.cut(encoding, 40),
                quotable ? exchange.secrets.excerpt(start) : "",
                !Strangers.isLabelledAsPage(response) && !Strangers.leftTheBackEnd(response),
                cause);
    }
}
