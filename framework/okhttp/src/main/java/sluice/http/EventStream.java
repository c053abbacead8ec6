package sluice.http;

import static sluice.async.None.NONE;

import java.io.EOFException;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.Stream;
import okhttp3.MediaType;
import okhttp3.Response;
import okio.ByteString;
import okio.Okio;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncContext;
import sluice.http.internal.reply.Encodings;
import sluice.http.internal.stream.EventReader;
import sluice.http.internal.stream.Inflow;
import sluice.live.internal.Connector;
import sluice.live.internal.Line;

/**
 * Server-sent events as a feed's source.
 *
 * @param byName the class for each name of event that is wanted, or null if all are, as {@code type}
 */
record EventStream<A, M>(
        Class<M> type, @Nullable Map<String, Class<? extends M>> byName, Function<A, Endpoint> endpoint)
        implements Connector<A, M> {
    private static final String EVENTS = "text/event-stream";

    @Override
    public CompletionStage<?> connect(A argument, Line<M> line, AsyncContext context) {
        line.alive();
        return Inflow.apart(() -> read(argument, line, context));
    }

    private CompletionStage<?> read(A argument, Line<M> line, AsyncContext context) throws Exception {
        // In place of the application's defaults, which are meant for replies that end.
        Endpoint request = endpoint.apply(argument)
                .headerUnlessSet("Accept", EVENTS)
                .headerUnlessSet("Accept-Encoding", "identity")
                .headerUnlessSet("Cache-Control", "no-cache");
        Exchange exchange = new Exchange(
                context,
                line.lastId()
                        .map(id -> request.headerInUtf8("Last-Event-ID", id))
                        .orElse(request),
                response -> NONE);
        Response response = exchange.open(null);
        try (response) {
            if (response.code() == 204) { // The standard's way of saying that there is no more.
                return CompletableFuture.completedFuture(NONE);
            }
            requireEvents(response);
            Inflow<M> inflow = exchange.inflowTo(line);
            line.opened(null);
            new EventReader(line, inflow, (name, data) -> take(name, data, inflow))
                    .readAll(Okio.source(
                            Encodings.undone(response, response.body().byteStream())));
            throw new EOFException("The server has ended the stream");
        } catch (IOException failure) {
            throw exchange.lost(failure);
        }
    }

    private static void requireEvents(Response response) throws IOException {
        MediaType type = response.body().contentType();
        if (type == null || !type.subtype().equals("event-stream")) {
            throw new IOException("The answer is " + type + ", and not " + EVENTS);
        }
        if (!Encodings.areKnown(response)) {
            throw new IOException(
                    "The stream has the encoding " + response.header("Content-Encoding") + ", which cannot be read");
        }
    }

    private void take(String name, @Nullable ByteString data, Inflow<M> inflow) {
        Class<? extends M> wanted = byName == null ? type : byName.get(name);
        if (wanted == null) {
            return;
        }
        if (data == null) {
            inflow.tooLong();
        } else if (data.size() > 0 || wanted == String.class) {
            inflow.utf8(data, wanted);
        } else if (hasNoFields(wanted)) {
            inflow.text("{}", wanted);
        } else if (byName != null && !name.equals("message")) { // Any other is a heartbeat.
            inflow.skip("The event '" + name + "' has no data, but " + wanted.getSimpleName() + " needs some");
        }
    }

    private static boolean hasNoFields(Class<?> type) {
        return !Modifier.isAbstract(type.getModifiers())
                && type != Object.class
                && Stream.<Class<?>>iterate(type, level -> level != null, Class::getSuperclass)
                        .flatMap(level -> Stream.of(level.getDeclaredFields()))
                        .allMatch(field -> Modifier.isStatic(field.getModifiers()));
    }
}
