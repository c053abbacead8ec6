package sluice.http.internal.stream;

import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import okhttp3.Request;
import sluice.async.AsyncContext;
import sluice.http.internal.secrets.Secrets;
import sluice.json.Json;
import sluice.json.JsonException;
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

    public void text(String text, Class<? extends M> type) {
        if (text.isEmpty() && type != String.class) { // A heartbeat.
            return;
        }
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
        line.deliver(message, place(1 + text.length() / 1024));
    }

    public void tooLong() {
        skip("It is larger than the limit of " + LONGEST_MESSAGE + " bytes");
    }

    private void skip(String why) {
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
