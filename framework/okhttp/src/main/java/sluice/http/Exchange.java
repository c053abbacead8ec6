package sluice.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import okhttp3.Call;
import okhttp3.HttpUrl;
import okhttp3.MultipartBody;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncContext;
import sluice.async.RetryHint;
import sluice.async.internal.Delivery;
import sluice.async.internal.WorkerContext;
import sluice.http.internal.Origins;
import sluice.store.Subscription;

/** One call: from an endpoint through the adapters to the network, and back through a decoder. */
final class Exchange {
    private static final int ERROR_BODY_BYTES = 1 << 20;
    /** Smaller bodies are over before a progress bar could show. */
    private static final int PROGRESS_FROM_BYTES = 64 * 1024;

    /** Enough to get through a whole pool of them. */
    private static final int MOST_CLOSED_CONNECTIONS = 64;

    final Http http;
    private final AsyncContext context;
    private final Transport transport;
    private final Endpoint endpoint;
    private final Request request;
    private final List<Subscription> aborts = new ArrayList<>(1);
    private final @Nullable Delivery delivery;

    /** Whether an earlier copy of this write may have arrived, with nobody learning the outcome. */
    private boolean inDoubt;

    private boolean neverLeft;

    Exchange(AsyncContext context, Endpoint endpoint) throws IOException {
        WorkerContext.of(context).stateForRequest(); // A later request of this worker sees what has happened since.
        this.context = context;
        this.transport = Transport.of(context);
        this.http = transport.http;
        this.endpoint = requireNonNull(endpoint, "The endpoint is null");
        this.request = buildRequest();
        this.delivery = Delivery.of(context);
    }

    private Request buildRequest() throws IOException {
        HttpUrl url = Urls.resolve(http.baseUrl, endpoint);
        Request.Builder builder = new Request.Builder().url(url);
        if (Origins.same(url, http.baseUrl)) {
            builder.headers(http.headers);
        }
        String method = endpoint.method;
        if (!method.equals("GET") && !method.equals("HEAD")) {
            // One run may make several calls, and a server must not take the second for a repeat of the first.
            Delivery.keyOfStep(context)
                    .map(key -> transport.numbered(context, key + method + url.encodedPath() + url.encodedQuery()))
                    .ifPresent(call -> builder.header(
                            HeaderRules.IDEMPOTENCY_KEY,
                            UUID.nameUUIDFromBytes(call.getBytes(UTF_8)).toString()));
        }
        endpoint.headers.forEach(header -> builder.header(header.getFirst(), header.getSecond()));
        RequestBody body = endpoint.body != null
                ? endpoint.body.create(http.json)
                : method.startsWith("P") ? RequestBody.EMPTY : null;
        Request built = builder.method(method, body).build();
        String key = built.header(HeaderRules.IDEMPOTENCY_KEY);
        return key != null && body instanceof MultipartBody parts
                ? builder.method(method, Body.withBoundaryFrom(key, parts)).build()
                : built;
    }

    <R extends @Nullable Object> CompletionStage<R> start(Decoder<R> decoder) throws Exception {
        CompletableFuture<?>[] waits = new CompletableFuture<?>[http.adapters.size()];
        Arrays.setAll(
                waits, i -> http.adapters.get(i).ready(request, new Link(i + 1)).toCompletableFuture());
        CompletableFuture<?> ready = CompletableFuture.allOf(waits);
        if (ready.isDone()) {
            context.await(ready);
            return CompletableFuture.completedFuture(execute(decoder));
        }
        return ready.thenApplyAsync(
                unused -> {
                    try {
                        return execute(decoder);
                    } catch (Exception failure) {
                        throw new CompletionException(failure);
                    }
                },
                context.executor());
    }

    <R extends @Nullable Object> R execute(Decoder<R> decoder) throws Exception {
        try (Response response = deliver()) {
            try {
                return read(response, decoder);
            } finally {
                // Last, so that it reaches the store's thread together with the result.
                LastResponses.record(context, response);
            }
        } finally {
            aborts.forEach(Subscription::close);
        }
    }

    /** The doubt comes first, since a run that is parked in mid-call learns nothing more. */
    private Response deliver() throws Exception {
        if (delivery == null || request.header(HeaderRules.IDEMPOTENCY_KEY) == null) {
            return new Link(0).proceed(request);
        }
        inDoubt = delivery.doubt();
        boolean decided = false;
        try {
            Response response = new Link(0).proceed(request);
            decided = response.code() < 500;
            return response;
        } finally {
            if (!inDoubt && (decided || neverLeft)) {
                delivery.resolve();
            }
        }
    }

    private <R extends @Nullable Object> R read(Response response, Decoder<R> decoder) throws Exception {
        HttpResponse readable = new HttpResponse(response, this);
        Optional<String> stranger = delivery == null ? Optional.empty() : Strangers.behind(request, response, readable);
        if (stranger.isPresent()) {
            throw new DecodeException(response, stranger.get(), "", false, null);
        }
        if (!response.isSuccessful()) {
            throw new StatusException(
                    response,
                    readable.lenientText(ERROR_BODY_BYTES),
                    http.json,
                    isRepeatable(response.request()),
                    response.code() == 409 && inDoubt && delivery != null && delivery.outlastsConflict(),
                    context.now());
        }
        try {
            return decoder.decode(readable);
        } catch (Exception failure) {
            throw failure instanceof RetryHint ? failure : readable.undecodable(failure.toString(), failure);
        }
    }

    private Response send(Request outgoing, int closedConnections) throws HttpException {
        Sending sending = new Sending(outgoing, isRepeatable(outgoing), endpoint.followsRedirects);
        OkHttpClient client = transport.clientFor(endpoint);
        if (!client.cookieJar().loadForRequest(outgoing.url()).isEmpty()) {
            context.bindToSession();
        }
        Call call = client.newCall(sending.watched(this));
        aborts.add(context.onCancel(call::cancel));
        try {
            Response response = call.execute();
            inDoubt |= sending.leftUnanswered();
            transport.found(outgoing.url(), true);
            return response;
        } catch (IOException failure) {
            inDoubt |= sending.leftUnanswered();
            neverLeft = !inDoubt;
            if (sending.metClosedConnection() && closedConnections < MOST_CLOSED_CONNECTIONS) {
                return send(outgoing, closedConnections + 1);
            }
            if (!context.isCancelled()) {
                transport.found(outgoing.url(), false);
            }
            throw failure(outgoing, failure);
        }
    }

    /** After a redirect the last request is a GET, but a retry would repeat the first. */
    private boolean isRepeatable(Request sent) {
        return endpoint.isRepeatable(sent.method().equals(request.method()) ? sent : request);
    }

    HttpException failure(Request sent, IOException cause) {
        return cause instanceof InterruptedIOException
                ? new HttpTimeoutException(sent, isRepeatable(sent), cause)
                : new NetworkException(sent, isRepeatable(sent), cause);
    }

    HttpUrl url() {
        return request.url();
    }

    void progress(long bytes, long total) {
        if (total >= PROGRESS_FROM_BYTES) {
            context.progress(Math.min(1, (double) bytes / total));
        }
    }

    private final class Link implements HttpAdapter.Chain {
        private final int index;

        Link(int index) {
            this.index = index;
        }

        @Override
        public Response proceed(Request next) throws Exception {
            if (index == http.adapters.size()) {
                return send(next, 0);
            }
            try {
                return requireNonNull(
                        http.adapters.get(index).intercept(next, new Link(index + 1)),
                        "An adapter returned no response");
            } catch (IOException failure) {
                // An adapter that replaces the transport fails as the network would.
                throw failure instanceof RetryHint ? failure : failure(next, failure);
            }
        }

        @Override
        public AsyncContext context() {
            return context;
        }

        @Override
        public Endpoint endpoint() {
            return endpoint;
        }

        @Override
        public HttpUrl baseUrl() {
            return http.baseUrl;
        }
    }
}
