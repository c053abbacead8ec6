package sluice.http;

import java.io.IOException;
import java.util.Set;
import okhttp3.FormBody;
import okhttp3.Interceptor;
import okhttp3.MediaType;
import okhttp3.MultipartBody;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import okio.Buffer;
import okio.BufferedSink;
import okio.ForwardingSink;
import okio.Okio;
import org.jspecify.annotations.Nullable;

/** Watches what OkHttp does on its own with one request: it must not repeat a write, or pass credentials on. */
final class Sending {
    /** After these the server has not acted, and OkHttp sends the body again for good reason. */
    private static final Set<Integer> ASKS_AGAIN = Set.of(307, 308, 401, 407, 421);

    private final Request original;
    private volatile boolean askedAgain;

    private Sending(Request original) {
        this.original = original;
    }

    static Request of(Request request, boolean repeatable, Exchange exchange) {
        Sending sending = new Sending(request);
        Request.Builder builder = request.newBuilder().tag(Sending.class, sending);
        RequestBody body = request.body();
        if (body != null) {
            builder.method(
                    request.method(),
                    sending.new WatchedBody(body, request.header("Content-Type"), repeatable, exchange));
        }
        return builder.build();
    }

    /** A network interceptor. By itself OkHttp drops only Authorization when a redirect changes the origin. */
    static Response eachHop(Interceptor.Chain chain) throws IOException {
        Sending sending = chain.call().request().tag(Sending.class);
        Request hop = chain.request();
        if (sending == null) {
            return chain.proceed(hop);
        }
        if (!Urls.sameOrigin(hop.url(), sending.original.url())) {
            Request.Builder stripped = hop.newBuilder();
            sending.original.headers().names().stream()
                    .filter(name -> !HeaderRules.isHarmless(name))
                    .forEach(stripped::removeHeader);
            hop = stripped.build();
        }
        sending.askedAgain = false;
        Response response = chain.proceed(hop);
        sending.askedAgain = ASKS_AGAIN.contains(response.code());
        return response;
    }

    private final class WatchedBody extends RequestBody {
        private final RequestBody body;
        private final @Nullable String chosenType;
        private final boolean repeatable;
        private final Exchange exchange;

        WatchedBody(RequestBody body, @Nullable String chosenType, boolean repeatable, Exchange exchange) {
            this.body = body;
            this.chosenType = chosenType;
            this.repeatable = repeatable;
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
