package sluice.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;
import static sluice.http.FeedsTest.stream;
import static sluice.http.Fixture.reply;

import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import mockwebserver3.RecordedRequest;
import okhttp3.OkHttpClient;
import okhttp3.Protocol;
import okio.Buffer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.Network;
import sluice.async.None;
import sluice.live.Feed;
import sluice.live.Feed.Status;

/** The HTML standard's event stream, and what applications put around it. */
class EventStreamTest {
    static final Feed.Source<None, String> TEXTS = Http.events(String.class, Endpoint.get("events"));

    sealed interface Change {}

    record Reload() implements Change {}

    record Renamed(String name) implements Change {}

    @AutoClose
    final Fixture api = new Fixture();

    List<Object> all(Http.Builder http, Feed.Source<None, ?> source) throws InterruptedException {
        try (Listening client = new Listening(http).to(source)) {
            client.until(Status.RECONNECTING);
            return List.copyOf(client.heard);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 1000})
    void fieldsAreReadToTheLetterHoweverTheyAreCut(int bytesAtOnce) throws Exception {
        api.enqueue(stream("\uFEFFdata\n\ndata\ndata\n\ndata:  two\r\n\r\ndata :no\nData:no\n\n\uFEFFdata:no\n\n"
                        + "event:only\n\ndata:a:b\rdata:\r\rdata:\uFFFD\0é\n\ndata:cut")
                .setHeader("Content-Type", "Text/Event-Stream; charset=ISO-8859-1")
                .throttleBody(bytesAtOnce, 0, TimeUnit.SECONDS));

        assertThat(all(api.http(), TEXTS)).containsExactly("", "\n", " two", "a:b\n", "\uFFFD\0é");
    }

    @Test
    void whatIsNotUtf8OrTooLargeIsReportedButALongCommentCostsNoEvent() throws Exception {
        String largest = "x".repeat(1 << 20);
        api.enqueue(stream("")
                .body(new Buffer()
                        .writeString("data:café\n\n", ISO_8859_1)
                        .writeUtf8("data:a\n:" + largest + largest + "\n\ndata: " + largest + "\n\ndata:y" + largest
                                + "\n\nid:" + "9".repeat(5000) + "\ndata:b\n\n")));

        assertThat(all(api.http(), TEXTS))
                .containsExactly(
                        "!It is not valid UTF-8",
                        "a",
                        largest,
                        "!It is larger than the limit of 1048576 bytes",
                        "!An event's id is larger than the limit of 4096 bytes",
                        "b");
    }

    @Test
    void aNamedEventWithEmptyDataArrivesOrIsReported() throws Exception {
        api.enqueue(stream("event:reload\ndata:\n\nevent:renamed\ndata\n\nevent:ping\ndata:\n\n"));

        assertThat(all(
                        api.http(),
                        Http.events(
                                Change.class,
                                Map.of("reload", Reload.class, "renamed", Renamed.class),
                                Endpoint.get("events"))))
                .containsExactly(new Reload(), "!The event 'renamed' has no data, but Renamed needs some");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "deflate"})
    void defaultHeadersDoNotSpoilItAndCompressionIsUndone(String encoding) throws Exception {
        Buffer body = new Buffer();
        try (OutputStream out = encoding.equals("gzip")
                ? new GZIPOutputStream(body.outputStream())
                : new DeflaterOutputStream(body.outputStream())) {
            out.write("data:hi\n\n".getBytes(UTF_8));
        }
        api.enqueue(stream("").body(body).setHeader("Content-Encoding", encoding));

        assertThat(all(api.http().header("Accept", "application/json").header("Accept-Encoding", "br"), TEXTS))
                .containsExactly("hi");
        assertThat(api.last().getHeaders().toMultimap())
                .containsEntry("accept", List.of("text/event-stream"))
                .containsEntry("accept-encoding", List.of("identity"))
                .containsEntry("cache-control", List.of("no-cache"));
    }

    @Test
    void anEncodingThatCannotBeReadIsNamed() throws Exception {
        api.enqueue(stream("data:hi\n\n").setHeader("Content-Encoding", "br"));
        try (Listening client = new Listening(api.http()).to(TEXTS)) {
            client.until(Status.RECONNECTING);

            assertThat(client.error()).hasMessageContaining("encoding br");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"2147483647", "0000000000000000000000086400001", "99999999999999999999999999"})
    void anyRunOfDigitsKeepsItAwayEvenWhenTheNetworkReturns(String millis) throws Exception {
        api.enqueue(stream("retry:" + millis + "\nretry:1x\nretry:\nid:a\tb\n\n"), reply(204, ""));
        try (Listening client = new Listening(api.http()).to(TEXTS)) {
            client.until(Status.RECONNECTING);
            client.clock.advance(Duration.ofDays(1));
            client.store.dispatch(Network.report(false));
            client.store.dispatch(Network.report(true));
            client.store
                    .run(Fixture.action(Decoder.of(Void.class)).with(Endpoint.get("other")))
                    .join();
            assertThat(api.requests)
                    .extracting(RecordedRequest::getTarget)
                    .containsExactly("/api/events", "/api/other");

            api.enqueue(reply(204, ""));
            client.store.dispatch(client.feed().reconnect(NONE));
            client.until(Status.ENDED);
            assertThat(api.last().getHeaders().get("Last-Event-ID")).isEqualTo("a\tb");
        }
    }

    @Test
    void reconnectRestartsAnOpenFeedOnAConnectionOfItsOwnInHttp2() throws Exception {
        try (Fixture h2 = new Fixture(Protocol.H2_PRIOR_KNOWLEDGE)) {
            h2.handler = request -> request.getTarget().endsWith("other")
                    ? reply(200, "").build()
                    : stream("data:hi\n\n:").throttleBody(9, 1, TimeUnit.DAYS).build();
            OkHttpClient own = new OkHttpClient.Builder()
                    .protocols(List.of(Protocol.H2_PRIOR_KNOWLEDGE))
                    .build();
            try (Listening client = new Listening(h2.http().client(own))) {
                client.store
                        .run(Fixture.action(Decoder.of(Void.class)).with(Endpoint.get("other")))
                        .join();
                assertThat(client.to(TEXTS).heard.take()).isEqualTo("hi");

                client.store.dispatch(client.feed().reconnect(NONE));

                assertThat(client.heard.take()).isEqualTo("hi");
                assertThat(h2.requests)
                        .extracting(RecordedRequest::getConnectionIndex)
                        .containsExactly(0, 1, 2);
            }
        }
    }
}
