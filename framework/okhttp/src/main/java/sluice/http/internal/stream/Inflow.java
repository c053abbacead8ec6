package sluice.http.internal.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import okhttp3.Request;
import okio.ByteString;
import sluice.async.AsyncContext;
import sluice.http.internal.secrets.Secrets;
import sluice.json.Json;
import sluice.json.JsonException;
import sluice.json.internal.Text;
import sluice.live.internal.Line;

/**
 * Decodes one connection's messages and hands them to the store, waiting while that is behind. On the reader's thread.
 */
public final class Inflow<M> {
    public static final int LONGEST_MESSAGE = 1 << 20;

    /** A message takes one place for each 1,024 characters that it has begun. */
    private static final int PLACES = 2048;

    private final Line<M> line;
    private final Json json;
    private final Secrets secrets;
    private final Request request;
    private final Semaphore room = new Semaphore(PLACES);
    private volatile boolean cancelled;

    public Inflow(Line<M> line, Json json, Secrets secrets, Request request, AsyncContext context) {
        this.line = line;
        this.json = json;
        this.secrets = secrets;
        this.request = request;
        context.onCancel(() -> {
            cancelled = true;
            room.release(PLACES);
        });
    }

    public void utf8(ByteString bytes, Class<? extends M> type) {
        String text;
        try {
            text = Text.strictly(bytes.toByteArray(), 0, UTF_8);
        } catch (IllegalArgumentException invalid) {
            notUtf8();
            return;
        }
        text(text, type);
    }

    /** Only {@code byte[]} takes them as they are. */
    public void binary(ByteString bytes, Class<? extends M> type) {
        if (bytes.size() > LONGEST_MESSAGE) {
            tooLong();
        } else if (type == byte[].class) {
            deliver(type.cast(bytes.toByteArray()), bytes.size());
        } else {
            utf8(bytes, type);
        }
    }

    public void text(String text, Class<? extends M> type) {
        if (text.length() > LONGEST_MESSAGE) {
            tooLong();
            return;
        }
        M message;
        try {
            message = type == String.class ? type.cast(text) : json.read(text, type);
        } catch (JsonException unfit) {
            skip(secrets.told(unfit, String.valueOf(unfit.getMessage())));
            return;
        }
        deliver(message, text.length());
    }

    private void deliver(M message, int size) {
        line.deliver(message, size, place(1 + size / 1024));
    }

    /** Returns a message that is to go the other way, as text or JSON. On the store's thread. */
    public String outgoing(Object message) {
        String text = message instanceof String given ? given : json.write(message);
        if (text.length() > LONGEST_MESSAGE) {
            throw new UncheckedIOException(new IOException("The message is over " + LONGEST_MESSAGE + " characters"));
        }
        if (!UTF_8.newEncoder().canEncode(text)) {
            throw new UncheckedIOException(new IOException("The message has half of a surrogate pair"));
        }
        return text;
    }

    public void notUtf8() {
        skip("It is not valid UTF-8");
    }

    public void tooLong() {
        skip("It is larger than the limit of " + LONGEST_MESSAGE + " bytes");
    }

    public void skip(String why) {
        line.skip(
                new IOException(
                        "A message from " + secrets.describe(request) + " cannot be read, and is skipped: " + why),
                place(1));
    }

    private Runnable place(int count) {
        if (cancelled) {
            return () -> {};
        }
        room.acquireUninterruptibly(count);
        return () -> room.release(count);
    }

    /** Connects on a thread of its own, since a server may keep a stream waiting for as long as it likes. */
    public static CompletionStage<?> apart(Callable<CompletionStage<?>> connecting) {
        CompletableFuture<CompletionStage<?>> connected = new CompletableFuture<>();
        newThread(() -> {
                    try {
                        connected.complete(connecting.call());
                    } catch (Exception | Error failure) {
                        connected.completeExceptionally(failure);
                    }
                })
                .start();
        return connected.thenCompose(over -> over);
    }

    public static Thread newThread(Runnable task) {
        Thread thread = new Thread(task, "sluice-feed");
        thread.setDaemon(true);
        return thread;
    }
}
