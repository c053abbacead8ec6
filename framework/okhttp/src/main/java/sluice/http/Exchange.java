package sluice.http;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import okhttp3.Call;
import okhttp3.ConnectionPool;
import okhttp3.CookieJar;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import okhttp3.ResponseBody;
import okio.Buffer;
import okio.ForwardingSource;
import okio.Okio;
import okio.Source;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncContext;
import sluice.async.RetryHint;
import sluice.async.internal.outbox.Delivery;
import sluice.async.internal.outbox.Uploads;
import sluice.async.internal.run.Job;
import sluice.http.internal.HeaderKinds;
import sluice.http.internal.Origins;
import sluice.http.internal.kept.CookieJars;
import sluice.http.internal.kept.LastResponses;
import sluice.http.internal.request.Body;
import sluice.http.internal.request.Methods;
import sluice.http.internal.request.Redirects;
import sluice.http.internal.secrets.Credentials;
import sluice.http.internal.secrets.Secrets;
import sluice.http.internal.stream.Inflow;
import sluice.json.Json;
import sluice.live.internal.Line;
import sluice.store.Subscription;

/** One call: from an endpoint through the adapters to the network, and back through a decoder. */
final class Exchange {
    private static final int ERROR_BODY_BYTES = 1 << 20;
    /** Smaller bodies are over before a progress bar could show. */
    private static final int PROGRESS_FROM_BYTES = 64 * 1024;

    /** Makes a call in another way than OkHttp's usual one. */
    interface Opener {
        Response open(OkHttpClient client, Request request) throws IOException;
    }

    final Http http;
    final Json json;
    final Secrets secrets;
    private final AsyncContext context;
    private final Transport transport;
    private final Endpoint endpoint;
    private final Request request;
    private final List<Subscription> aborts = new ArrayList<>(1);
    private final @Nullable Delivery delivery;

    /** Whether an earlier copy of this write may have arrived, with nobody learning the outcome. */
    private boolean inDoubt;

    /** Whether it is the repeat of a delete, and has found that done. */
    private boolean isGone;

    private boolean neverLeft;
    private boolean hasSent;
    private boolean isStream;
    private @Nullable Opener opener;
    private volatile @Nullable Credentials credentials;

    /** By the request that the adapters made: what an interceptor adds may differ in the next attempt. */
    private boolean repeatable;

    Exchange(AsyncContext context, Endpoint endpoint, Decoder<?> decoder) throws IOException {
        this(context, endpoint, Requests.of(context, requireNonNull(endpoint, "The endpoint is null"), decoder));
    }

    Exchange(AsyncContext context, Endpoint endpoint, Request request) {
        Job.of(context).stateForRequest(); // A later request of this worker sees what has happened since.
        this.context = context;
        this.transport = Transport.of(context);
        this.http = transport.http;
        this.json = transport.json;
        this.endpoint = endpoint;
        this.request = request;
        boolean confidential = Job.of(context).run.isConfidential();
        this.secrets = new Secrets(endpoint.secretValues(confidential), confidential);
        secrets.sent(request);
        this.repeatable = endpoint.isRepeatable(request);
        this.delivery = Delivery.of(context);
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
                LastResponses.record(context, response.code(), secrets.keepable(response.headers()));
            }
        } finally {
            aborts.forEach(Subscription::close);
        }
    }

    /** Returns the response, of any status, for another library to read. */
    Response passOn(Opener way) throws Exception {
        opener = way;
        Response response = deliver();
        if (delivery != null) {
            try {
                Response start = response.newBuilder()
                        .body(response.peekBody(Strangers.LOOKED_AT_BYTES))
                        .build();
                refuseStrangers(response, new HttpResponse(start, this));
            } catch (IOException failure) {
                response.close();
                throw failure instanceof RetryHint ? failure : failure(request, failure);
            }
        }
        return response.code() == 101
                ? response
                : response.newBuilder().body(withOwnFailures(response.body())).build();
    }

    /** A plain IOException would have a write sent again that the server has carried out. */
    private ResponseBody withOwnFailures(ResponseBody body) {
        Source source = new ForwardingSource(body.source()) {
            @Override
            public long read(Buffer sink, long count) throws IOException {
                try {
                    return super.read(sink, count);
                } catch (IOException broken) {
                    throw failure(request, broken);
                }
            }
        };
        return ResponseBody.create(Okio.buffer(source), body.contentType(), body.contentLength());
    }

    private void refuseStrangers(Response response, HttpResponse readable) throws DecodeException {
        Optional<String> stranger = delivery == null ? Optional.empty() : Strangers.behind(request, response, readable);
        if (stranger.isPresent()) {
            throw new DecodeException(secrets, response, stranger.get(), "", false, null);
        }
    }

    /** Returns a successful response that stays open until it is closed or the run is cancelled. */
    Response open(@Nullable Opener way) throws Exception {
        isStream = true;
        opener = way;
        Response response = new Link(0).proceed(request);
        if (response.code() >= 300) {
            try (response) {
                throw new StatusException(
                        secrets,
                        response,
                        new HttpResponse(response, this).lenientText(ERROR_BODY_BYTES),
                        json,
                        true,
                        false,
                        context.now());
            }
        }
        return response;
    }

    /** Returns the failure of an open stream. */
    HttpException lost(@Nullable Throwable cause) {
        return new NetworkException(
                secrets, request, true, cause instanceof IOException known ? known : new IOException(cause));
    }

    /** Likewise, where the server has said why. */
    HttpException closed(String problem, OptionalInt code, String reason, boolean mayComeBack) {
        String told = secrets.told(reason);
        return new NetworkException(
                secrets,
                request,
                mayComeBack,
                new EOFException(told.isEmpty() ? problem : problem + ": " + told),
                code,
                told);
    }

    /** Returns whether the stream's token may have run out, once the next connection can have another. */
    boolean renewsSpentToken() {
        return credentials != null && credentials.renewIfSpent().getAsBoolean();
    }

    <M> Inflow<M> inflowTo(Line<M> line) {
        return new Inflow<>(line, json, secrets, request, context);
    }

    /** The doubt comes first, since a run that is parked in mid-call learns nothing more. */
    private Response deliver() throws Exception {
        boolean writes = !Methods.reads(request.method());
        Delivery own = delivery != null && request.header(HeaderKinds.IDEMPOTENCY_KEY) != null
                ? delivery
                : Job.of(context).remembered(Delivery.class, Delivery::new);
        Uploads uploads = requireNonNullElse(delivery, own).uploads;
        inDoubt = writes && own.doubt();
        boolean decided = false;
        uploads.keepChanges();
        try {
            Response response = new Link(0).proceed(request);
            decided = response.code() < 500;
            if (response.request().method().equals("DELETE")) {
                String url = request.url().toString();
                isGone = (response.code() == 404 || response.code() == 410) && (inDoubt || own.deleted.contains(url));
                if (response.isSuccessful() || isGone) {
                    own.deleted.add(url);
                }
            }
            return response;
        } finally {
            uploads.ignoreChanges();
            if (writes && !inDoubt && (decided || neverLeft)) {
                own.resolve();
            }
        }
    }

    /** An answer without a body may be no value of the result's type. */
    @SuppressWarnings("NullAway")
    private <R extends @Nullable Object> R deleted(Response gone, Decoder<R> decoder) {
        try {
            return decoder.decode(new HttpResponse(
                    gone.newBuilder().code(204).body(ResponseBody.EMPTY).build(), this));
        } catch (Exception needsABody) {
            return null;
        }
    }

    private <R extends @Nullable Object> R read(Response response, Decoder<R> decoder) throws Exception {
        HttpResponse readable = new HttpResponse(response, this);
        refuseStrangers(response, readable);
        if (isGone) {
            return deleted(response, decoder);
        }
        if (!response.isSuccessful()) {
            throw new StatusException(
                    secrets,
                    response,
                    readable.lenientText(ERROR_BODY_BYTES),
                    json,
                    repeatable,
                    response.code() == 409 && inDoubt && delivery != null && delivery.outlastsConflict(),
                    context.now());
        }
        try {
            return decoder.decode(readable);
        } catch (Exception failure) {
            throw failure instanceof RetryHint ? failure : readable.undecodable(failure.toString(), failure);
        } catch (OutOfMemoryError full) {
            throw new DecodeException(secrets, response, "The result does not fit in the heap", "", true, null);
        }
    }

    private Response send(Request outgoing) throws HttpException {
        // An adapter may replay only the GET that a write led to, but a retry would repeat the write.
        repeatable = isStream || endpoint.isRepeatable(outgoing.method().equals(request.method()) ? outgoing : request);
        RequestBody body = outgoing.body();
        if (body != null && body.isOneShot() && hasSent) {
            throw failure(
                    outgoing, new IOException("The request needs sending again, but its body can be read only once"));
        }
        hasSent = true;
        secrets.sent(outgoing);
        Sending sending = new Sending(this, Body.typedByHeader(outgoing), repeatable);
        OkHttpClient client = transport.clientFor(endpoint);
        if (isStream) {
            credentials = outgoing.tag(Credentials.class);
            client = forStream(client);
        }
        bindIfAnyCookie(client.cookieJar(), outgoing.url());
        try {
            Response response = opener != null ? opener.open(client, sending.tagged()) : call(client, sending.tagged());
            inDoubt |= sending.leftUnanswered();
            sending.reached(true).ifPresent(answers -> transport.found(outgoing.url(), answers));
            return response;
        } catch (IOException failure) {
            inDoubt |= sending.leftUnanswered();
            neverLeft = !inDoubt;
            if (!context.isCancelled()) {
                sending.reached(false).ifPresent(answers -> transport.found(outgoing.url(), answers));
            }
            throw failure(outgoing, failure);
        }
    }

    /**
     * A stream has a connection to itself. One that is shared, as in HTTP/2, could not be closed when it goes silent,
     * and the next attempt would be given it again.
     */
    private OkHttpClient forStream(OkHttpClient client) {
        OkHttpClient.Builder own = client.newBuilder().connectionPool(new ConnectionPool(0, 1, TimeUnit.SECONDS));
        if (opener == null) { // A feed watches for silence by itself.
            own.cache(null).readTimeout(Duration.ZERO).callTimeout(Duration.ZERO);
        }
        return own.build();
    }

    private Response call(OkHttpClient client, Request outgoing) throws IOException {
        Call call = client.newCall(outgoing);
        aborts.add(context.onCancel(call::cancel));
        return call.execute();
    }

    /** Returns the jar for a call to the back end that an interceptor has sent to another host, or else null. */
    @Nullable
    CookieJar jarAfterSwitch(Request given, HttpUrl called) {
        if (endpoint.cookies != Endpoint.Cookies.SAME_ORIGIN
                || !Origins.same(given.url(), http.baseUrl)
                || Origins.same(called, http.baseUrl)) {
            return null;
        }
        return CookieJars.onlyFor(called, transport.jar);
    }

    /** A call with cookies is the user's. */
    void bindIfAnyCookie(CookieJar jar, HttpUrl url) {
        if (!jar.loadForRequest(url).isEmpty()) {
            context.bindToSession();
        }
    }

    boolean needsFreshData() {
        return Job.of(context).call.needsFreshData;
    }

    /** Returns the rules for a request's redirects, or null if it follows none. */
    @Nullable
    Redirects redirectsOf(Request given, Request intercepted) {
        if (!endpoint.followsRedirects || !transport.followsRedirects) {
            return null;
        }
        Origins.Allowed allowed = given.tag(Origins.Allowed.class);
        Predicate<HttpUrl> isBackEnd =
                url -> allowed != null && (Origins.same(url, http.baseUrl) || allowed.includes(url));
        Set<String> onlyForFirst = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        http.headers.names().stream()
                .filter(name -> Objects.equals(intercepted.header(name), http.headers.get(name)))
                .forEach(onlyForFirst::add);
        onlyForFirst.addAll(List.of("Host", "Cookie"));
        return new Redirects(
                intercepted,
                isBackEnd.test(given.url()) ? isBackEnd : url -> false,
                onlyForFirst,
                transport.followsToOtherScheme);
    }

    HttpException failure(Request sent, IOException cause) {
        return cause instanceof InterruptedIOException
                ? new HttpTimeoutException(secrets, sent, repeatable, cause)
                : new NetworkException(secrets, sent, repeatable, cause);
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
                return send(next);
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
