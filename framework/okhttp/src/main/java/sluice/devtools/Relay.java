package sluice.devtools;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import okhttp3.Dispatcher;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import okhttp3.WebSocket;
import okhttp3.WebSocketListener;
import org.jspecify.annotations.Nullable;
import sluice.json.Json;
import sluice.store.Store;

/** A SocketCluster connection that comes back by itself. Any thread. */
final class Relay extends WebSocketListener {
    private static final System.Logger LOG = System.getLogger("sluice.devtools");
    private static final Duration RECONNECT = Duration.ofSeconds(2);
    private static final int BACKLOG_BYTES = 1 << 20;

    private final HttpUrl url;
    private final Store store;
    private final Runnable onReady;
    private final Consumer<JsonObject> onCommand;
    private final ExecutorService threads = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "sluice-devtools-socket");
        thread.setDaemon(true);
        return thread;
    });
    private final OkHttpClient client = new OkHttpClient.Builder()
            .dispatcher(new Dispatcher(threads))
            .proxy(java.net.Proxy.NO_PROXY)
            .followRedirects(false)
            .build();
    private volatile @Nullable WebSocket socket;
    private volatile String socketId = "";
    private volatile boolean ready;
    private boolean closed;

    Relay(HttpUrl url, Store store, Runnable onReady, Consumer<JsonObject> onCommand) {
        this.url = url;
        this.store = store;
        this.onReady = onReady;
        this.onCommand = onCommand;
    }

    synchronized void connect() {
        if (!closed) {
            socket = client.newWebSocket(new Request.Builder().url(url).build(), this);
        }
    }

    boolean isReady() {
        return ready;
    }

    boolean isBacklogged() {
        WebSocket current = socket;
        return ready && current != null && current.queueSize() > BACKLOG_BYTES;
    }

    void send(JsonObject message) {
        WebSocket current = socket;
        if (current != null) {
            message.addProperty("id", socketId);
            current.send("{\"event\":\"log\",\"data\":" + message + "}");
        }
    }

    @Override
    public void onOpen(WebSocket opened, Response response) {
        opened.send("{\"event\":\"#handshake\",\"data\":{\"authToken\":null},\"cid\":1}");
    }

    @Override
    public void onMessage(WebSocket from, String text) {
        if (text.isEmpty()) {
            from.send("");
            return;
        }
        try {
            JsonObject frame = Json.standard().read(text, JsonObject.class);
            if (frame.has("rid")) {
                answered(from, frame);
            } else if (frame.get("event").getAsString().equals("#publish")) {
                onCommand.accept(frame.getAsJsonObject("data").getAsJsonObject("data"));
            }
        } catch (RuntimeException unknown) {
            LOG.log(System.Logger.Level.DEBUG, "A frame from the relay was not understood", unknown);
        }
    }

    private void answered(WebSocket from, JsonObject frame) {
        switch (frame.get("rid").getAsInt()) {
            case 1 -> {
                socketId = frame.getAsJsonObject("data").get("id").getAsString();
                from.send("{\"event\":\"login\",\"data\":\"master\",\"cid\":2}");
            }
            case 2 -> {
                from.send(subscription(frame.get("data").getAsString(), 3));
                from.send(subscription("sc-" + socketId, 4));
            }
            case 4 -> {
                ready = true;
                onReady.run();
            }
            default -> {}
        }
    }

    private static String subscription(String channel, int callId) {
        return "{\"event\":\"#subscribe\",\"data\":{\"channel\":" + new JsonPrimitive(channel) + "},\"cid\":" + callId
                + "}";
    }

    @Override
    public void onClosing(WebSocket closing, int code, String reason) {
        closing.close(1000, null);
    }

    @Override
    public void onClosed(WebSocket lost, int code, String reason) {
        lost();
    }

    @Override
    public void onFailure(WebSocket lost, Throwable failure, @Nullable Response response) {
        lost();
    }

    /** With no monitor left to bring them back, the views must not stay in the past. */
    private void lost() {
        if (ready) {
            ready = false;
            store.execute(() -> store.show(null));
        }
        store.schedule(RECONNECT, this::connect);
    }

    synchronized void close() {
        closed = true;
        ready = false;
        if (socket != null) {
            socket.cancel();
        }
        threads.shutdown();
    }
}
