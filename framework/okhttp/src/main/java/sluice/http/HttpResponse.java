package sluice.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.UUID;
import okhttp3.Headers;
import okhttp3.HttpUrl;
import okhttp3.MediaType;
import okhttp3.Response;
import okio.Buffer;
import org.jspecify.annotations.Nullable;
import sluice.json.JsonException;
import sluice.json.internal.Text;

/** A response while its {@link Decoder} reads it. Use it on that thread, within that call. */
public final class HttpResponse {
    private static final int CHUNK = 64 * 1024;

    private final Response response;
    private final Exchange exchange;
    private byte @Nullable [] bytes;

    HttpResponse(Response response, Exchange exchange) {
        this.response = response;
        this.exchange = exchange;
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
        if (bytes == null) {
            long limit = exchange.http.maxBodyBytes;
            Buffer buffer = new Buffer();
            boolean tooLarge = response.body().contentLength() > limit
                    && !response.request().method().equals("HEAD");
            while (!tooLarge && readMore(buffer, buffer.size())) {
                tooLarge = buffer.size() > limit;
            }
            if (tooLarge) {
                throw undecodable(
                        "The body is larger than the limit of " + limit
                                + " bytes. Raise maxBodyBytes, or use Decoder.file",
                        null);
            }
            bytes = buffer.readByteArray();
        }
        return bytes;
    }

    /** Returns the body as text, by its byte-order mark, else its declared charset, else UTF-8. */
    public String text() throws HttpException {
        byte[] body = bytes();
        try {
            return Text.decode(body, charset());
        } catch (IllegalArgumentException invalid) {
            throw undecodable(String.valueOf(invalid.getMessage()), invalid);
        }
    }

    /** Returns the body read as JSON. */
    public <T> T json(TypeToken<T> type) throws HttpException {
        try {
            return exchange.http.json.read(text(), type);
        } catch (JsonException unfit) {
            String problem = String.valueOf(unfit.getMessage());
            boolean array = unfit.path().equals("$") && problem.contains("but was BEGIN_ARRAY");
            throw undecodable(array ? problem + ". For an array, use Decoder.listOf" : problem, unfit);
        }
    }

    HttpUrl requestedUrl() {
        return exchange.url();
    }

    Object untyped() throws HttpException {
        String text = text();
        try {
            return exchange.http.json.read(text, Object.class);
        } catch (JsonException notJson) {
            if (String.valueOf(notJson.getMessage()).startsWith("Nesting limit")) {
                throw undecodable(String.valueOf(notJson.getMessage()), notJson);
            }
            return text;
        }
    }

    Path saveTo(Path target) throws IOException {
        Path partial = target.resolveSibling(target.getFileName() + "." + UUID.randomUUID() + ".part");
        try {
            try (OutputStream out = Files.newOutputStream(partial)) {
                Buffer buffer = new Buffer();
                long total = 0;
                while (readMore(buffer, total)) {
                    total += buffer.size();
                    buffer.writeTo(out);
                }
            }
            return Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private boolean readMore(Buffer buffer, long soFar) throws HttpException {
        try {
            long read = response.body().source().read(buffer, CHUNK);
            exchange.progress(soFar + Math.max(read, 0), response.body().contentLength());
            return read >= 0;
        } catch (IOException broken) {
            throw exchange.failure(response.request(), broken);
        }
    }

    private @Nullable Charset charset() {
        MediaType type = response.body().contentType();
        String name = type == null ? null : type.parameter("charset");
        try {
            return name == null ? null : Charset.forName(name);
        } catch (IllegalArgumentException unknown) {
            throw new IllegalArgumentException("The charset \"" + name + "\" is unknown", unknown);
        }
    }

    /** The body of an error is for showing, so it is cut short and read leniently rather than refused. */
    String lenientText(int mostBytes) {
        try {
            byte[] body = bytes != null
                    ? Arrays.copyOf(bytes, Math.min(bytes.length, mostBytes))
                    : response.peekBody(mostBytes).bytes();
            try {
                return Text.decode(body, charset());
            } catch (IllegalArgumentException invalid) {
                return new String(body, UTF_8);
            }
        } catch (IOException broken) {
            return "";
        }
    }

    DecodeException undecodable(String problem, @Nullable Throwable cause) {
        String start = bytes == null ? "" : lenientText(16_384).strip();
        // JSON is located by its path. Quoting it could expose the secrets that it carries.
        boolean quotable = !start.isEmpty() && !start.startsWith("{") && !start.startsWith("[");
        return new DecodeException(
                response,
                problem,
                quotable ? HeaderRules.excerpt(start, response.request()) : "",
                !Strangers.isLabelledAsPage(response) && !Strangers.leftTheBackEnd(response),
                cause);
    }
}
