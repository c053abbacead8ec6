package sluice.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;
import static sluice.http.Fixture.reply;

import com.google.gson.JsonDeserializer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import mockwebserver3.MockResponse;
import okhttp3.WebSocket;
import okhttp3.WebSocketListener;
import okio.BufferedSource;
import okio.ByteString;
import okio.Okio;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.async.Session;
import sluice.auth.Auth;
import sluice.auth.Tokens;
import sluice.json.Json;
import sluice.live.Feed;
import sluice.live.Feed.Status;
import sluice.store.Middleware;
import sluice.store.Store;
import sluice.testing.VirtualClock;

/** Server-sent events and WebSockets, on real sockets and a virtual clock. */
class FeedsTest {
    record Word(String text) {}

    final Fixture api = new Fixture();
    final VirtualClock clock = new VirtualClock();
    final Auth auth = Auth.builder().refreshAt("token").build();
    final BlockingQueue<Throwable> errors = new LinkedBlockingQueue<>();
    final BlockingQueue<String> words = new LinkedBlockingQueue<>();
    final BlockingQueue<Status> statuses = new LinkedBlockingQueue<>();
    final Store store = Store.builder()
            .scheduler(clock)
            .onError(errors::add)
            .add(api.http().header("X-App", "notes").use(auth).build())
            .build();
    final Feed<None, Word> events = Feed.of("events", Http.events(Word.class, Endpoint.get("events")));
    final Feed<None, Word> socket = Feed.of("socket", Http.socket(Word.class, Endpoint.get("socket")));

    @AfterEach
    void close() {
        store.close();
        api.close();
    }

    void observe(Feed<None, Word> feed) {
        store.run(auth.signIn(Tokens.of("old", "refresh"))).join();
        store.on(feed.messages(), message -> words.add(message.content().text));
        store.subscribe(feed.observe(NONE), status -> statuses.add(status));
    }

    void until(Status wanted) throws InterruptedException {
        while (statuses.take() != wanted) {}
    }

    static MockResponse.Builder stream(String text) {
        return reply(200, text).setHeader("Content-Type", "text/event-stream");
    }

    @Test
    void eventsAreReadInEverySpellingAndWhatCannotBeIsReported() throws Exception {
        api.enqueue(
                stream(
                                "\uFEFFdata: {\"text\":\"é\"}\r\n\r\n: beat\n\ndata: oops\n\ndata: "
                                        + "x".repeat(2 << 20) + "\ndata: {}\n\n"
                                        + "id: 7\rdata: {\"text\":\r: between\rdata: \"b\"}\r\rid: 8\ndata: {\"text\":\"cut off\"}\n")
                        .throttleBody(1 << 20, 0, TimeUnit.SECONDS),
                reply(204, ""));
        observe(events);
        until(Status.RECONNECTING);
        assertThat(words).containsExactly("é", "b");
        assertThat(errors)
                .extracting(Throwable::getMessage)
                .satisfiesExactly(
                        first -> assertThat(first).contains("/api/events cannot be read"),
                        second -> assertThat(second).contains("limit of 1048576"));
        clock.advance(ofSeconds(1));
        until(Status.ENDED);
        assertThat(api.last().getHeaders().toMultimap())
                .containsEntry("last-event-id", List.of("7"))
                .containsEntry("accept", List.of("text/event-stream"));
    }

    @Test
    void aStreamGetsAFreshTokenAndARefusalEndsIt() throws Exception {
        api.enqueue(reply(401, ""), reply(200, "{\"access_token\":\"new\"}"), reply(403, "no"));
        observe(events);
        until(Status.FAILED);
        assertThat(api.last().getHeaders().get("Authorization")).isEqualTo("Bearer new");
        assertThat(store.get(events.error(NONE)).orElseThrow()).hasMessageEndingWith("403: no");
    }

    @Test
    void namedEventsHaveTheirClassesAndOthersAreIgnored() throws Exception {
        api.enqueue(stream("event: ping\ndata: 1\n\nevent: word\ndata: {\"text\":\"a\"}\n\n"));
        observe(Feed.of("named", Http.events(Word.class, Map.of("word", Word.class), Endpoint.get("events"))));
        until(Status.RECONNECTING);
        assertThat(words).containsExactly("a");
        assertThat(errors).isEmpty();
    }

    @Test
    void itResumesFromTheLastIdWhateverCameWithItAndWhenTheServerWishes() throws Exception {
        api.enqueue(
                stream("id: 1\ndata: {\"text\":\"a\"}\n\ndata:\n\nretry: 20000\nid: z\u00fcrich\n\nid: a\0b\n\n"),
                reply(204, ""));
        observe(events);
        until(Status.RECONNECTING);
        clock.advance(ofSeconds(19));
        store.run(auth.signIn(Tokens.of("later", "refresh")
                        .forUser(store.get(Session.user()).orElseThrow())))
                .join();
        clock.advance(ofSeconds(1));
        until(Status.ENDED);
        assertThat(api.last().getHeaders().toMultimap())
                .containsEntry("last-event-id", List.of("z\u00fcrich"))
                .containsEntry("authorization", List.of("Bearer later"));
        assertThat(errors).isEmpty();
    }

    @Test
    void feedsThatWaitForAnAnswerHoldUpNoCall() throws Exception {
        List<java.net.Socket> waiting = new ArrayList<>();
        try (ServerSocket server = new ServerSocket(0, 50, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
            Feed<Integer, Word> feed = Feed.of(
                    "slow",
                    Http.events(Word.class, room -> Endpoint.get("http://127.0.0.1:{port}/", server.getLocalPort())));
            for (int room = 0; room < 40; room++) {
                store.subscribe(feed.observe(room), status -> {});
                waiting.add(server.accept());
            }
            api.enqueue(reply(200, "here"));
            assertThat(store.run(AsyncAction.of("call", Http.worker(String.class, Endpoint.get("call")))
                                    .with(NONE))
                            .get())
                    .isEqualTo("here");
        } finally {
            for (java.net.Socket client : waiting) {
                client.close();
            }
        }
    }

    @Test
    void aQuietSocketIsPingedAndAPolicyCloseEndsIt() throws Exception {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
            observe(Feed.of(
                    "bare",
                    Http.socket(
                            Word.class,
                            (None none) -> Endpoint.get("http://127.0.0.1:{port}/", server.getLocalPort()))));
            try (java.net.Socket client = server.accept()) {
                BufferedSource in = Okio.buffer(Okio.source(client));
                String key = "";
                for (String line = in.readUtf8LineStrict(); !line.isEmpty(); line = in.readUtf8LineStrict()) {
                    key = line.startsWith("Sec-WebSocket-Key: ") ? line.substring(19) : key;
                }
                String accept = ByteString.encodeUtf8(key + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11")
                        .sha1()
                        .base64();
                client.getOutputStream()
                        .write(("HTTP/1.1 101 OK\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: "
                                        + accept + "\r\n\r\n")
                                .getBytes(UTF_8));
                until(Status.OPEN);
                for (int look = 0; look < 3; look++) {
                    clock.advance(ofSeconds(15));
                    store.run(AsyncAction.of("turn" + look, context -> NONE).with(NONE))
                            .join();
                }
                assertThat(in.readByteString(2).hex()).isEqualTo("8980");
                client.getOutputStream()
                        .write(ByteString.decodeHex("8a00880203f0").toByteArray());
                until(Status.FAILED);
            }
        }
    }

    /** Answers the next connection to a bare socket with the head of a stream. */
    static java.net.Socket accept(ServerSocket server) throws IOException {
        java.net.Socket client = server.accept();
        client.getOutputStream().write("HTTP/1.1 200 OK\r\nContent-Type: text/event-stream\r\n\r\n".getBytes(UTF_8));
        return client;
    }

    Feed<None, Word> from(ServerSocket server) {
        return Feed.of(
                "bare",
                Http.events(
                        Word.class, (None none) -> Endpoint.get("http://127.0.0.1:{port}/", server.getLocalPort())));
    }

    @ParameterizedTest
    @ValueSource(ints = {60, 20})
    void aSilentConnectionIsGivenUpAndASignOutClosesTheNext(int seconds) throws Exception {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
            Feed<None, Word> feed = seconds == 60 ? from(server) : from(server).deadAfter(ofSeconds(seconds));
            observe(feed);
            try (java.net.Socket first = accept(server)) {
                until(Status.OPEN);
                while (store.get(feed.status(NONE)) == Status.OPEN) {
                    clock.advance(ofSeconds(seconds / 4));
                    store.run(auth.signIn(Tokens.of("old", "refresh")
                                    .forUser(store.get(Session.user()).orElseThrow())))
                            .join();
                }
                assertThat(store.get(feed.error(NONE)).orElseThrow())
                        .hasMessageContaining("silent for " + seconds + "000 ms");
                assertThat(new String(first.getInputStream().readAllBytes(), UTF_8))
                        .startsWith("GET /");
            }
            store.dispatch(feed.reconnect(NONE));
            try (java.net.Socket second = accept(server)) {
                until(Status.OPEN);
                store.dispatch(auth.signOut());
                assertThat(new String(second.getInputStream().readAllBytes(), UTF_8))
                        .startsWith("GET /");
                until(Status.ENDED);
            }
        }
    }

    @Test
    void aStoreThatIsBehindStopsTheReading() throws Exception {
        int count = 20_000;
        api.enqueue(stream("data: {\"text\":\"a\"}\n\n".repeat(count)));
        AtomicInteger decoded = new AtomicInteger();
        CountDownLatch full = new CountDownLatch(2048);
        Json counting = Json.of(Json.gsonBuilder()
                .registerTypeAdapter(Word.class, (JsonDeserializer<Word>) (tree, type, context) -> {
                    full.countDown();
                    return new Word(String.valueOf(decoded.incrementAndGet()));
                })
                .create());
        try (Store slow = Store.builder()
                .scheduler(clock)
                .add(api.http().json(counting).build())
                .build()) {
            BlockingQueue<Integer> ahead = new LinkedBlockingQueue<>();
            slow.add((Middleware) (action, unused, next) -> {
                if (action instanceof Feed.Message<?, ?> message) {
                    assertThatCode(full::await).doesNotThrowAnyException();
                    ahead.add(decoded.get() - Integer.parseInt(((Word) message.content()).text));
                }
                next.accept(action);
            });
            slow.subscribe(events.observe(NONE), status -> {});
            for (int i = 0; i < count; i++) {
                assertThat(ahead.take()).isLessThanOrEqualTo(2049);
            }
        }
    }

    MockResponse.Builder upgrade(Consumer<WebSocket> onOpen) {
        return new MockResponse.Builder().webSocketUpgrade(new WebSocketListener() {
            @Override
            public void onOpen(WebSocket peer, okhttp3.Response response) {
                onOpen.accept(peer);
            }

            @Override
            public void onMessage(WebSocket peer, String text) {
                peer.send(text);
                peer.close(1001, "restart");
            }

            @Override
            public void onClosing(WebSocket peer, int code, String reason) {
                peer.close(1000, null);
            }
        });
    }

    @Test
    void aSocketGoesThroughTheAdaptersSendsAndComesBack() throws Exception {
        api.enqueue(
                reply(401, ""),
                reply(200, "{\"access_token\":\"new\"}"),
                upgrade(peer ->
                        List.of("oops", "x".repeat(2 << 20), "{\"text\":\"a\"}").forEach(peer::send)),
                upgrade(peer -> peer.send("x".repeat(6 << 20))));
        observe(socket);
        assertThat(words.take()).isEqualTo("a");
        assertThat(errors).hasSize(2);
        assertThat(api.last().getHeaders().toMultimap())
                .containsEntry("authorization", List.of("Bearer new"))
                .containsEntry("x-app", List.of("notes"));
        store.run(socket.send(NONE, new Word("echo"))).join();
        assertThat(words.take()).isEqualTo("echo");
        until(Status.RECONNECTING);
        assertThatThrownBy(store.run(socket.send(NONE, "late"))::join).hasMessageContaining("is RECONNECTING");

        errors.clear();
        clock.advance(ofSeconds(1));
        assertThat(errors.take()).hasMessageContaining("larger than the limit");
        until(Status.RECONNECTING);
    }
}
