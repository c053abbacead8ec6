package sluice.interop;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.WebSocket;
import okhttp3.WebSocketListener;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import sluice.devtools.DevTools;
import sluice.store.ActionCreator;
import sluice.store.Slice;
import sluice.store.Store;

@Tag("interop")
class RelayTest {
    static final Slice<Integer> COUNT = Slice.of("count", 0);
    static final ActionCreator<Integer> ADD = COUNT.action("add", Integer::sum);

    final BlockingQueue<String> frames = new LinkedBlockingQueue<>();

    private JsonObject frameWith(String text) throws InterruptedException {
        for (String frame = frames.take(); ; frame = frames.take()) {
            if (frame.contains(text)) {
                return JsonParser.parseString(frame).getAsJsonObject();
            }
        }
    }

    @Test
    void aMonitorGetsActionsThroughTheRealRelayAndItsJumpChangesASubscribedValue() throws Exception {
        BlockingQueue<Integer> shown = new LinkedBlockingQueue<>();
        try (Peer relay = new Peer(
                        "-r",
                        "./loopback.cjs",
                        "node_modules/@redux-devtools/cli/bin/redux-devtools.js",
                        "--port=PORT",
                        "--dbOptions=no-database.json");
                Store store = Store.builder()
                        .add(
                                COUNT,
                                DevTools.builder("Counter")
                                        .relay("127.0.0.1", relay.port)
                                        .build())
                        .build()) {
            store.subscribe(COUNT, (before, after) -> shown.add(after));
            for (int by : new int[] {1, 10}) {
                store.dispatch(ADD.with(by));
                shown.take();
            }
            WebSocket monitor = new OkHttpClient()
                    .newWebSocket(
                            new Request.Builder()
                                    .url(relay.url() + "socketcluster/")
                                    .build(),
                            new WebSocketListener() {
                                @Override
                                public void onMessage(WebSocket socket, String text) {
                                    frames.add(text);
                                }
                            });
            monitor.send("{\"event\":\"#handshake\",\"data\":{\"authToken\":null},\"cid\":1}");
            frameWith("\"rid\":1");
            monitor.send("{\"event\":\"login\",\"data\":\"monitor\",\"cid\":2}");
            monitor.send("{\"event\":\"#subscribe\",\"data\":{\"channel\":"
                    + frameWith("\"rid\":2").get("data") + "},\"cid\":3}");
            frameWith("\"rid\":3");
            monitor.send("{\"event\":\"respond\",\"data\":{\"type\":\"START\"}}");
            JsonObject action =
                    frameWith("\"nextActionId\":3").getAsJsonObject("data").getAsJsonObject("data");
            assertThat(action.get("action").getAsString()).contains("\"type\":\"count/add\",\"argument\":10");
            assertThat(action.get("payload").getAsString()).isEqualTo("{\"count\":11}");
            monitor.send("{\"event\":\"sc-" + action.get("id").getAsString()
                    + "\",\"data\":{\"type\":\"DISPATCH\",\"action\":{\"type\":\"JUMP_TO_ACTION\",\"actionId\":1}}}");
            assertThat(shown.take()).isEqualTo(1);
            monitor.cancel();
        }
    }
}
