package sluice.http;

import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import sluice.async.AsyncContext;
import sluice.json.JsonException;
import sluice.live.internal.Line;

/**
 * Decodes one connection's messages and hands them to the store, waiting while that is behind. On the reader's thread.
 */
final class Inflow<M> {
    static final int LONGEST_MESSAGE = 1 << 20;

    /** A message takes one place for each 1,024 characters that it has begun. */
    private static final int PLACES = 2048;

    private final Line<M> line;
    private final Exchange exchange;
    private final Semaphore room = new Semaphore(PLACES);
    private volatile boolean cancelled;

    Inflow(Line<M> line, Exchange exchange, AsyncContext context) {
        this.line = line;
        this.exchange = exchange;
        context.onCancel(() -> {
            cancelled = true;
            room.release(PLACES);
        });
    }

    void text(String text, Class<? extends M> type) {
        if (text.isEmpty() && type != String.class) { // A heartbeat.
            return;
        }
        if (text.length() > LONGEST_MESSAGE) {
            tooLong();
            return;
        }
        M message;
        try {
            message = type == String.class ? type.cast(text) : exchange.http.json.read(text, type);
        } catch (JsonException unfit) {
            skip(exchange.secrets.told(unfit, String.valueOf(unfit.getMessage())));
            return;
        }
        line.deliver(message, place(1 + text.length() / 1024));
    }

    void tooLong() {
        skip("It is larger than the limit of " + LONGEST_MESSAGE + " bytes");
    }

    private void skip(String why) {
        line.skip(
                new IOException("A message from " + exchange.describe() + " cannot be read, and is skipped: " + why),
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
    static CompletionStage<?> apart(Callable<CompletionStage<?>> connecting) {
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

    static Thread newThread(Runnable task) {
        Thread thread = new Thread(task, "sluice-feed");
        thread.setDaemon(true);
        return thread;
    }
}
