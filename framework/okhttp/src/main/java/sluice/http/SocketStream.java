package sluice.http;

import static java.util.Objects.requireNonNull;
import static sluice.async.None.NONE;

import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import okhttp3.Interceptor;
import okhttp3.OkHttpClient;
import okhttp3.Response;
import okhttp3.ResponseBody;
import okhttp3.WebSocket;
import okhttp3.WebSocketListener;
import okio.ByteString;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.http.internal.stream.Inflow;
import sluice.http.internal.stream.WatchedSocket;
import sluice.live.internal.Connector;
import sluice.live.internal.Line;

/** A WebSocket as a feed's source. */
record SocketStream<A, M>(Class<M> type, Function<A, Endpoint> endpoint) implements Connector<A, M> {

    private static final int NORMAL_CLOSURE = 1000;
    private static final int POLICY_VIOLATION = 1008;

    @Override
    public CompletionStage<?> connect(A argument, Line<M> line, AsyncContext context) {
        line.alive();
        return Inflow.apart(() -> open(argument, line, context));
    }

    private CompletionStage<?> open(A argument, Line<M> line, AsyncContext context) throws Exception {
        Exchange exchange = new Exchange(context, endpoint.apply(argument), response -> NONE);
        Inflow<M> inflow = exchange.inflowTo(line);
        CompletableFuture<None> over = new CompletableFuture<>();
        exchange.open((client, request) -> {
                    Listener listener = new Listener(line, inflow, exchange, over);
                    OkHttpClient own = client.newBuilder()
                            .pingInterval(Duration.ZERO)
                            .dispatcher(new okhttp3.Dispatcher(new ThreadPoolExecutor(
                                    0, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Inflow::newThread)))
                            .addInterceptor(listener::watched)
                            .build();
                    WebSocket socket = own.newWebSocket(request, listener);
                    context.onCancel(() -> listener.hangUp(socket));
                    return listener.awaitHandshake();
                })
                .close();
        return over;
    }

    private final class Listener extends WebSocketListener {
        private final Line<M> line;
        private final Inflow<M> inflow;
        private final Exchange exchange;
        private final CompletableFuture<None> over;
        private final CompletableFuture<Response> handshake = new CompletableFuture<>();
        private volatile boolean isOpen;

        private volatile @Nullable WatchedSocket bytes;

        Listener(Line<M> line, Inflow<M> inflow, Exchange exchange, CompletableFuture<None> over) {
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
            if (isOpen && socket.close(NORMAL_CLOSURE, null)) {
                CompletableFuture.delayedExecutor(2, TimeUnit.SECONDS).execute(socket::cancel);
            } else {
                socket.cancel();
            }
        }

        @Override
        public void onOpen(WebSocket socket, Response response) {
            isOpen = true;
            handshake.complete(response.newBuilder().body(ResponseBody.EMPTY).build());
            line.opened(message -> send(socket, message));
        }

        private void send(WebSocket socket, Object message) {
            String text = message instanceof String given ? given : exchange.http.json.write(message);
            // At its own limit, OkHttp would close the connection.
            if (text.length() > Inflow.LONGEST_MESSAGE
                    || socket.queueSize() > WatchedSocket.MOST_BUFFERED
                    || !socket.send(text)) {
                throw new UncheckedIOException(new IOException("The message is over " + Inflow.LONGEST_MESSAGE
                        + " characters, or the socket is closing or too far behind"));
            }
        }

        @Override
        public void onMessage(WebSocket socket, String text) {
            requireNonNull(bytes).messageEnded();
            inflow.text(text, type);
        }

        @Override
        public void onMessage(WebSocket socket, ByteString message) {
            onMessage(socket, message.utf8());
        }

        @Override
        public void onClosing(WebSocket socket, int code, String reason) {
            socket.close(NORMAL_CLOSURE, null);
            over.completeExceptionally(exchange.lost(
                    new EOFException("The server has closed the socket with " + code), code != POLICY_VIOLATION));
        }

        @Override
        public void onFailure(WebSocket socket, Throwable failure, @Nullable Response response) {
            if (isOpen) {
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
