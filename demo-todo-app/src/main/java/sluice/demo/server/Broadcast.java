package sluice.demo.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Sends server-sent events to all who listen, on a thread of its own. Usable on any thread. */
final class Broadcast implements AutoCloseable {
    private final ScheduledExecutorService sender = Executors.newSingleThreadScheduledExecutor();
    private final List<HttpExchange> listeners = new CopyOnWriteArrayList<>();

    Broadcast() {
        sender.scheduleAtFixedRate(() -> write(": alive\n\n"), 15, 15, TimeUnit.SECONDS);
    }

    /** The head goes out in line with the events, so a client that has it misses none. */
    void add(HttpExchange listener) {
        sender.execute(() -> {
            try {
                listener.getResponseHeaders().set("Content-Type", "text/event-stream");
                listener.sendResponseHeaders(200, 0);
                listeners.add(listener);
            } catch (IOException gone) {
                listener.close();
            }
        });
    }

    void send(String name, String json) {
        sender.execute(() -> write("event: " + name + "\ndata: " + json + "\n\n"));
    }

    void hangUp() {
        sender.execute(() -> listeners.forEach(this::drop));
    }

    private void write(String text) {
        for (HttpExchange listener : listeners) {
            try {
                listener.getResponseBody().write(text.getBytes(UTF_8));
                listener.getResponseBody().flush();
            } catch (IOException gone) {
                drop(listener);
            }
        }
    }

    private void drop(HttpExchange listener) {
        listeners.remove(listener);
        listener.close();
    }

    @Override
    public void close() {
        sender.shutdownNow();
    }
}
