package sluice.http;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import okhttp3.Headers;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Worker;
import sluice.http.internal.kept.LastResponses;
import sluice.http.internal.reply.Links;
import sluice.http.internal.request.Accepting;
import sluice.http.internal.request.HeaderRules;
import sluice.http.internal.request.Urls;
import sluice.json.Json;
import sluice.live.Feed;
import sluice.query.Page;
import sluice.query.Query;
import sluice.store.Feature;
import sluice.store.Selector;
import sluice.store.Setup;
import sluice.store.State;
import sluice.store.Store;
import sluice.store.internal.Checks;

/**
 * The HTTP client of a store. Add one to the store, and make workers with the static methods here, which find it at run
 * time. Immutable, and usable on any thread and with any number of stores.
 *
 * <p>A call fails with an {@link HttpException}. Cancelling the run aborts it.
 */
public final class Http implements Feature {
    final HttpUrl baseUrl;
    final Headers headers;
    final List<HttpAdapter> adapters;
    final @Nullable OkHttpClient client;
    final @Nullable Json json;
    final long maxBodyBytes;

    private Http(Builder builder) {
        baseUrl = builder.baseUrl;
        headers = builder.headers;
        adapters = List.copyOf(builder.adapters);
        client = builder.client;
        json = builder.json;
        maxBodyBytes = builder.maxBodyBytes;
    }

    /**
     * Returns a builder. A missing last slash is added, so relative endpoints always go below the base URL.
     *
     * @throws IllegalArgumentException if it is not an http or https URL, or has a query
     */
    public static Builder builder(String baseUrl) {
        return new Builder(baseUrl);
    }

    /** Returns a worker that always calls one endpoint, and reads the result as {@link Decoder#of(Class)} does. */
    public static <R> Worker<None, R> worker(Class<R> result, Endpoint endpoint) {
        return worker(Decoder.of(result), endpoint);
    }

    /** Returns a worker that always calls one endpoint. */
    public static <R extends @Nullable Object> Worker<None, R> worker(Decoder<R> decoder, Endpoint endpoint) {
        requireNonNull(endpoint, "endpoint");
        return worker(decoder, (None none, State state) -> endpoint);
    }

    /**
     * Returns a worker that calls the endpoint for its argument, and reads the result as {@link Decoder#of(Class)}
     * does.
     *
     * @param nothing is left out. It makes Java choose the form with the state where a method reference fits both.
     */
    public static <A extends @Nullable Object, R> Worker<A, R> worker(
            Class<R> result, Function<A, Endpoint> endpoint, Void... nothing) {
        return worker(Decoder.of(result), endpoint, nothing);
    }

    /** Like {@link #worker(Class, Function, Void...)}, with a decoder. */
    public static <A extends @Nullable Object, R extends @Nullable Object> Worker<A, R> worker(
            Decoder<R> decoder, Function<A, Endpoint> endpoint, Void... nothing) {
        requireNonNull(endpoint, "endpoint");
        return worker(decoder, (A argument, State state) -> endpoint.apply(argument));
    }

    /** Like {@link #worker(Class, Function, Void...)}, for an endpoint that also depends on the state. */
    public static <A extends @Nullable Object, R> Worker<A, R> worker(
            Class<R> result, BiFunction<A, State, Endpoint> endpoint) {
        return worker(Decoder.of(result), endpoint);
    }

    /**
     * Returns a worker that calls an endpoint. The function runs on the worker's thread, for each attempt. It gets the
     * state of the moment when the attempt got its turn, which for a run that starts at once is the one that its
     * dispatch and its pending event leave. For a durable action it also runs before the write is saved, with any
     * temporary ids, to find the files that it uploads.
     */
    public static <A extends @Nullable Object, R extends @Nullable Object> Worker<A, R> worker(
            Decoder<R> decoder, BiFunction<A, State, Endpoint> endpoint) {
        requireNonNull(decoder, "decoder");
        requireNonNull(endpoint, "endpoint");
        return new HttpWorker<>(decoder, endpoint);
    }

    /**
     * Returns a worker for {@link Query#paged} that reads JSON arrays. The endpoint is that of the first page; each
     * later one is where the {@code Link} header's {@code rel="next"} points, which must be on the same origin.
     */
    public static <A, T> Worker<Page.Request<A>, Page<T>> linkedPages(
            Class<T> item, BiFunction<A, State, Endpoint> firstPage) {
        Decoder<List<T>> items = Decoder.listOf(item);
        return worker(
                new Accepting<>(
                        Accepting.JSON,
                        response ->
                                Page.withCursor(items.decode(response), Links.next(response, response.requestedUrl()))),
                (request, state) -> {
                    Endpoint first = firstPage.apply(request.argument(), state);
                    return request.cursor().map(first::movedTo).orElse(first);
                });
    }

    /**
     * Like {@link #linkedPages(Class, BiFunction)}, for an endpoint that follows from the argument alone.
     *
     * @param nothing is left out, as for {@link #worker(Class, Function, Void...)}
     */
    public static <A, T> Worker<Page.Request<A>, Page<T>> linkedPages(
            Class<T> item, Function<A, Endpoint> firstPage, Void... nothing) {
        requireNonNull(firstPage, "firstPage");
        return linkedPages(item, (A argument, State state) -> firstPage.apply(argument));
    }

    /**
     * Returns a feed's source of server-sent events, whose data is JSON of a class, or text for {@code String}. The
     * function is called on a background thread, for each attempt. An event may have 1 MiB.
     */
    public static <A, M> Feed.Source<A, M> events(Class<M> message, Function<A, Endpoint> endpoint) {
        requireNonNull(message, "message");
        return new EventStream<>(message, null, requireNonNull(endpoint, "endpoint"));
    }

    /** Like {@link #events(Class, Function)}, for a feed that needs no argument. */
    public static <M> Feed.Source<None, M> events(Class<M> message, Endpoint endpoint) {
        requireNonNull(endpoint, "endpoint");
        return events(message, none -> endpoint);
    }

    /**
     * Like {@link #events(Class, Function)}, with a subtype of {@code message} for each name of event. Others are
     * ignored. An event with empty data needs a class without fields.
     */
    public static <A, M> Feed.Source<A, M> events(
            Class<M> message, Map<String, Class<? extends M>> byName, Function<A, Endpoint> endpoint) {
        requireNonNull(message, "message");
        return new EventStream<>(message, Map.copyOf(byName), requireNonNull(endpoint, "endpoint"));
    }

    /** Like {@link #events(Class, Map, Function)}, for a feed that needs no argument. */
    public static <M> Feed.Source<None, M> events(
            Class<M> message, Map<String, Class<? extends M>> byName, Endpoint endpoint) {
        requireNonNull(endpoint, "endpoint");
        return events(message, byName, none -> endpoint);
    }

    /**
     * Like {@link #events(Class, Function)}, for a WebSocket, on which {@link Feed#send} sends JSON or text. Its URL is
     * an HTTP one. A binary message is read as UTF-8, or as it is for {@code byte[]}.
     */
    public static <A, M> Feed.Source<A, M> socket(Class<M> message, Function<A, Endpoint> endpoint) {
        return SocketStream.plain(requireNonNull(message, "message"), requireNonNull(endpoint, "endpoint"));
    }

    /** Like {@link #socket(Class, Function)}, for a feed that needs no argument. */
    public static <M> Feed.Source<None, M> socket(Class<M> message, Endpoint endpoint) {
        requireNonNull(endpoint, "endpoint");
        return socket(message, none -> endpoint);
    }

    /**
     * Returns a feed's source that subscribes to a destination in STOMP, over a WebSocket of its own, and again after
     * each gap. The endpoint's headers, the default ones and the token go with the handshake and with the CONNECT
     * frame. The function is called on a background thread, for each attempt.
     */
    public static <A, M> Feed.Source<A, M> stomp(Class<M> message, Endpoint endpoint, Function<A, String> from) {
        return SocketStream.stomp(requireNonNull(message, "message"), endpoint, requireNonNull(from, "from"), null);
    }

    /** Like {@link #stomp(Class, Endpoint, Function)}, for a feed that needs no argument. */
    public static <M> Feed.Source<None, M> stomp(Class<M> message, Endpoint endpoint, String from) {
        requireNonNull(from, "from");
        return stomp(message, endpoint, none -> from);
    }

    /** Like {@link #stomp(Class, Endpoint, Function)}, with the destination to which {@link Feed#send} sends. */
    public static <A, M> Feed.Source<A, M> stomp(
            Class<M> message, Endpoint endpoint, Function<A, String> from, Function<A, String> to) {
        return SocketStream.stomp(
                requireNonNull(message, "message"), endpoint, requireNonNull(from, "from"), requireNonNull(to, "to"));
    }

    /** Makes a call from inside a worker, and blocks until it has the result. */
    public static <R extends @Nullable Object> R call(AsyncContext context, Decoder<R> decoder, Endpoint endpoint)
            throws Exception {
        return new Exchange(context, endpoint, requireNonNull(decoder, "decoder")).execute(decoder);
    }

    /** Like {@link #call(AsyncContext, Decoder, Endpoint)}, reading the result as {@link Decoder#of(Class)} does. */
    public static <R> R call(AsyncContext context, Class<R> result, Endpoint endpoint) throws Exception {
        return call(context, Decoder.of(result), endpoint);
    }

    /**
     * Returns a client for Retrofit or generated code. Its calls get the store's default headers, cookies and adapters,
     * so they carry the token and wait for its refresh, and they keep {@code Network} up to date. Any thread.
     *
     * <p>A call that a worker makes belongs to that run: it is cancelled with it, and has its idempotency key. Any
     * other is cancelled by a sign-out or a close that comes before its answer. One with an {@code Authorization} of
     * its own gets no token. A blocking call on the store's thread is refused. Whether redirects are followed is the
     * setting of {@link Builder#client}, and a call's timeout does not end its wait for a refresh.
     *
     * @throws IllegalStateException if the store has no {@code Http}
     */
    public static OkHttpClient client(Store store) {
        return SharedClient.of(store);
    }

    /** Returns the URL that an endpoint stands for in a worker's store. */
    public static HttpUrl resolve(AsyncContext context, Endpoint endpoint) {
        return Requests.resolve(Transport.of(context).http.baseUrl, endpoint);
    }

    /**
     * Returns a selector of the last response, of any status, in the newest run of an action that has had one. It is
     * empty again once the action is reset.
     */
    public static Selector<Optional<ResponseInfo>> lastResponse(AsyncAction<?, ?> action) {
        return LastResponses.of(action);
    }

    @Override
    public void install(Setup setup) {
        Transport.install(this, setup);
        adapters.forEach(adapter -> adapter.install(setup));
    }

    /** Collects the settings. Use it on one thread. */
    public static final class Builder {
        private final HttpUrl baseUrl;
        private final List<HttpAdapter> adapters = new ArrayList<>();
        private Headers headers = Headers.of();
        private @Nullable OkHttpClient client;
        private @Nullable Json json;
        private long maxBodyBytes = 64L << 20;

        private Builder(String base) {
            HttpUrl url = HttpUrl.parse(base);
            if (url == null || url.query() != null) {
                throw new IllegalArgumentException(
                        "The base URL must begin with http:// or https:// and have no query: "
                                + Urls.withoutSecrets(base));
            }
            baseUrl = url.encodedPath().endsWith("/")
                    ? url
                    : url.newBuilder().addPathSegment("").build();
        }

        /** Sets a default header, for calls to the base URL's origin only. */
        public Builder header(String name, String value) {
            headers = HeaderRules.set(headers, name, value);
            return this;
        }

        /** Adds an adapter, below those added before. */
        public Builder use(HttpAdapter adapter) {
            adapters.add(requireNonNull(adapter, "adapter"));
            return this;
        }

        /** Uses a client of yours, with its pool, timeouts, interceptors and cookie jar. It is never closed. */
        public Builder client(OkHttpClient own) {
            client = requireNonNull(own, "client");
            return this;
        }

        /**
         * Sets how values map to JSON, and the nesting limit. The default is the {@link Json} that was added to the
         * store, or the standard.
         */
        public Builder json(Json mapping) {
            json = requireNonNull(mapping, "mapping");
            return this;
        }

        /** Sets the largest body that is read into memory, after decompression. The default is 64 MiB. */
        public Builder maxBodyBytes(long limit) {
            Checks.that(limit >= 1 && limit <= 1L << 30, "The limit must be from 1 byte to 1 GiB: " + limit);
            maxBodyBytes = limit;
            return this;
        }

        /** Returns the feature to add to a store. */
        public Http build() {
            return new Http(this);
        }
    }

    /**
     * Lets Kotlin give a trailing lambda to {@link #worker(Class, Function, Void...)}. Not for Java.
     *
     * @hidden
     */
    @SuppressWarnings("InvalidBlockTag")
    public static final ForKotlin worker = new ForKotlin();

    /**
     * What Kotlin calls where no method fits. Any thread.
     *
     * @hidden
     */
    @SuppressWarnings("InvalidBlockTag")
    public static final class ForKotlin {
        private ForKotlin() {}

        /** See {@link Http#worker(Class, Function, Void...)}. */
        public <A extends @Nullable Object, R> Worker<A, R> invoke(Class<R> result, Function<A, Endpoint> endpoint) {
            return worker(result, endpoint);
        }

        /** See {@link Http#worker(Decoder, Function, Void...)}. */
        public <A extends @Nullable Object, R extends @Nullable Object> Worker<A, R> invoke(
                Decoder<R> decoder, Function<A, Endpoint> endpoint) {
            return worker(decoder, endpoint);
        }
    }
}
