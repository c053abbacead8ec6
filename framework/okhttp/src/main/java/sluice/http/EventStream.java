package sluice.http;

import static java.util.Objects.requireNonNullElse;
import static sluice.async.None.NONE;

import java.io.EOFException;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import okhttp3.MediaType;
import okhttp3.Response;
import okhttp3.ResponseBody;
import okhttp3.sse.EventSource;
import okhttp3.sse.EventSourceListener;
import okhttp3.sse.EventSources;
import okio.Okio;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.http.internal.request.Accepting;
import sluice.http.internal.stream.Inflow;
import sluice.http.internal.stream.WholeEvents;
import sluice.live.internal.Connector;
import sluice.live.internal.Line;

/**
 * Server-sent events as a feed's source.
 *
 * @param typeOf gives the class for an event's name, or null if it is to be ignored
 */
record EventStream<A, M>(Function<String, @Nullable Class<? extends M>> typeOf, Function<A, Endpoint> endpoint)
        implements Connector<A, M> {
    @Override
    public CompletionStage<?> connect(A argument, Line<M> line, AsyncContext context) {
        line.alive();
        return Inflow.apart(() -> read(argument, line, context));
    }

    private CompletionStage<?> read(A argument, Line<M> line, AsyncContext context) throws Exception {
        Endpoint request = endpoint.apply(argument);
        Exchange exchange = new Exchange(
                context,
                line.lastId()
                        .map(id -> request.headerInUtf8("Last-Event-ID", id))
                        .orElse(request),
                new Accepting<>("text/event-stream", response -> NONE));
        Response response = exchange.open(null);
        if (response.code() == 204) { // The standard's way of saying that there is no more.
            response.close();
            return CompletableFuture.completedFuture(NONE);
        }
        MediaType type = response.body().contentType();
        if (type == null || !type.subtype().equals("event-stream")) {
            response.close();
            throw exchange.lost(new IOException("The answer is " + type + ", and not text/event-stream"));
        }
        CompletableFuture<None> over = new CompletableFuture<>();
        Inflow<M> inflow = exchange.inflowTo(line);
        ResponseBody events = ResponseBody.create(
                Okio.buffer(new WholeEvents(response.body().source(), line, inflow::tooLong)), type, -1);
        EventSources.processResponse(
                response.newBuilder().body(events).build(), listener(line, inflow, exchange, over));
        return over;
    }

    private EventSourceListener listener(
            Line<M> line, Inflow<M> inflow, Exchange exchange, CompletableFuture<None> over) {
        return new EventSourceListener() {
            @Override
            public void onOpen(EventSource source, Response response) {
                line.opened(null);
            }

            @Override
            public void onEvent(EventSource source, @Nullable String id, @Nullable String name, String data) {
                Class<? extends M> type = typeOf.apply(requireNonNullElse(name, "message"));
                if (type != null) {
                    inflow.text(data, type);
                }
            }

            @Override
            public void onClosed(EventSource source) {
                over.completeExceptionally(exchange.lost(new EOFException("The server has ended the stream")));
            }

            @Override
            public void onFailure(EventSource source, @Nullable Throwable failure, @Nullable Response response) {
                over.completeExceptionally(exchange.lost(failure));
            }
        };
    }
}
