package sluice.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static sluice.http.Fixture.call;
import static sluice.http.Fixture.dropped;
import static sluice.http.Fixture.reply;

import com.google.gson.reflect.TypeToken;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.GZIPOutputStream;
import mockwebserver3.MockResponse;
import okio.Buffer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sluice.async.AsyncAction;
import sluice.testing.TestStore;

/** What real back ends expect, and send. */
class BackEndTest {
    final Fixture api = new Fixture();
    final TestStore test = TestStore.of(api.http()
            .header("Content-Type", "application/vnd.api+json")
            .maxBodyBytes(1 << 20)
            .build());

    @TempDir
    Path folder;

    @AfterEach
    void close() {
        test.close();
        api.close();
    }

    String sent(String header, Decoder<?> decoder, Endpoint endpoint) throws Throwable {
        call(test, decoder, endpoint);
        return api.last().getHeaders().get(header);
    }

    @Test
    void aJsonCallAsksForJsonUnlessToldOtherwise() throws Throwable {
        Decoder<Fixture.Todo> todo = Decoder.of(Fixture.Todo.class);
        assertThat(sent("Accept", todo, Endpoint.get("a"))).isEqualTo("application/json");
        assertThat(sent("Accept", todo, Endpoint.get("a").header("Accept", "application/hal+json")))
                .isEqualTo("application/hal+json");
        assertThat(sent("Accept", Decoder.of(Void.class), Endpoint.put("a").json(1)))
                .startsWith("application/json,");
        assertThat(sent("Accept", Decoder.of(String.class), Endpoint.get("a"))).isNull();
        assertThat(sent("Accept", Decoder.of(byte[].class), Endpoint.post("pdf").json(1)))
                .isNull();
    }

    @Test
    void aDefaultContentTypeLabelsJsonAlone() throws Throwable {
        Decoder<Void> none = Decoder.of(Void.class);
        assertThat(sent("Content-Type", none, Endpoint.put("a").json(1))).isEqualTo("application/vnd.api+json");
        assertThat(sent(
                        "Content-Type",
                        none,
                        Endpoint.put("a").file(Files.createFile(folder.resolve("a")), "image/png")))
                .isEqualTo("image/png");
    }

    @Test
    void anyMethodIsSentAndAnUnknownOneOnlyOnce() throws Throwable {
        call(test, Endpoint.of("REPORT", "calendars/{id}", 7));
        assertThat(api.last().getMethod() + " " + api.last().getTarget()).isEqualTo("REPORT /api/calendars/7");
        api.enqueue(dropped());
        assertThatThrownBy(() -> call(test, Endpoint.of("LOCK", "a")))
                .isInstanceOfSatisfying(
                        NetworkException.class,
                        failed -> assertThat(failed.isRetryable()).isFalse());
        assertThat(api.requests).hasSize(2);
        assertThatThrownBy(() -> Endpoint.of("GET /x", "a")).hasMessageContaining("not the name");
    }

    @Test
    void valuesStayValues() throws Throwable {
        call(
                test,
                Endpoint.post("{id}:cancel", "https").query("since", OffsetDateTime.parse("2030-01-31T09:30+01:00")));
        assertThat(api.last().getUrl().encodedPath()).isEqualTo("/api/https:cancel");
        assertThat(api.last().getUrl().queryParameter("since")).isEqualTo("2030-01-31T09:30:00+01:00");
        assertThatThrownBy(() -> Endpoint.get("https://example.com{path}", ".example.org"))
                .hasMessageContaining("change the host");
        assertThatThrownBy(() -> Endpoint.get("a/{id};v=1/b", "..")).hasMessageContaining("change the route");
        assertThatThrownBy(() -> Endpoint.get("a").query("q", "cut " + (char) 0xD83D))
                .hasMessageContaining("half a character");
    }

    @Test
    void theCookieWithTheLongerPathComesFirst() throws Throwable {
        api.enqueue(
                reply(200, "").addHeader("Set-Cookie", "id=site; Path=/").addHeader("Set-Cookie", "id=api; Path=/api"));
        call(test, Endpoint.get("a"));
        assertThat(sent("Cookie", Decoder.of(String.class), Endpoint.get("b"))).isEqualTo("id=api; id=site");
    }

    static MockResponse.Builder packed(String text) throws IOException {
        Buffer bytes = new Buffer();
        try (GZIPOutputStream out = new GZIPOutputStream(bytes.outputStream())) {
            out.write(text.getBytes(UTF_8));
        }
        return reply(200, "").body(bytes).setHeader("Content-Encoding", "gzip");
    }

    @Test
    void compressionThatWasAskedForByHandIsUndoneWithinTheLimitOrNamed() throws Throwable {
        Endpoint asking = Endpoint.get("a").header("Accept-Encoding", "gzip, br");
        Decoder<Fixture.Todo> todo = Decoder.of(Fixture.Todo.class);
        api.enqueue(
                packed("{\"id\":1}"),
                packed(" ".repeat(2 << 20) + "{}"),
                reply(200, "?!").setHeader("Content-Encoding", "br"));
        assertThat(call(test, todo, asking).id()).isEqualTo(1);
        assertThatThrownBy(() -> call(test, todo, asking)).hasMessageContaining("larger than the limit");
        assertThatThrownBy(() -> call(test, todo, asking)).hasMessageContaining("Content-Encoding is br");
    }

    @Test
    void aDecoderCanReadTheBodyAgain() throws Throwable {
        String body = "[" + "1,".repeat(200_000) + "1]";
        api.enqueue(reply(200, body));
        Decoder<String> twice = response -> response.json(TypeToken.get(int[].class)).length + response.text();
        assertThat(call(test, twice, Endpoint.get("a"))).isEqualTo(200_001 + body);
    }

    @Test
    void untypedJsonIsNeverTakenForText() throws Throwable {
        api.enqueue(reply(200, "null"), reply(200, "[" + "7".repeat(1001) + "]"));
        assertThat(call(test, Decoder.of(Object.class), Endpoint.get("a"))).isNull();
        assertThatThrownBy(() -> call(test, Decoder.of(Object.class), Endpoint.get("a")))
                .hasMessageContaining("1000 digits");
    }

    @Test
    void aFileMayHaveTheLongestName() throws Throwable {
        assertThat(call(test, Decoder.file(folder.resolve("n".repeat(255))), Endpoint.get("a")))
                .hasContent("{}");
    }

    @Test
    void theLastResponseGoesWithTheActionsState() {
        AsyncAction<Endpoint, String> load =
                Fixture.action(Decoder.of(String.class)).resetAfter(ofSeconds(5));
        for (Runnable end : List.<Runnable>of(() -> test.dispatch(load.reset()), () -> test.advance(ofSeconds(5)))) {
            test.dispatch(load.with(Endpoint.get("a")));
            assertThat(test.get(Http.lastResponse(load))).isPresent();
            end.run();
            assertThat(test.get(Http.lastResponse(load))).isEmpty();
        }
    }

    @Test
    void problemDetailsIgnoreMembersOfTheWrongType() {
        api.enqueue(
                reply(403, "{\"type\":7,\"status\":\"x\",\"balance\":30}")
                        .setHeader("Content-Type", "application/problem+json"),
                reply(403, "{\"error\":1}"));
        assertThat(((StatusException) catchThrowable(() -> call(test, Endpoint.get("a")))).problem())
                .contains(new StatusException.Problem(
                        URI.create("about:blank"),
                        Optional.empty(),
                        403,
                        Optional.empty(),
                        Optional.empty(),
                        Map.of("balance", 30L)));
        assertThat(((StatusException) catchThrowable(() -> call(test, Endpoint.get("a")))).problem())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{\"errors\":[{\"pointer\":\"#/address/city\",\"detail\":\"Unknown\"}]}|{address.city=Unknown}",
                "{\"invalid-params\":[{\"name\":\"age\",\"reason\":\"Too low\"}]}|{age=Too low}",
                "{\"errors\":{\"Age\":[\"Too low\"]},\"title\":\"Invalid\"}|{Age=Too low}",
                "{\"errors\":[{\"objectName\":\"person\",\"defaultMessage\":\"Dates differ\"}]}|{=Dates differ}",
                "{\"title\":\"Conflict\",\"detail\":\"It is closed\"}|{=It is closed}",
                "{\"type\":\"about:blank\",\"title\":\"Bad Request\",\"status\":400,\"errors\":{\"title\":\"Blank\"}}|{title=Blank}",
                "{\"title\":\"Blank\",\"lines[1].sku\":\"Unknown\"}|{title=Blank, lines[1].sku=Unknown}",
                "{\"errors\":[{\"entity\":\"Issue\",\"property\":\"title\",\"message\":\"Short\"}]}|{title=Short}",
                "{\"errors\":[{\"pointer\":\"#/stra%C3%9Fe\",\"detail\":\"Short\"}]}|{straße=Short}",
                "{\"status\":400,\"errors\":{\"$.lines[0].sku\":[\"No text\"],\"\":[\"Empty\"]}}|{lines[0].sku=No text, =Empty}",
                "{\"detail\":[\"Long\"],\"status\":[\"Odd\"],\"address\":{\"city\":[\"Unknown\"]}}|{detail=Long, status=Odd, address.city=Unknown}",
                "{\"lines\":[{},{\"title\":[\"Short\"]}],\"tags\":{\"0\":[\"Odd\"]}}|{lines[1].title=Short, tags.0=Odd}",
                "{\"title\":[{\"message\":\"Short\",\"code\":\"min\"}]}|{title=Short}",
                "[\"Closed\"]|{=Closed}",
                "{\"detail\":[{\"type\":\"missing\",\"loc\":[\"body\",\"lines\",1,\"sku\"],\"msg\":\"Required\",\"input\":{\"a\":\"b\"}}]}|{lines.1.sku=Required}",
                "{\"message\":\"Low (and 1 more)\",\"errors\":{\"lines.0.sku\":[\"Low\"]}}|{lines.0.sku=Low}",
                "{\"errors\":[{\"source\":{\"pointer\":\"/data/attributes/due-date\"},\"title\":\"Past\"}]}|{due-date=Past}",
                "{\"errors\":[\"Title can't be blank\"]}|{=Title can't be blank}",
                "{\"error\":{\"code\":7,\"message\":\"Closed\"}}|{=Closed}",
                "{\"timestamp\":\"now\",\"status\":404,\"error\":\"Not Found\",\"path\":\"/a\"}|{=Not Found}",
                "{\"name\":\"Taken\",\"message\":\"Long\"}|{name=Taken, message=Long}",
                "{\"lines\":[{},{\"item\":\"Out\",\"message\":\"Long\"}]}|{lines[1].item=Out, lines[1].message=Long}",
                "{\"success\":false,\"message\":\"Invalid\",\"data\":{\"title\":[\"Blank\"]}}|{title=Blank}",
                "{\"status\":422,\"error\":[\"Closed\"]}|{=Closed}",
                "{\"error\":{\"title\":[\"Blank\"]}}|{title=Blank}",
                "{\"Title\":\"Conflict\",\"Status\":409,\"Detail\":\"Shipped\"}|{=Shipped}",
                "{\"Message\":\"Invalid\",\"ModelState\":{\"order.Title\":[\"Blank\"]}}|{Title=Blank}",
                "{\"errors\":[{\"field\":\"title\",\"code\":\"dup\",\"defaultMessage\":null,\"rejectedValue\":\"x\"}]}|{title=dup}",
                "{\"code\":\"CONFLICT\",\"description\":\"Shipped\",\"requestId\":\"7\"}|{=Shipped}",
                "{\"title\":\"Blank\",\"description\":\"Long\",\"ownerId\":\"Null\"}|{title=Blank, description=Long, ownerId=Null}",
                "{\"detail\":\"age: Low\",\"violations\":[{\"propertyPath\":\"age\",\"message\":\"Low\"}]}|{age=Low}",
                "It has been shipped|{=It has been shipped}",
                "<html>|{}"
            })
    void fieldErrorsAreReadInTheCommonShapes(String body, String errors) {
        api.enqueue(reply(422, body));
        assertThat(((StatusException) catchThrowable(() -> call(test, Endpoint.get("a")))).fieldErrors())
                .hasToString(errors);
    }

    /** Reads 60 MB, with text that Java holds in two bytes a character. */
    public static void main(String[] arguments) throws Throwable {
        HttpServer server =
                HttpServer.create(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
        server.createContext("/", exchange -> {
            byte[] row = ("{\"id\":1,\"title\":\"€" + "x".repeat(978) + "\"},").getBytes(UTF_8);
            exchange.sendResponseHeaders(200, 0);
            try (OutputStream out = exchange.getResponseBody()) {
                out.write('[');
                for (int i = 0; i < 60_000; i++) {
                    out.write(row);
                }
                out.write("{}]".getBytes(UTF_8));
            }
        });
        server.start();
        try (TestStore small = TestStore.of(
                Http.builder("http://127.0.0.1:" + server.getAddress().getPort())
                        .build())) {
            System.out.print(call(small, Decoder.listOf(Fixture.Todo.class), Endpoint.get("all"))
                    .size());
        } finally {
            server.stop(0);
        }
    }

    @Test
    void aReplyJustUnderTheLimitFitsASmallHeap() throws Exception {
        Process small = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        getClass().getName())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        assertThat(new String(small.getInputStream().readAllBytes(), UTF_8)).isEqualTo("60001");
    }
}
