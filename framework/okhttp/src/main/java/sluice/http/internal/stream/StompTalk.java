package sluice.http.internal.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import okhttp3.MediaType;
import okio.ByteString;
import okio.Utf8;
import org.jspecify.annotations.Nullable;
import sluice.http.internal.stream.StompFrames.Frame;

/** One subscription in STOMP. Each connection makes it anew. */
public final class StompTalk<M> implements Talk {
    /** Tomcat closes a socket whose message has more than 8,192 characters. Spring puts the pieces together. */
    private static final int LONGEST_PIECE = 8000;

    /** Spring's own broker confirms no subscription, and a reload must not overtake it. */
    private static final long RECEIPT_MILLIS = 250;

    private final Class<M> type;
    private final String source;
    private final @Nullable String target;
    private final Channel<M> channel;
    private final StompFrames frames = new StompFrames();
    private final CompletableFuture<Boolean> connected = new CompletableFuture<>();
    private boolean isOpen;

    public StompTalk(Class<M> type, String source, @Nullable String target, Channel<M> channel) {
        this.type = type;
        this.source = source;
        this.target = target;
        this.channel = channel;
    }

    /** Spring looks for a token either in the handshake or in this frame, so it gets the headers in both. */
    public Talk connect() {
        Map<String, String> headers = new LinkedHashMap<>();
        headers.put("accept-version", "1.1,1.2");
        headers.put("heart-beat", "0,0"); // The socket is pinged.
        channel.headers().forEach(header -> headers.putIfAbsent(header.getFirst(), header.getSecond()));
        headers.keySet().removeIf(name -> name.matches("(?i)sec-websocket-.*|content-.*|host|cookie"));
        send("CONNECT", headers, "");
        long patience = channel.line().patience().toMillis();
        connected.completeOnTimeout(false, patience, MILLISECONDS).thenAccept(inTime -> {
            if (!inTime) {
                Inflow.newThread(() -> channel.fail("STOMP's CONNECT had no answer in " + patience + " ms", ""))
                        .start();
            }
        });
        return this;
    }

    @Override
    public void text(String message) {
        binary(ByteString.encodeUtf8(message));
    }

    @Override
    public void binary(ByteString message) {
        frames.add(message);
        try {
            for (Frame frame = frames.next(); frame != null; frame = frames.next()) {
                take(frame);
            }
        } catch (IOException broken) {
            channel.fail(String.valueOf(broken.getMessage()), "");
        }
    }

    /** The lengths no longer hold, so nobody can tell where the next frame begins. */
    @Override
    public void garbled() {
        channel.inflow().notUtf8();
        channel.fail("A message is not valid UTF-8", "");
    }

    private void take(Frame frame) {
        switch (frame.command()) {
            case "CONNECTED" -> subscribe();
            case "ERROR" ->
                channel.fail(
                        "The server has sent a STOMP error",
                        frame.headers()
                                .getOrDefault(
                                        "message",
                                        frame.body() == null ? "" : frame.body().utf8()));
            case "RECEIPT" -> open();
            default -> {
                open();
                if (frame.body() == null) {
                    channel.inflow().tooLong();
                } else {
                    channel.inflow().binary(inUtf8(frame.body(), frame.headers().get("content-type")), type);
                }
            }
        }
    }

    private ByteString inUtf8(ByteString body, @Nullable String contentType) {
        MediaType given = contentType == null ? null : MediaType.parse(contentType);
        Charset charset = given == null ? null : given.charset();
        return charset == null || charset.equals(UTF_8) || type.equals(byte[].class)
                ? body
                : ByteString.encodeUtf8(body.string(charset));
    }

    private void subscribe() {
        if (connected.complete(true)) {
            send("SUBSCRIBE", Map.of("id", "0", "destination", source, "receipt", "0"), "");
            CompletableFuture.delayedExecutor(RECEIPT_MILLIS, MILLISECONDS, Runnable::run)
                    .execute(this::open);
        }
    }

    /** Under the lock, so that no message overtakes it. */
    private synchronized void open() {
        if (!isOpen) {
            isOpen = true;
            channel.line().opened(this::publish);
        }
    }

    private void publish(Object message) {
        if (target == null) {
            throw new UncheckedIOException(new IOException("Give Http.stomp a destination to send to"));
        }
        String body = channel.inflow().outgoing(message);
        send(
                "SEND",
                Map.of(
                        "destination",
                        target,
                        "content-type",
                        message instanceof String ? "text/plain;charset=UTF-8" : "application/json",
                        "content-length",
                        String.valueOf(Utf8.size(body))),
                body);
    }

    private void send(String command, Map<String, String> headers, String body) {
        String frame = StompFrames.write(command, headers, body);
        List<String> pieces = new ArrayList<>();
        for (int from = 0, to; from < frame.length(); from = to) {
            to = Math.min(frame.length(), from + LONGEST_PIECE);
            to -= Character.isHighSurrogate(frame.charAt(to - 1)) ? 1 : 0;
            pieces.add(frame.substring(from, to));
        }
        channel.send(pieces);
    }
}
