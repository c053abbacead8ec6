package sluice.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;
import static sluice.http.Fixture.reply;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import mockwebserver3.MockResponse;
import okhttp3.Response;
import okhttp3.WebSocket;
import okhttp3.WebSocketListener;
import okio.BufferedSource;
import okio.ByteString;
import okio.Okio;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sluice.async.None;
import sluice.auth.Auth;
import sluice.auth.Tokens;
import sluice.live.Feed;
import sluice.live.Feed.Status;

/** What WebSockets carry, STOMP too, and how they end. */
class SocketsTest {
    static final Feed.Source<None, String> TEXTS = Http.socket(String.class, Endpoint.get("socket"));

    final Auth auth = Auth.builder().refreshAt("token").build();
    final BlockingQueue<WebSocket> peers = new LinkedBlockingQueue<>();
    final BlockingQueue<String> received = new LinkedBlockingQueue<>();

    @AutoClose
    final Fixture api = new Fixture();

    @AutoClose
    final Listening client = new Listening(api.http().use(auth));

    @BeforeEach
    void serve() {
        api.handler = request -> request.getMethod().equals("POST")
                ? reply(200, "{\"access_token\":\"second-token\"}").build()
                : new MockResponse.Builder()
                        .webSocketUpgrade(new WebSocketListener() {
                            @Override
                            public void onOpen(WebSocket peer, Response response) {
                                peers.add(peer);
                            }

                            @Override
                            public void onMessage(WebSocket peer, String text) {
                                received.add(text);
                            }

                            @Override
                            public void onClosing(WebSocket peer, int code, String reason) {
                                peer.close(1000, null);
                            }
                        })
                        .build();
    }

    @Test
    void bytesThatAreNotUtf8AreReportedInEitherKindOfFrame() throws Exception {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
            client.to(Http.socket(String.class, Endpoint.get("http://127.0.0.1:{port}/", server.getLocalPort())));
            try (java.net.Socket peer = server.accept()) {
                BufferedSource in = Okio.buffer(Okio.source(peer));
                String key = "";
                for (String line = in.readUtf8LineStrict(); !line.isEmpty(); line = in.readUtf8LineStrict()) {
                    key = line.startsWith("Sec-WebSocket-Key: ") ? line.substring(19) : key;
                }
                String accept = ByteString.encodeUtf8(key + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11")
                        .sha1()
                        .base64();
                peer.getOutputStream()
                        .write(("HTTP/1.1 101 OK\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: "
                                        + accept + "\r\n\r\n")
                                .getBytes(UTF_8));
                String binary = "8202c3a9" + "820241ff";
                String text = "810241ff" + "8104efbfbdff";
                String inPiecesAroundAPong = "0102efbf" + "8a00" + "8001bd";
                peer.getOutputStream()
                        .write(ByteString.decodeHex(binary + text + inPiecesAroundAPong + "880203f0")
                                .toByteArray());
                client.until(Status.FAILED);
            }
        }
        String reported = "!It is not valid UTF-8";
        assertThat(client.heard).containsExactly("é", reported, reported, reported, "\uFFFD");
    }

    @Test
    void bytesArriveAsTheyAreAndHalfAnEmojiIsNotSent() throws Exception {
        client.to(Http.socket(byte[].class, Endpoint.get("socket")));
        peers.take().send(ByteString.decodeHex("41ff"));

        assertThat((byte[]) client.heard.take()).containsExactly(0x41, -1);
        assertThatThrownBy(client.store.run(client.feed().send(NONE, "\uD83D"))::join)
                .hasMessageContaining("surrogate");
    }

    @ParameterizedTest
    @CsvSource({
        "20,21,1008,true",
        "20,19,1008,true",
        "0,60,1008,true",
        "0,60,4401,true",
        "3600,21,1008,false",
        "0,5,1008,false"
    })
    void aRefusalIsFinalUnlessTheTokenMayHaveRunOut(int life, int age, int code, boolean comesBack) throws Exception {
        client.store
                .run(auth.signIn(Tokens.of("first-token", "refresh").expiresIn(Duration.ofSeconds(life))))
                .join();
        client.clock.advance(Duration.ofSeconds(life == 0 ? age : 0));
        client.to(TEXTS).until(Status.OPEN);
        client.clock.advance(Duration.ofSeconds(life == 0 ? 0 : age));

        peers.take().close(code, "No good: first-token");

        client.until(comesBack ? Status.RECONNECTING : Status.FAILED);
        NetworkException closed = (NetworkException) client.error();
        assertThat(closed.closeCode()).hasValue(code);
        assertThat(closed.closeReason()).contains("No good: ***");
        if (comesBack) {
            client.clock.advance(Duration.ofSeconds(1));
            client.until(Status.OPEN);
            assertThat(api.last().getHeaders().get("Authorization")).isEqualTo("Bearer second-token");
            peers.take().close(1008, "Still no");
            client.until(Status.FAILED);
        }
    }

    @Test
    void stompFramesAreFoundWhereverMessagesEnd() throws Exception {
        client.to(Http.stomp(String.class, Endpoint.get("socket").header("login", "ann"), "/topic/a\nb:c"));
        WebSocket peer = peers.take();
        assertThat(received.take()).startsWith("CONNECT\n").contains("\nlogin:ann\n");
        peer.send("CONNECTED\r\nversion:1.2\r\n\r\n\0\n\n");
        assertThat(received.take()).startsWith("SUBSCRIBE\n").contains("\ndestination:/topic/a\\nb\\cc\n");

        peer.send("MESSAGE\n\none\0\nMESSAGE\ncontent-length:3\ncontent-length:1\n\na\0");
        peer.send(ByteString.encodeUtf8("b\0MESS"));
        peer.send("AGE\n\n" + "x".repeat(2 << 20));
        peer.send("x\0MESSAGE\ncontent-length:2097153\n\n" + "\0".repeat(2 << 20));
        peer.send("\0\0MESSAGE\n\nlast\0ERROR\nmessage:Not\\callowed\n\n\0");

        client.until(Status.RECONNECTING);
        String tooLong = "!It is larger than the limit of 1048576 bytes";
        assertThat(client.heard).containsExactly("one", "a\0b", tooLong, tooLong, "last");
        assertThat(client.error()).hasMessageEndingWith("STOMP error: Not:allowed");
    }

    @Test
    void aSocketThatDoesNotSpeakStompIsNeverOpen() throws Exception {
        client.to(Http.stomp(String.class, Endpoint.get("socket"), "/topic/a"));
        peers.take().send("{\"hello\":1}\n");

        client.until(Status.RECONNECTING);
        assertThat(client.error()).hasMessageContaining("does not answer in STOMP");
    }

    @Test
    void aStompFrameIsReadInItsCharsetAndNeverBeyondItsLength() throws Exception {
        client.to(Http.stomp(String.class, Endpoint.get("socket"), "/topic"));
        WebSocket peer = peers.take();
        peer.send("CONNECTED\n\n\0");
        peer.send("MESSAGE\ncontent-type:text/plain;charset=UTF-16LE\ncontent-length:4\n\nh\0i\0\0");
        peer.send("MESSAGE\ncontent-length:5\n\none\0MESSAGE\n\ntwo\0");

        client.until(Status.RECONNECTING);

        assertThat(client.heard).containsExactly("hi");
        assertThat(client.error()).hasMessageContaining("content-length");
    }
}
