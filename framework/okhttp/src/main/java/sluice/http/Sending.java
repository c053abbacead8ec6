package sluice.http;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.SocketTimeoutException;
import java.util.Set;
import okhttp3.FormBody;
import okhttp3.Interceptor;
import okhttp3.MediaType;
import okhttp3.MultipartBody;
import okhttp3.Protocol;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import okio.Buffer;
import okio.BufferedSink;
import okio.ForwardingSink;
import okio.Okio;
import org.jspecify.annotations.Nullable;
import sluice.http.internal.Origins;

/** Watches what OkHttp does on its own with one request: it must not repeat a write, or pass credentials on. */
final class Sending {
    /** After these the server has not acted, and OkHttp sends the body again for good reason. */
    private static final Set<Integer> ASKS_AGAIN = Set.of(307, 308, 401, 407, 421);

    private final Request original;
    private final boolean repeatable;
    private final boolean followsRedirects;
    private volatile boolean askedAgain;
    private volatile boolean metClosedConnection;
    private volatile boolean unanswered;

    Sending(Request original, boolean repeatable, boolean followsRedirects) {
        this.original = original;
        this.repeatable = repeatable;
        this.followsRedirects = followsRedirects;
    }

    Request watched(Exchange exchange) {
        Request.Builder builder = original.newBuilder().tag(Sending.class, this);
        RequestBody body = original.body();
        if (body != null) {
            builder.method(original.method(), new WatchedBody(body, original.header("Content-Type"), exchange));
        }
        return builder.build();
    }

    /** Whether the call failed before anything was sent, on a pooled connection that the server had closed. */
    boolean metClosedConnection() {
        return metClosedConnection;
    }

    /** Whether a copy of the request went out and got no answer, even if OkHttp then sent another that did. */
    boolean leftUnanswered() {
        return unanswered;
    }

    /** A network interceptor. By itself OkHttp drops only Authorization when a redirect changes the origin. */
    static Response eachHop(Interceptor.Chain chain) throws IOException {
        Sending sending = chain.call().request().tag(Sending.class);
        Request hop = chain.request();
        if (sending == null) {
            return chain.proceed(hop);
        }
        if (!Origins.same(hop.url(), sending.original.url())) {
            Request.Builder stripped = hop.newBuilder();
            boolean sameWrite = hop.method().equals(sending.original.method());
            sending.original.headers().names().stream()
                    .filter(name -> !HeaderRules.isHarmless(name))
                    .filter(name -> !(sameWrite && name.equalsIgnoreCase(HeaderRules.IDEMPOTENCY_KEY)))
                    .forEach(stripped::removeHeader);
            hop = stripped.build();
        }
        sending.askedAgain = false;
        if (!sending.repeatable && hop.body() != null && isClosed(requireNonNull(chain.connection()))) {
            sending.metClosedConnection = true;
            throw new IOException("The server had closed the connection");
        }
        boolean before = sending.unanswered;
        sending.unanswered = true;
        Response response = sending.corrected(chain.proceed(hop), hop.method());
        sending.unanswered = before;
        sending.askedAgain = ASKS_AGAIN.contains(response.code());
        return response;
    }

    /** OkHttp looks only after 10 s of idleness, and otherwise counts on the very repeat that a write must not have. */
    private static boolean isClosed(okhttp3.Connection connection) throws IOException {
        if (connection.protocol() != Protocol.HTTP_1_1) {
            return false;
        }
        java.net.Socket socket = connection.socket();
        int timeout = socket.getSoTimeout();
        try {
            socket.setSoTimeout(1);
            socket.getInputStream().read(); // The end, or an answer to nothing: either way it is of no use.
        } catch (SocketTimeoutException quiet) {
            socket.setSoTimeout(timeout);
            return false;
        } catch (IOException reset) {
            // Closed as well.
        }
        socket.close();
        return true;
    }

    private Response corrected(Response response, String method) {
        String retryAfter = response.header("Retry-After");
        if (retryAfter != null && retryAfter.matches("\\d{10,}")) {
            // OkHttp would fail to read it as an int.
            return corrected(
                    response.newBuilder().header("Retry-After", "999999999").build(), method);
        }
        // OkHttp would follow these with a GET, and the write would seem to have succeeded. A 302 to a POST means that.
        boolean moved = response.code() == 301 || (response.code() == 302 && !method.equals("POST"));
        return moved
                        && followsRedirects
                        && response.header("Location") != null
                        && !method.equals("GET")
                        && !method.equals("HEAD")
                ? response.newBuilder().code(307).build()
                : response;
    }

    private final class WatchedBody extends RequestBody {
        private final RequestBody body;
        private final @Nullable String chosenType;
        private final Exchange exchange;

        WatchedBody(RequestBody body, @Nullable String chosenType, Exchange exchange) {
            this.body = body;
            this.chosenType = chosenType;
            this.exchange = exchange;
        }

        /** OkHttp puts the body's type in place of the header, so a header of the user's has to become that type. */
        @Override
        public @Nullable MediaType contentType() {
            return chosenType == null || body instanceof MultipartBody || body instanceof FormBody
                    ? body.contentType()
                    : MediaType.parse(chosenType);
        }

        @Override
        public long contentLength() throws IOException {
            return body.contentLength();
        }

        /** OkHttp asks this each time it thinks of sending the request again. */
        @Override
        public boolean isOneShot() {
            return body.isOneShot() || !(repeatable || askedAgain);
        }

        @Override
        public void writeTo(BufferedSink sink) throws IOException {
            long total = contentLength();
            BufferedSink counting = Okio.buffer(new ForwardingSink(sink) {
                private long sent;

                @Override
                public void write(Buffer source, long count) throws IOException {
                    super.write(source, count);
                    sent += count;
                    exchange.progress(sent, total);
                }
            });
            body.writeTo(counting);
            counting.emit();
        }
    }
}
