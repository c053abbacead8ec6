package sluice.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static sluice.async.None.NONE;
import static sluice.http.Fixture.call;
import static sluice.http.Fixture.reply;

import com.google.gson.FieldNamingPolicy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import mockwebserver3.MockResponse;
import mockwebserver3.RecordedRequest;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.Protocol;
import okhttp3.Response;
import okhttp3.ResponseBody;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.async.Retry;
import sluice.async.RunEvent;
import sluice.async.Session;
import sluice.http.Fixture.Todo;
import sluice.json.Json;
import sluice.store.Action;
import sluice.store.Effect;
import sluice.store.Slice;
import sluice.store.State;
import sluice.store.Store;
import sluice.testing.TestStore;

class RequestTest {
    static final Slice<String> LANGUAGE = Slice.of("language", "de");

    final Fixture api = new Fixture();
    final TestStore test = TestStore.of(
            LANGUAGE,
            api.http().header("X-App", "sluice").header("Accept", "default").build());

    @AfterEach
    void close() {
        test.close();
        api.close();
    }

    @Test
    void everyMethodGoesBelowTheBaseUrl() throws Throwable {
        api.handler = request -> new MockResponse.Builder().code(204).build();
        for (Endpoint endpoint : List.of(
                Endpoint.get("a"),
                Endpoint.post("a"),
                Endpoint.put("a"),
                Endpoint.patch("a"),
                Endpoint.delete("a"),
                Endpoint.head("a"),
                Endpoint.options(api.url("/api/a")))) {
            assertThat(call(test, Decoder.of(Void.class), endpoint)).isNull();
        }
        assertThat(api.requests)
                .extracting(RecordedRequest::getMethod)
                .containsExactly("GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS");
        assertThat(api.requests).extracting(RecordedRequest::getTarget).containsOnly("/api/a");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "../admin",
                "a/b",
                "a?b=c#d",
                "%2e%2e",
                "a b+c&d=e",
                "é😀",
                "..\\x",
                "{id}",
                "//evil",
                "http://evil",
                "a;b",
                "...",
                "$1"
            })
    void valuesStayValues(String value) throws Throwable {
        call(test, Endpoint.get("{a}/todos/{id}/x?t={t}", value, value, value).query("q", value));
        HttpUrl url = api.last().getUrl();
        assertThat(url.pathSegments()).containsExactly("api", value, "todos", value, "x");
        assertThat(List.of(url.queryParameter("t"), url.queryParameter("q"))).containsOnly(value);
    }

    @Test
    void misuseIsRefusedWhereItIsWritten() {
        for (String value : List.of("..", ".", "")) {
            assertThatThrownBy(() -> Endpoint.delete("todos/{id}", value))
                    .hasMessageContaining("would change the route");
        }
        assertThatThrownBy(() -> Endpoint.get("{a}{b}/x", ".", ".")).hasMessageContaining("would change the route");
        assertThatThrownBy(() -> Endpoint.get("todos/{id}")).hasMessageContaining("no value for {id}");
        assertThatThrownBy(() -> Endpoint.get("todos", 1)).hasMessageContaining("0 placeholders");
        assertThatThrownBy(() -> Endpoint.get("a").json(1)).hasMessageContaining("cannot have a body");
        assertThatThrownBy(() -> Endpoint.get("a").header("X-Key", "hidden\r\nX: y"))
                .hasMessageContaining("X-Key")
                .message()
                .doesNotContain("hidden");
        assertThatThrownBy(() -> Http.builder("example.com")).hasMessageContaining("http://");
        try (TestStore bare = TestStore.of()) {
            assertThatThrownBy(() -> call(bare, Endpoint.get("a"))).hasMessageContaining("'Http' was never added");
        }
    }

    @Test
    void headersAndQueriesMayComeFromStateAndOverrideDefaults() {
        test.dispatch(AsyncAction.of(
                        "load",
                        Http.worker(
                                String.class,
                                (None none, State state) -> Endpoint.get("a")
                                        .header("Accept", state.get(LANGUAGE))
                                        .query("tag", List.of(1, 2))
                                        .query("no", null)
                                        .query("none", Optional.empty())))
                .with(NONE));
        assertThat(api.last().getTarget()).isEqualTo("/api/a?tag=1&tag=2");
        assertThat(api.last().getHeaders().values("Accept")).containsExactly("de");
        assertThat(api.last().getHeaders().get("X-App")).isEqualTo("sluice");
    }

    @Test
    void bodiesAreSentAsAsked(@TempDir Path folder) throws Throwable {
        Path file = Files.writeString(folder.resolve("ü.txt"), "content");
        call(test, Endpoint.post("a").json(new Todo(1, "é😀")));
        call(test, Endpoint.post("a").form(Map.of("a b", "c&d")));
        call(test, Endpoint.post("a").text("é", "text/csv"));
        call(test, Endpoint.put("a").file(file, "text/plain"));
        call(test, Endpoint.patch("a").json(Map.of()).header("Content-Type", "application/merge-patch+json"));
        assertThat(api.requests)
                .extracting(request -> request.getHeaders().get("Content-Type") + " "
                        + request.getBody().utf8())
                .containsExactly(
                        "application/json {\"id\":1,\"title\":\"é😀\"}",
                        "application/x-www-form-urlencoded a+b=c%26d",
                        "text/csv; charset=utf-8 é",
                        "text/plain content",
                        "application/merge-patch+json {}");
        call(
                test,
                Endpoint.post("a")
                        .multipart(
                                FormPart.text("t", "é"),
                                FormPart.json("j", List.of(1)),
                                FormPart.file("f", file, "text/plain")));
        assertThat(api.last().getBody().utf8())
                .containsSubsequence("name=\"t\"", "é", "application/json", "[1]", "filename=\"ü.txt\"", "content");
        assertThatThrownBy(() -> call(test, Endpoint.put("a").file(folder.resolve("gone"), "a/b")))
                .hasMessageContaining("gone: it is not a readable file");
    }

    @Test
    void uploadsAndDownloadsReportProgress(@TempDir Path folder) throws Throwable {
        Path file = Files.write(folder.resolve("up"), new byte[300_000]);
        AsyncAction<Endpoint, Path> transfer = Fixture.action(Decoder.file(folder.resolve("down")));
        api.enqueue(reply(200, "ok"), reply(200, "x".repeat(300_000)));
        test.dispatch(transfer.with(Endpoint.put("a").file(file, "a/b")));
        test.dispatch(transfer.with(Endpoint.get("a")));
        assertThat(test.actions(transfer.events()))
                .filteredOn(RunEvent.Progress.class::isInstance)
                .extracting(RunEvent::runId, event -> ((RunEvent.Progress<?, ?>) event).fraction())
                .containsExactly(tuple(1L, 1.0), tuple(2L, 1.0));
        assertThat(folder.resolve("down")).hasSize(300_000);
    }

    @Test
    void cookiesFollowThePolicyAndEndWithTheSession() throws Throwable {
        try (Fixture other = new Fixture()) {
            test.dispatch(Session.begin("ann"));
            api.enqueue(reply(200, "").addHeader("Set-Cookie", "id=1; Path=/"));
            call(test, Endpoint.get("a"));
            call(test, Endpoint.get("a"));
            call(test, Endpoint.get("a").cookies(Endpoint.Cookies.OMIT));
            call(test, Endpoint.get(other.url("/")));
            call(test, Endpoint.get(other.url("/")).cookies(Endpoint.Cookies.INCLUDE));
            test.dispatch(Session.end());
            call(test, Endpoint.get("a"));
            assertThat(api.requests)
                    .extracting(request -> request.getHeaders().get("Cookie"))
                    .containsExactly(null, "id=1", null, null);
            assertThat(other.requests)
                    .extracting(request -> request.getHeaders().get("Cookie"))
                    .containsExactly(null, "id=1");
            assertThat(other.last().getHeaders().get("X-App")).isNull();
        }
    }

    @Test
    void adaptersNestInOrderReadStateAndMayReplaceTheTransport() throws Throwable {
        HttpAdapter outer = (request, chain) -> chain.proceed(request.newBuilder()
                        .addHeader("Way", chain.context().state().get(LANGUAGE))
                        .build())
                .newBuilder()
                .code(200)
                .build();
        HttpAdapter inner = (request, chain) ->
                chain.proceed(request.newBuilder().addHeader("Way", "inner").build());
        HttpAdapter transport = (request, chain) -> new Response.Builder()
                .request(request)
                .protocol(Protocol.HTTP_1_1)
                .code(500)
                .message("")
                .body(ResponseBody.create(request.headers("Way").toString(), null))
                .build();
        try (TestStore adapted = TestStore.of(
                LANGUAGE, api.http().use(outer).use(inner).use(transport).build())) {
            assertThat(call(adapted, Endpoint.get("a"))).isEqualTo("[de, inner]");
            assertThat(api.requests).isEmpty();
        }
    }

    @Test
    void theUsersClientAndGsonAreUsedAndTheClientIsLeftOpen() throws Throwable {
        OkHttpClient client = new OkHttpClient.Builder()
                .addInterceptor(chain -> chain.proceed(
                        chain.request().newBuilder().header("Mine", "yes").build()))
                .build();
        Json json = Json.of(Json.gsonBuilder()
                .setFieldNamingPolicy(FieldNamingPolicy.UPPER_CAMEL_CASE)
                .create());
        try (TestStore own = TestStore.of(api.http().client(client).json(json).build())) {
            call(own, Endpoint.post("a").json(new Todo(1, "a")));
        }
        assertThat(api.last().getHeaders().get("Mine")).isEqualTo("yes");
        assertThat(api.last().getBody().utf8()).contains("\"Title\"");
        assertThat(client.connectionPool().connectionCount()).isEqualTo(1);
    }

    @Test
    void optionalsAndArraysAreUnwrapped() throws Throwable {
        call(test, Endpoint.get("t/{id}", Optional.of(7)).query("n", new int[] {1, 2}));
        assertThat(api.last().getTarget()).isEqualTo("/api/t/7?n=1&n=2");
    }

    @Test
    void aCookieThatArrivesAfterTheSessionHasEndedIsDropped() throws Exception {
        AsyncAction<Endpoint, String> load = Fixture.action(Decoder.of(String.class));
        try (Store store = Store.builder().add(api.http().build()).build()) {
            store.dispatch(Session.begin("ann"));
            api.handler = request -> {
                store.dispatch(Session.end());
                store.run(AsyncAction.of("after" + api.requests.size(), context -> 0)
                                .with(NONE))
                        .join();
                return reply(200, "").addHeader("Set-Cookie", "id=ann").build();
            };
            store.run(load.with(Endpoint.get("a"))).join();
            store.run(load.with(Endpoint.get("a"))).join();
            assertThat(api.last().getHeaders().get("Cookie")).isNull();
        }
    }

    @Test
    void aRunThatStartsAtOnceUsesTheStateAtItsDispatchAndOneThatWaitedThatOfItsTurn() {
        AsyncAction<None, String> save = AsyncAction.<None, String>of(
                        "save",
                        Http.worker(String.class, (none, state) -> Endpoint.put("{language}", state.get(LANGUAGE))))
                .inOrder()
                .retry(Retry.times(1));
        api.enqueue(Fixture.reply(200, ""), Fixture.reply(503, ""));
        test.store().dispatch(save.with(None.NONE));
        test.store().dispatch(save.with(None.NONE));
        test.store().dispatch(LANGUAGE.set("fr"));
        test.dispatch(LANGUAGE.set("it"));
        test.store().dispatch(LANGUAGE.set("es"));
        test.advance(Duration.ofMinutes(1));
        assertThat(api.requests)
                .extracting(request -> request.getTarget())
                .containsExactly("/api/de", "/api/it", "/api/es");
    }

    @Test
    void theNextInLineSeesWhatAnEffectHasStoredOfTheRunBefore() {
        AsyncAction<None, String> save = AsyncAction.<None, String>of(
                        "save",
                        Http.worker(String.class, (none, state) -> Endpoint.put("{revision}", state.get(LANGUAGE))))
                .inOrder();
        test.store().add(Effect.on(save.fulfilled(), (done, store) -> store.dispatch(LANGUAGE.set(done.result()))));
        api.enqueue(Fixture.reply(200, "second"));
        test.dispatch(Action.batch(save.with(None.NONE), save.with(None.NONE)));
        assertThat(api.last().getTarget()).isEqualTo("/api/second");
    }
}
