package sluice.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;
import static sluice.http.Fixture.call;
import static sluice.http.Fixture.reply;

import com.google.gson.reflect.TypeToken;
import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import mockwebserver3.MockResponse;
import mockwebserver3.SocketEffect;
import okio.Buffer;
import okio.BufferedSink;
import okio.GzipSink;
import okio.Okio;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.http.Fixture.Todo;
import sluice.query.Pages;
import sluice.query.Query;
import sluice.testing.TestStore;

class ResponseTest {
    static final Endpoint GET = Endpoint.get("todos").query("key", "query-secret");

    final Fixture api = new Fixture();
    final TestStore test = TestStore.of(api.http().maxBodyBytes(100_000).build());

    @AfterEach
    void close() {
        test.close();
        api.close();
    }

    private <R> R read(Decoder<R> decoder, MockResponse.Builder response) throws Throwable {
        api.enqueue(response);
        return call(test, decoder, GET);
    }

    @Test
    void resultsComeAsAskedFor() throws Throwable {
        String todos = "[{\"id\":9007199254740993,\"title\":\"a\"}]";
        assertThat(read(Decoder.listOf(Todo.class), reply(200, todos)))
                .containsExactly(new Todo(9007199254740993L, "a"));
        assertThat(read(Decoder.of(new TypeToken<Map<String, List<Integer>>>() {}), reply(200, "{\"a\":[1]}")))
                .isEqualTo(Map.of("a", List.of(1)));
        assertThat(read(Decoder.of(byte[].class), reply(200, "ab"))).containsExactly(97, 98);
        assertThat(read(Decoder.of(Object.class), reply(200, todos)))
                .isEqualTo(List.of(Map.of("id", 9007199254740993L, "title", "a")));
        assertThat(read(Decoder.of(Object.class), reply(200, "plain words"))).isEqualTo("plain words");
        assertThat(read(Decoder.of(new TypeToken<Optional<Todo>>() {}), reply(204, "")))
                .isEmpty();
        Decoder<String> xml = response -> javax.xml.parsers.DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(response.bytes()))
                .getDocumentElement()
                .getTextContent();
        assertThat(read(xml, reply(200, "<title>Milk</title>"))).isEqualTo("Milk");
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8,true,",
        "UTF-16LE,true,",
        "UTF-16BE,true,utf-8",
        "UTF-16LE,false,",
        "UTF-16LE,false,utf-16",
        "UTF-32BE,false,",
        "ISO-8859-1,false,iso-8859-1"
    })
    void markedAndDeclaredCharsetsAreRead(String charset, boolean marked, String declared) throws Throwable {
        Buffer body =
                new Buffer().writeString((marked ? "\uFEFF" : "") + "{\"title\":\"Zoë\"}", Charset.forName(charset));
        String type = "application/json" + (declared == null ? "" : "; charset=" + declared);
        assertThat(read(Decoder.of(Todo.class), reply(200, "").body(body).setHeader("Content-Type", type))
                        .title())
                .isEqualTo("Zoë");
    }

    @Test
    void whatCannotBeReadRightlyIsADecodeErrorThatSaysWhy() {
        Decoder<Todo> todo = Decoder.of(Todo.class);
        assertThatThrownBy(() -> read(
                        todo,
                        reply(200, "")
                                .body(new Buffer().writeString("{\"title\":\"ë\"}", StandardCharsets.ISO_8859_1))))
                .isInstanceOf(DecodeException.class)
                .hasMessageContaining("not valid UTF-8");
        assertThatThrownBy(() -> read(todo, reply(200, "{}").setHeader("Content-Type", "a/b; charset=nope")))
                .hasMessageContaining("\"nope\" is unknown");
        assertThatThrownBy(() -> read(todo, reply(200, "")))
                .isInstanceOf(DecodeException.class)
                .hasMessageContaining("empty");
        assertThatThrownBy(() -> read(Decoder.listOf(Todo.class), reply(200, "[{},{\"id\":\"x\"}]")))
                .isInstanceOfSatisfying(
                        DecodeException.class, error -> assertThat(error.path()).contains("$[1].id"));
        assertThatThrownBy(() -> read(Decoder.of(Object.class), reply(200, "[".repeat(300) + "]".repeat(300))))
                .hasMessageContaining("Nesting limit");
        assertThatThrownBy(() -> read(
                        todo,
                        reply(200, "<html>\n<title>Hotel login</title>" + "x".repeat(5000))
                                .setHeader("Content-Type", "text/html")))
                .hasMessageContainingAll("200", "text/html", "Hotel login")
                .isInstanceOfSatisfying(
                        DecodeException.class,
                        error -> assertThat(error.isRefusal()).isFalse())
                .message()
                .hasSizeLessThan(500)
                .doesNotContain("query-secret");
    }

    @Test
    void anErrorStatusHasItsHeadersAndBodyWhetherJsonOrNot() {
        assertThatThrownBy(() ->
                        read(Decoder.of(Todo.class), reply(404, "No such todo").addHeader("X-Trace", "7")))
                .hasMessageEndingWith("/api/todos answered 404: No such todo")
                .isInstanceOfSatisfying(StatusException.class, error -> {
                    assertThat(List.of(
                                    error.status(),
                                    error.text(),
                                    error.headers().get("X-Trace")))
                            .containsExactly(404, "No such todo", "7");
                    assertThat(error.json(Todo.class)).isEmpty();
                });
        assertThatThrownBy(() -> read(Decoder.of(Void.class), reply(409, "{\"id\":3}")))
                .isInstanceOfSatisfying(
                        StatusException.class,
                        error -> assertThat(error.json(Todo.class)).contains(new Todo(3, null)));
    }

    @Test
    void theLimitCountsDecompressedBytesAndSparesDownloads(@TempDir Path folder) throws Throwable {
        Buffer zipped = new Buffer();
        try (BufferedSink sink = Okio.buffer(new GzipSink(zipped))) {
            sink.write(new byte[5_000_000]);
        }
        MockResponse.Builder bomb = reply(200, "").body(zipped).addHeader("Content-Encoding", "gzip");
        assertThatThrownBy(() -> read(Decoder.of(String.class), bomb))
                .isInstanceOf(DecodeException.class)
                .hasMessageContaining("limit of 100000 bytes");
        assertThat(read(Decoder.of(String.class), reply(200, "x".repeat(100_000))))
                .hasSize(100_000);
        assertThat(read(Decoder.file(folder.resolve("big")), bomb)).hasSize(5_000_000);
    }

    @Test
    void aBrokenDownloadLeavesTheOldFileAndNothingElse(@TempDir Path folder) throws Exception {
        Path target = Files.writeString(folder.resolve("file"), "old");
        assertThatThrownBy(() -> read(
                        Decoder.file(target),
                        reply(200, "x".repeat(50_000)).onResponseBody(SocketEffect.ShutdownConnection.INSTANCE)))
                .isInstanceOf(NetworkException.class);
        assertThat(target).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("file");
    }

    @Test
    void theLastResponseCanBeSelectedWithoutItsCookies() {
        AsyncAction<Endpoint, String> load = Fixture.action(Decoder.of(String.class));
        assertThat(test.get(Http.lastResponse(load))).isEmpty();
        api.enqueue(reply(201, "").addHeader("X-Total-Count", "5").addHeader("Set-Cookie", "a=b"));
        test.dispatch(load.with(GET));
        ResponseInfo last = test.get(Http.lastResponse(load)).orElseThrow();
        assertThat(last.status()).isEqualTo(201);
        assertThat(last.headers().names()).contains("X-Total-Count").doesNotContain("Set-Cookie");
    }

    @Test
    void linksLeadFromPageToPageButNotToAnotherOrigin() {
        Query<None, Pages<Integer>> numbers = Query.paged(
                "numbers",
                10,
                Http.linkedPages(
                        Integer.class, (none, state) -> Endpoint.get("n").query("first", 1)));
        api.enqueue(
                reply(200, "[1]")
                        .addHeader(
                                "Link",
                                "</x>; title=\"a, <b>; rel=next\"; rel=prev, </y>; rel=next; anchor=z, <?p={2},3>; REL=\"last next\""),
                reply(200, "[2]").addHeader("Link", "<http://127.0.0.1:1/>; rel=next"));
        test.values(numbers.state(NONE));
        test.dispatch(numbers.fetch(NONE));
        test.dispatch(Pages.loadMore(numbers, NONE));
        assertThat(api.last().getUrl().query()).isEqualTo("p={2},3");
        assertThat(test.get(numbers.state(NONE)).error().orElseThrow()).hasMessageContaining("another origin");
    }

    @Test
    void aLinkFromWhereARedirectLedIsNotFollowedWithTheEndpointsHeaders() {
        Query<None, Pages<Integer>> numbers = Query.paged(
                "numbers",
                10,
                Http.linkedPages(
                        Integer.class, (none, state) -> Endpoint.get("n").header("X-Key", "k")));
        try (Fixture other = new Fixture()) {
            api.enqueue(reply(302, "").addHeader("Location", other.url("/")));
            other.enqueue(reply(200, "[1]").addHeader("Link", "</2>; rel=next"));
            assertThat(test.values(numbers.observe(NONE)))
                    .last()
                    .matches(state -> state.error().orElseThrow().getMessage().contains("another origin"));
        }
    }
}
