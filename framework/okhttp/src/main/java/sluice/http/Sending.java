package sluice.http;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.SocketTimeoutException;
import java.util.Optional;
import java.util.Set;
import okhttp3.CacheControl;
import okhttp3.Call;
import okhttp3.CookieJar;
import okhttp3.HttpUrl;
import okhttp3.Interceptor;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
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
import sluice.http.internal.request.Methods;
import sluice.http.internal.request.Redirects;

/**
 * One call of OkHttp, from below the application's interceptors, where the request is final: follows its redirects,
 * keeps OkHttp from repeating a write, and notes who answered. One thread at a time.
 */
final class Sending {
    /** After these the server has not acted, and OkHttp sends the body again for good reason. */
    private static final Set<Integer> ASKS_AGAIN = Set.of(401, 407, 421);

    /** Enough to get through a whole pool of them. */
    private static final int MOST_CLOSED_CONNECTIONS = 64;

    private final Exchange exchange;
    private final Request original;
    private final boolean repeatable;
    private @Nullable HttpUrl backEnd;
    private boolean mayBeSigned;
    private boolean answered;
    private boolean silent;
    private boolean askedAgain;
    private boolean metClosedConnection;
    private boolean unanswered;

    Sending(Exchange exchange, Request original, boolean repeatable) {
        this.exchange = exchange;
        this.original = original;
        this.repeatable = repeatable;
    }

    /** Puts the two interceptors below those of a client. */
    static OkHttpClient install(OkHttpClient.Builder client) {
        return client.followRedirects(false)
                .addInterceptor(chain -> of(chain).followed(chain))
                .addNetworkInterceptor(chain -> of(chain).onWire(chain))
                .build();
    }

    private static Sending of(Interceptor.Chain chain) {
        Slot slot = chain.call().tag(Slot.class);
        return requireNonNull(
                slot != null ? slot.current : chain.call().request().tag(Sending.class));
    }

    /** For a call that was made before its request was tagged. */
    static void attach(Call call, Request tagged) {
        call.tag(Slot.class, Slot::new).current = tagged.tag(Sending.class);
    }

    private static final class Slot {
        @Nullable
        Sending current;
    }

    Request tagged() {
        return original.newBuilder().tag(Sending.class, this).build();
    }

    /** Whether a copy of the request went out and got no answer, even if OkHttp then sent another that did. */
    boolean leftUnanswered() {
        return unanswered;
    }

    /**
     * Returns whether the first origin answered. A cache says nothing of that, nor does another origin. An interceptor
     * that replaces the network speaks for it.
     */
    Optional<Boolean> reached(boolean hasResponse) {
        if (backEnd == null) {
            return Optional.of(hasResponse);
        }
        return answered || silent ? Optional.of(answered) : Optional.empty();
    }

    private Response followed(Interceptor.Chain given) throws IOException {
        CookieJar jar = exchange.jarAfterSwitch(original, given.request().url());
        if (jar != null) {
            exchange.bindIfAnyCookie(jar, given.request().url());
        }
        Interceptor.Chain chain = jar == null ? given : given.withCookieJar(jar);
        Request first =
                exchange.needsFreshData() && chain.getCache() != null ? revalidating(chain.request()) : chain.request();
        backEnd = first.url();
        Response response = hop(chain, first);
        Redirects redirects = response.isRedirect() ? exchange.redirectsOf(original, first) : null;
        for (Request next; redirects != null && (next = redirects.after(response)) != null; ) {
            response.close();
            boolean before = unanswered;
            unanswered |= !next.method().equals(first.method()); // The write is done, and its outcome still unknown.
            response = after(response, hop(chain, next));
            unanswered &= before || next.method().equals(first.method());
        }
        return response;
    }

    /** Unlike no-cache, this lets OkHttp ask with the ETag. */
    private static Request revalidating(Request request) {
        CacheControl asked = request.cacheControl();
        return asked.onlyIfCached() || asked.noCache() || !Methods.reads(request.method())
                ? request
                : request.newBuilder()
                        .header("Cache-Control", asked.noStore() ? "no-store, max-age=0" : "max-age=0")
                        .build();
    }

    private static Response after(Response prior, Response response) {
        Response own = response.priorResponse();
        return response.newBuilder()
                .priorResponse(own == null ? prior : after(prior, own))
                .build();
    }

    private Response hop(Interceptor.Chain chain, Request request) throws IOException {
        RequestBody body = request.body();
        Request watched = body == null
                ? request
                : request.newBuilder()
                        .method(request.method(), new WatchedBody(body))
                        .build();
        exchange.secrets.sent(request);
        mayBeSigned = request.header("Authorization") != null
                || isBackEnd(request)
                || chain.call().tag(Slot.class) == null;
        for (int closed = 0; ; closed++) {
            askedAgain = false;
            metClosedConnection = false;
            try {
                Response response = chain.proceed(watched);
                answered |= request.header("Upgrade") != null
                        && isBackEnd(request); // No network interceptor sees a socket.
                return response;
            } catch (IOException failure) {
                if (!metClosedConnection || closed == MOST_CLOSED_CONNECTIONS) {
                    silent |= isBackEnd(request);
                    throw failure;
                }
            }
        }
    }

    private boolean isBackEnd(Request request) {
        return Origins.same(request.url(), requireNonNull(backEnd));
    }

    private Response onWire(Interceptor.Chain chain) throws IOException {
        // On a shared client, an interceptor may lie below the redirects, and sign each hop anew.
        Request hop = mayBeSigned
                ? chain.request()
                : chain.request().newBuilder().removeHeader("Authorization").build();
        askedAgain = false;
        if (!repeatable && hop.body() != null && isClosed(requireNonNull(chain.connection()))) {
            metClosedConnection = true;
            throw new IOException("The server had closed the connection");
        }
        exchange.secrets.sent(hop.newBuilder().get().build()); // For the headers that were added on the way.
        boolean before = unanswered;
        unanswered = true;
        Response response = withReadableWait(chain.proceed(hop));
        unanswered = before;
        answered |= isBackEnd(hop);
        askedAgain = ASKS_AGAIN.contains(response.code());
        exchange.secrets.received(response);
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

    /** OkHttp would fail to read a longer one as an int. */
    private static Response withReadableWait(Response response) {
        String retryAfter = response.header("Retry-After");
        return retryAfter != null && retryAfter.matches("\\d{10,}")
                ? response.newBuilder().header("Retry-After", "999999999").build()
                : response;
    }

    private final class WatchedBody extends RequestBody {
        private final RequestBody body;

        WatchedBody(RequestBody body) {
            this.body = body;
        }

        @Override
        public @Nullable MediaType contentType() {
            return body.contentType();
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
