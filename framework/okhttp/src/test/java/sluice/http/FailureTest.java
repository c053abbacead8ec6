package sluice.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;
import static sluice.http.Fixture.call;
import static sluice.http.Fixture.dropped;
import static sluice.http.Fixture.reply;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import mockwebserver3.MockResponse;
import mockwebserver3.RecordedRequest;
import mockwebserver3.SocketEffect;
import okhttp3.Call;
import okhttp3.ConnectionPool;
import okhttp3.OkHttpClient;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncAction;
import sluice.async.Network;
import sluice.async.None;
import sluice.async.Retry;
import sluice.async.RunEvent;
import sluice.persist.Persistence;
import sluice.query.Query;
import sluice.store.Effect;
import sluice.store.State;
import sluice.store.Store;
import sluice.testing.TestStore;

class FailureTest {
    final AsyncAction<Endpoint, String> retried =
            Fixture.action(Decoder.of(String.class)).retry(Retry.times(3).jitter(0));
    final Fixture api = new Fixture();
    final TestStore test =
            TestStore.of(api.http().build(), Effect.on(AsyncAction.anyRejected(), (failed, store) -> {}));

    @AfterEach
    void close() {
        test.close();
        api.close();
    }

    private int requestsFor(Endpoint endpoint, MockResponse.Builder first) throws Throwable {
        call(test, Endpoint.get("warm")); // OkHttp repeats a request most readily on a pooled connection.
        api.requests.clear();
        api.enqueue(first);
        test.dispatch(retried.with(endpoint));
        test.advance(ofMinutes(5));
        return api.requests.size();
    }

    @ParameterizedTest
    @CsvSource({"408,2", "429,2", "500,2", "503,2", "400,1", "401,1", "404,1", "409,1"})
    void onlyTemporaryStatusesAreRetriedAndOnlyForIdempotentMethods(int status, int expected) throws Throwable {
        assertThat(requestsFor(Endpoint.put("a").json(1), reply(status, ""))).isEqualTo(expected);
        assertThat(requestsFor(Endpoint.post("a").json(1), reply(status, "").addHeader("Retry-After", "0")))
                .isEqualTo(1);
    }

    @Test
    void aPostThatTheServerTookIsNotSentAgainUnlessTheCallerOptsIn() throws Throwable {
        assertThat(requestsFor(Endpoint.post("a").json(1), dropped())).isEqualTo(1);
        assertThat(test.get(retried.error())).containsInstanceOf(NetworkException.class);
        assertThat(requestsFor(Endpoint.patch("a"), dropped())).isEqualTo(1);
        assertThat(requestsFor(Endpoint.post("a").json(1).idempotent(), dropped()))
                .isEqualTo(2);
        assertThat(requestsFor(Endpoint.post("a").header("Idempotency-Key", "k"), dropped()))
                .isEqualTo(2);
    }

    @Test
    void aPostFollowsARedirectWithItsBodyAndIsNotRepeatedForAFailureAfterOne() throws Throwable {
        assertThat(requestsFor(Endpoint.post("a").json(7), reply(307, "").addHeader("Location", "b")))
                .isEqualTo(2);
        assertThat(api.last().getBody().utf8()).isEqualTo("7");
        api.handler = request ->
                reply(request.getTarget().endsWith("result") ? 500 : 200, "").build();
        assertThat(requestsFor(Endpoint.post("a").json(7), reply(303, "").addHeader("Location", "result")))
                .isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"120", "Wed, 21 Oct 2015 07:30:00 GMT"})
    void retryAfterIsHonouredByTheServersClock(String value) {
        api.enqueue(reply(429, "").addHeader("Retry-After", value).addHeader("Date", "Wed, 21 Oct 2015 07:28:00 GMT"));
        test.dispatch(retried.with(Endpoint.get("a")));
        test.advance(ofSeconds(119));
        assertThat(api.requests).hasSize(1);
        test.advance(ofSeconds(1));
        assertThat(api.requests).hasSize(2);
    }

    @Test
    void aSilentServerIsATimeout() {
        api.enqueue(new MockResponse.Builder().onResponseStart(SocketEffect.Stall.INSTANCE));
        assertThatThrownBy(() -> call(test, Endpoint.get("a").timeout(ofMillis(50))))
                .isInstanceOf(HttpTimeoutException.class);
    }

    @Test
    void anObservedQueryFindsOutByItselfThatTheNetworkIsBack() {
        Query<None, String> query =
                Query.of("q", Http.worker(String.class, (None none, State state) -> Endpoint.get("a")));
        api.handler = request -> dropped().build();
        List<Boolean> online = test.values(Network.online());
        test.values(query.observe(NONE));
        test.advance(ofMinutes(1));
        api.handler = request -> reply(200, "back").build();
        test.advance(ofSeconds(10));
        assertThat(online).containsExactly(true, false, true);
        assertThat(test.get(query.data(NONE))).contains("back");
    }

    @Test
    void aDurablePostKeepsItsKeyAndOutlastsOutagesAndLoginPages(@TempDir Path folder) {
        AsyncAction<Integer, Integer> post = AsyncAction.of(
                        "post",
                        Http.worker(
                                Integer.class,
                                (Integer n, State state) -> Endpoint.post("a").json(n)))
                .durable();
        test.store().add(Persistence.builder(folder).writes(post, Integer.class).build());
        api.enqueue(
                dropped(),
                reply(503, ""),
                reply(200, "<html>").setHeader("Content-Type", "text/html"),
                reply(401, ""),
                reply(201, "1"),
                reply(422, ""));
        CompletableFuture<Integer> first = test.run(post.with(1));
        CompletableFuture<Integer> second = test.run(post.with(1));
        test.advance(ofMinutes(5));
        assertThat(first).isCompletedWithValue(1);
        assertThat(second).isCompletedExceptionally();
        List<String> keys = api.requests.stream()
                .map(request -> request.getHeaders().get("Idempotency-Key"))
                .toList();
        assertThat(keys).hasSize(6).doesNotContainNull();
        assertThat(keys.subList(0, 5)).containsOnly(keys.get(0)).doesNotContain(keys.get(5));
    }

    @Test
    void cancellingAbortsTheCall() throws Exception {
        CompletableFuture<IOException> aborted = new CompletableFuture<>();
        OkHttpClient client = new OkHttpClient.Builder()
                .readTimeout(Duration.ZERO)
                .eventListener(new okhttp3.EventListener() {
                    @Override
                    public void callFailed(Call call, IOException failure) {
                        aborted.complete(failure);
                    }
                })
                .build();
        api.enqueue(new MockResponse.Builder().onResponseStart(SocketEffect.Stall.INSTANCE));
        try (Store store =
                Store.builder().add(api.http().client(client).build()).build()) {
            CompletableFuture<String> run = store.run(retried.with(Endpoint.get("a")));
            api.server.takeRequest();
            run.cancel(true);
            assertThat(aborted.get()).isNotNull();
            assertThat(store.get(Network.online())).isTrue();
        }
    }

    @Test
    void tenThousandCallsUnderFaultsEachEndOnceAndLeakNothing() throws Exception {
        Set<Thread> threadsBefore = Thread.getAllStackTraces().keySet();
        Random random = new Random(7);
        int[] faults = random.ints(10_000, 0, 40).toArray();
        api.handler = request -> {
            api.requests.clear();
            int number = Integer.parseInt(request.getUrl().pathSegments().get(1));
            MockResponse.Builder response = reply(200, "[" + number + " ".repeat(100) + "]");
            return switch (request.getHeaders().get("Attempt").equals("1") ? faults[number] : -1) {
                case 0 -> dropped().build();
                case 1 ->
                    response.onResponseBody(SocketEffect.ShutdownConnection.INSTANCE)
                            .build();
                case 2, 3 -> response.headersDelay(15, TimeUnit.MILLISECONDS).build();
                case 4 -> response.code(503).build();
                case 5 -> response.code(404).build();
                default -> response.build();
            };
        };
        OkHttpClient client = new OkHttpClient.Builder()
                .connectionPool(new ConnectionPool(32, 1, TimeUnit.MINUTES))
                .build();
        Map<Long, List<String>> events = new HashMap<>();
        AsyncAction<Integer, List<Integer>> load = AsyncAction.<Integer, List<Integer>>of(
                        "load",
                        (number, context) -> Http.call(
                                context,
                                Decoder.listOf(Integer.class),
                                Endpoint.get("{n}", number).header("Attempt", String.valueOf(context.attempt()))))
                .retry(Retry.times(3).firstWait(ofMillis(1)));
        List<Throwable> errors = new ArrayList<>();
        List<CompletableFuture<List<Integer>>> runs = new ArrayList<>();
        try (Store store = Store.builder()
                .add(api.http().client(client).build())
                .onError(errors::add)
                .build()) {
            store.on(load.rejected(), failed -> {});
            store.on(load.events(), event -> {
                if (!(event instanceof RunEvent.Retrying)) {
                    events.computeIfAbsent(event.runId(), id -> new ArrayList<>())
                            .add(event.actionType());
                }
            });
            Semaphore room = new Semaphore(48);
            for (int number = 0; number < faults.length; number++) {
                room.acquire();
                runs.add(store.run(load.with(number)));
                runs.get(number).whenComplete((result, error) -> room.release());
                if (number >= 30 && (faults[number - 30] == 3 || faults[number - 30] == 6)) {
                    runs.get(number - 30).cancel(true);
                }
            }
            room.acquire(48);
        }
        for (Thread thread : Thread.getAllStackTraces().keySet()) {
            if (thread.getName().startsWith("sluice") && !threadsBefore.contains(thread)) {
                thread.join();
            }
        }
        assertThat(errors).isEmpty();
        assertThat(events.values())
                .allMatch(types -> types.size() == 2
                        && types.get(0).equals("load/pending")
                        && !types.get(1).equals("load/pending"));
        assertThat(events.values().stream().map(types -> types.get(1)).distinct())
                .hasSize(3);
        for (int number = 0; number < faults.length; number++) {
            if (faults[number] == 5) {
                assertThat(runs.get(number)).isCompletedExceptionally();
            } else if (!runs.get(number).isCancelled()) {
                assertThat(runs.get(number)).isCompletedWithValue(List.of(number));
            }
        }
        assertThat(client.connectionPool().connectionCount())
                .isEqualTo(client.connectionPool().idleConnectionCount());
    }

    @ParameterizedTest
    @CsvSource({"301,DELETE", "302,DELETE", "301,POST"})
    void aWriteThatHasMovedStaysThatWrite(int status, String method) throws Throwable {
        requestsFor(
                method.equals("POST") ? Endpoint.post("a").json(1) : Endpoint.delete("a"),
                reply(status, "").addHeader("Location", "b"));
        assertThat(api.requests).extracting(RecordedRequest::getMethod).containsExactly(method, method);
    }

    @Test
    void aPostDoesNotFailOnAConnectionThatTheServerHasClosed() throws Throwable {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Runnable answerOnceAndClose = () -> {
                try (java.net.Socket socket = server.accept()) {
                    assertThat(new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8))
                                    .lines()
                                    .anyMatch(String::isEmpty))
                            .isTrue();
                    socket.getOutputStream().write("HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok".getBytes(UTF_8));
                } catch (IOException failure) {
                    throw new UncheckedIOException(failure);
                }
            };
            for (int i = 0; i < 2; i++) {
                CompletableFuture<?> served =
                        CompletableFuture.runAsync(answerOnceAndClose, task -> new Thread(task).start());
                assertThat(call(test, Endpoint.post("http://localhost:" + server.getLocalPort())))
                        .isEqualTo("ok");
                served.join();
            }
        }
    }

    @Test
    void anAbsurdRetryAfterIsStillAStatusError() {
        api.enqueue(reply(503, "").addHeader("Retry-After", "99999999999"));
        assertThatThrownBy(() -> call(test, Endpoint.get("a"))).isInstanceOf(StatusException.class);
    }

    @Test
    void twoEqualCallsOfOneDurableRunHaveKeysOfTheirOwn(@TempDir Path folder) {
        AsyncAction<None, String> twice = AsyncAction.<String>of(
                        "twice",
                        context -> Http.call(context, Decoder.of(String.class), Endpoint.post("a"))
                                + Http.call(context, Decoder.of(String.class), Endpoint.post("a")))
                .durable();
        test.store().add(Persistence.builder(folder).writes(twice, None.class).build());
        api.enqueue(reply(200, ""), reply(503, ""));
        test.dispatch(twice.with(NONE));
        test.advance(ofSeconds(1));
        List<String> keys = api.requests.stream()
                .map(request -> request.getHeaders().get("Idempotency-Key"))
                .toList();
        assertThat(keys.subList(0, 2)).doesNotHaveDuplicates().isEqualTo(keys.subList(2, 4));
    }
}
