package sluice.http;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.util.List;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import mockwebserver3.Dispatcher;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import mockwebserver3.RecordedRequest;
import mockwebserver3.SocketEffect;
import okhttp3.Protocol;
import sluice.async.AsyncAction;
import sluice.store.State;
import sluice.testing.TestStore;

/** A real server on loopback, and the calls that tests keep making to it. */
public final class Fixture implements AutoCloseable {
    public record Todo(long id, String title) {}

    public interface Handler {
        MockResponse handle(RecordedRequest request) throws Exception;
    }

    public final MockWebServer server = new MockWebServer();
    public final List<RecordedRequest> requests = new CopyOnWriteArrayList<>();
    private final Queue<MockResponse> queued = new ConcurrentLinkedQueue<>();
    public volatile Handler handler = request -> reply(200, "{}").build();

    public Fixture() {
        this(Protocol.HTTP_1_1);
    }

    public Fixture(Protocol protocol) {
        server.setProtocols(List.of(protocol));
        server.setDispatcher(new Dispatcher() {
            @Override
            public MockResponse dispatch(RecordedRequest request) {
                requests.add(request);
                try {
                    MockResponse next = queued.poll();
                    return next != null ? next : handler.handle(request);
                } catch (Exception failure) {
                    return reply(599, failure.toString()).build();
                }
            }
        });
        try {
            server.start(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public static MockResponse.Builder reply(int status, String body) {
        return new MockResponse.Builder().code(status).body(body).setHeader("Content-Type", "application/json");
    }

    public static MockResponse.Builder dropped() {
        return new MockResponse.Builder().onResponseStart(SocketEffect.ShutdownConnection.INSTANCE);
    }

    public void enqueue(MockResponse.Builder... responses) {
        Stream.of(responses).forEach(response -> queued.add(response.build()));
    }

    public String url(String path) {
        return "http://127.0.0.1:" + server.getPort() + path;
    }

    public Http.Builder http() {
        return Http.builder(url("/api"));
    }

    public RecordedRequest last() {
        return requests.get(requests.size() - 1);
    }

    /** Returns an action of a new name, whose argument is the endpoint to call. */
    public static <R> AsyncAction<Endpoint, R> action(Decoder<R> decoder) {
        return AsyncAction.of(
                "call-" + UUID.randomUUID(), Http.worker(decoder, (Endpoint endpoint, State state) -> endpoint));
    }

    public static <R> R call(TestStore test, Decoder<R> decoder, Endpoint endpoint) throws Throwable {
        CompletableFuture<R> result =
                test.store().run(action(decoder).with(endpoint)).copy();
        test.settle();
        try {
            return result.get();
        } catch (ExecutionException failed) {
            throw failed.getCause();
        }
    }

    public static String call(TestStore test, Endpoint endpoint) throws Throwable {
        return call(test, Decoder.of(String.class), endpoint);
    }

    @Override
    public void close() {
        server.close();
    }
}
