package sluice.http;

import static java.util.Objects.requireNonNull;
import static sluice.async.None.NONE;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import okhttp3.Headers;
import okhttp3.Interceptor;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import okhttp3.ResponseBody;
import okhttp3.WebSocket;
import okhttp3.WebSocketListener;
import okio.ByteString;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.http.internal.stream.Inflow;
import sluice.http.internal.stream.StompTalk;
import sluice.http.internal.stream.Talk;
import sluice.http.internal.stream.WatchedSocket;
import sluice.live.internal.Connector;
import sluice.live.internal.Line;
import sluice.store.internal.Checks;

/**
 * A WebSocket as a feed's source.
 *
 * @param talkFor gives, for an argument, what begins the talk once the socket is open
 */
record SocketStream<A, M>(Function<A, Endpoint> endpoint, Function<A, Function<Talk.Channel<M>, Talk>> talkFor)
        implements Connector<A, M> {

    private static final int NORMAL_CLOSURE = 1000;
    private static final int POLICY_VIOLATION = 1008;
    private static final int FIRST_CODE_OF_APPLICATIONS = 3000;

    static <A, M> SocketStream<A, M> plain(Class<M> type, Function<A, Endpoint> endpoint) {
        return new SocketStream<>(endpoint, argument -> channel -> Talk.plain(type, channel));
    }

    static <A, M> SocketStream<A, M> stomp(
            Class<M> type, Endpoint endpoint, Function<A, String> from, @Nullable Function<A, String> to) {
        Endpoint offering = endpoint.headerUnlessSet("Sec-WebSocket-Protocol", "v12.stomp, v11.stomp");
        return new SocketStream<>(argument -> offering, argument -> {
            String source = checked(from.apply(argument));
            String target = to == null ? null : checked(to.apply(argument));
            return channel -> new StompTalk<>(type, source, target, channel).connect();
        });
    }

    private static String checked(String destination) {
        Checks.that(
                !destination.isEmpty() && destination.indexOf(0) < 0,
                "A STOMP destination must not be empty, or hold the character NUL");
        return destination;
    }

    @Override
    public CompletionStage<?> connect(A argument, Line<M> line, AsyncContext context) {
        line.alive();
        return Inflow.apart(() -> open(argument, line, context));
    }

    private CompletionStage<?> open(A argument, Line<M> line, AsyncContext context) throws Exception {
        Exchange exchange = new Exchange(context, endpoint.apply(argument), response -> NONE);
        Function<Talk.Channel<M>, Talk> begin = talkFor.apply(argument);
        Inflow<M> inflow = exchange.inflowTo(line);
        CompletableFuture<None> over = new CompletableFuture<>();
        exchange.open((client, request) -> {
                    Listener listener = new Listener(line, inflow, exchange, over, request, begin);
                    OkHttpClient own = client.newBuilder()
                            .pingInterval(Duration.ZERO)
                            .dispatcher(new okhttp3.Dispatcher(new ThreadPoolExecutor(
                                    0, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Inflow::newThread)))
                            .addInterceptor(listener::watched)
                            .build();
                    WebSocket socket = own.newWebSocket(
                            request.newBuilder()
                                    .removeHeader("Sec-WebSocket-Extensions")
                                    .build(),
                            listener);
                    context.onCancel(() -> listener.hangUp(socket));
                    return listener.awaitHandshake();
                })
                .close();
        return over;
    }

    private final class Listener extends WebSocketListener implements Talk.Channel<M> {
        private final Line<M> line;
        private final Inflow<M> inflow;
        private final Exchange exchange;
        private final CompletableFuture<None> over;
        private final CompletableFuture<Response> handshake = new CompletableFuture<>();
        private final Request request;
        private final Function<Talk.Channel<M>, Talk> begin;
        private volatile @Nullable WebSocket open;
        private @Nullable Talk talk;

        private volatile @Nullable WatchedSocket bytes;

        Listener(
                Line<M> line,
                Inflow<M> inflow,
                Exchange exchange,
                CompletableFuture<None> over,
                Request request,
                Function<Talk.Channel<M>, Talk> begin) {
            this.request = request;
            this.begin = begin;
            this.line = line;
            this.inflow = inflow;
            this.exchange = exchange;
            this.over = over;
        }

        /** With no compression, since OkHttp inflates a message in memory. */
        Response watched(Interceptor.Chain chain) throws IOException {
            Response response = chain.proceed(chain.request()
                    .newBuilder()
                    .removeHeader("Sec-WebSocket-Extensions")
                    .build());
            okio.Socket socket = response.socket();
            if (socket == null) {
                return response;
            }
            WatchedSocket watched = new WatchedSocket(socket, line::alive, inflow::tooLong);
            bytes = watched;
            line.probeWith(() -> Inflow.newThread(watched::ping).start());
            return response.newBuilder().socket(watched).build();
        }

        Response awaitHandshake() throws IOException {
            try {
                return handshake.get();
            } catch (ExecutionException failed) {
                throw failed.getCause() instanceof IOException known ? known : new IOException(failed.getCause());
            } catch (InterruptedException cancelled) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException();
            }
        }

        /** A close lets what was sent go out first, but a dead peer would never answer it. */
        void hangUp(WebSocket socket) {
            if (open != null && socket.close(NORMAL_CLOSURE, null)) {
                CompletableFuture.delayedExecutor(2, TimeUnit.SECONDS).execute(socket::cancel);
            } else {
                socket.cancel();
            }
        }

        @Override
        public void onOpen(WebSocket socket, Response response) {
            open = socket;
            handshake.complete(response.newBuilder().body(ResponseBody.EMPTY).build());
            talk = begin.apply(this);
        }

        @Override
        public Line<M> line() {
            return line;
        }

        @Override
        public Inflow<M> inflow() {
            return inflow;
        }

        @Override
        public Headers headers() {
            return request.headers();
        }

        @Override
        public void send(List<String> messages) {
            WebSocket socket = requireNonNull(open);
            // At its own limit, OkHttp would close the connection.
            if (socket.queueSize() > WatchedSocket.MOST_BUFFERED
                    || !messages.stream().allMatch(socket::send)) {
                throw new UncheckedIOException(new IOException("The socket is closing, or too far behind"));
            }
        }

        @Override
        public void onMessage(WebSocket socket, String text) {
            if (requireNonNull(bytes).tookIntact(text)) {
                requireNonNull(talk).text(text);
            } else {
                requireNonNull(talk).garbled();
            }
        }

        @Override
        public void onMessage(WebSocket socket, ByteString message) {
            requireNonNull(bytes).tookBinary();
            requireNonNull(talk).binary(message);
        }

        @Override
        public void fail(String problem, String serversReason) {
            if (!over.isDone()) {
                exchange.renewsSpentToken();
                over.completeExceptionally(exchange.closed(problem, OptionalInt.empty(), serversReason, true));
                hangUp(requireNonNull(open));
            }
        }

        /** A server has no other way to say that the token of an open socket has run out. */
        @Override
        public void onClosing(WebSocket socket, int code, String reason) {
            socket.close(NORMAL_CLOSURE, null);
            boolean renewed =
                    (code == POLICY_VIOLATION || code >= FIRST_CODE_OF_APPLICATIONS) && exchange.renewsSpentToken();
            over.completeExceptionally(exchange.closed(
                    "The server has closed the socket with " + code,
                    OptionalInt.of(code),
                    reason,
                    renewed || code != POLICY_VIOLATION));
        }

        @Override
        public void onFailure(WebSocket socket, Throwable failure, @Nullable Response response) {
            if (open != null) {
                over.completeExceptionally(exchange.lost(failure));
            } else if (response == null || response.code() < 300) {
                handshake.completeExceptionally(failure);
            } else {
                handshake.complete(kept(response));
            }
        }

        /** OkHttp closes a refusal as soon as it has told of it. */
        private Response kept(Response refusal) {
            try {
                return refusal.newBuilder().body(refusal.peekBody(65_536)).build();
            } catch (IOException broken) {
                return refusal.newBuilder().body(ResponseBody.EMPTY).build();
            }
        }
    }
}
