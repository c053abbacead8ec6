package sluice.devtools;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import mockwebserver3.MockResponse;
import okhttp3.WebSocket;
import okhttp3.WebSocketListener;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.Session;
import sluice.auth.Tokens;
import sluice.collection.Entities;
import sluice.form.Field;
import sluice.form.Form;
import sluice.form.OpenForm;
import sluice.http.Fixture;
import sluice.store.Action;
import sluice.store.ActionCreator;
import sluice.store.Scheduler;
import sluice.store.Slice;
import sluice.store.Store;
import sluice.store.Subscription;

class DevToolsTest {
    record Account(String name, String passwordHash, Map<String, Object> extra) {}

    static final Slice<Integer> COUNT = Slice.of("count", 0);
    static final ActionCreator<Integer> ADD = COUNT.action("add", Integer::sum);
    static final Slice<Object> DATA = Slice.of("data", "");

    final Fixture relay = new Fixture();
    final BlockingQueue<Runnable> timers = new LinkedBlockingQueue<>();
    final Scheduler clock = new Scheduler() {
        @Override
        public Instant now() {
            return Instant.EPOCH;
        }

        @Override
        public Subscription schedule(Duration delay, Runnable task) {
            timers.add(task);
            return () -> timers.remove(task);
        }
    };
    final BlockingQueue<JsonObject> messages = new LinkedBlockingQueue<>();
    final BlockingQueue<Integer> shown = new LinkedBlockingQueue<>();
    final Semaphore pongs = new Semaphore(0);
    volatile WebSocket socket;
    Store store;

    @BeforeEach
    void connect() throws Exception {
        relay.handler = request -> new MockResponse.Builder()
                .webSocketUpgrade(new WebSocketListener() {
                    @Override
                    public void onMessage(WebSocket from, String text) {
                        socket = from;
                        if (text.isEmpty()) {
                            pongs.release();
                            return;
                        }
                        JsonObject frame = JsonParser.parseString(text).getAsJsonObject();
                        if (frame.has("cid")) {
                            from.send("{\"rid\":" + frame.get("cid") + ",\"data\":"
                                    + (text.contains("login") ? "\"respond\"" : "{\"id\":\"SID\"}") + "}");
                        } else {
                            messages.add(frame.getAsJsonObject("data"));
                        }
                    }

                    @Override
                    public void onClosing(WebSocket closing, int code, String reason) {
                        closing.close(1000, null);
                    }
                })
                .build();
        store = Store.builder()
                .scheduler(clock)
                .add(
                        COUNT,
                        DATA,
                        DevTools.builder("Test")
                                .relay("127.0.0.1", relay.server.getPort())
                                .redact("Iban")
                                .maxAge(3)
                                .build())
                .build();
        store.subscribe(COUNT, (before, after) -> shown.add(after));
        assertThat(next()).isEqualTo("INIT 0");
    }

    @AfterEach
    void close() {
        store.close();
        relay.close();
    }

    private String next() throws InterruptedException {
        JsonObject message = messages.take();
        return message.get("type").getAsString() + " "
                + JsonParser.parseString(message.get("payload").getAsString())
                        .getAsJsonObject()
                        .get("count");
    }

    private void publish(String message) throws InterruptedException {
        socket.send("{\"event\":\"#publish\",\"data\":{\"channel\":\"respond\",\"data\":" + message + "}}");
        socket.send("");
        pongs.acquire();
    }

    private void command(String action) throws InterruptedException {
        publish("{\"type\":\"DISPATCH\",\"action\":" + action + ",\"state\":\"{\\\"count\\\":666}\"}");
    }

    private void add(int expected) throws InterruptedException {
        store.dispatch(ADD.with(1));
        assertThat(next()).isEqualTo("ACTION " + expected);
        assertThat(shown.take()).isEqualTo(expected);
    }

    @Test
    void aJumpShowsTheBridgesOwnStateAndTheLastActionIsThePresent() throws Exception {
        add(1);
        add(2);
        command("{\"type\":\"JUMP_TO_ACTION\",\"actionId\":1}");
        assertThat(shown.take()).isEqualTo(1);
        assertThat(store.get(COUNT)).isEqualTo(2);
        command("{\"type\":\"JUMP_TO_ACTION\",\"actionId\":2}");
        assertThat(shown.take()).isEqualTo(2);
        add(3);
    }

    @Test
    void commitRevertResetAndPauseWork() throws Exception {
        add(1);
        command("{\"type\":\"COMMIT\"}");
        assertThat(next()).isEqualTo("INIT 1");
        command("{\"type\":\"PAUSE_RECORDING\",\"status\":true}");
        store.dispatch(ADD.with(5));
        assertThat(shown.take()).isEqualTo(6);
        command("{\"type\":\"ROLLBACK\"}");
        assertThat(next()).isEqualTo("INIT 1");
        assertThat(shown.take()).isEqualTo(1);
        command("{\"type\":\"RESET\"}");
        assertThat(next()).isEqualTo("INIT 0");
        assertThat(shown.take()).isZero();
        command("{\"type\":\"PAUSE_RECORDING\",\"status\":false}");
        add(1);
    }

    @Test
    void nonsenseAndImportsChangeNothing() throws Exception {
        socket.send("not json");
        publish("{\"type\":\"IMPORT\",\"state\":\"{\\\"count\\\":666}\"}");
        publish("{\"type\":\"ACTION\",\"action\":\"{type:'count/add'}\"}");
        command("{\"type\":\"JUMP_TO_ACTION\",\"actionId\":99}");
        command("7");
        add(1);
    }

    @Test
    void aRestartedRelayIsToldWhatIsStillKept() throws Exception {
        for (int count = 1; count <= 5; count++) {
            add(count);
        }
        socket.close(1001, "restart");
        timers.take().run();
        assertThat(List.of(next(), next(), next(), next()))
                .containsExactly("INIT 2", "ACTION 3", "ACTION 4", "ACTION 5");
    }

    @Test
    void secretsAreHiddenAndHugeOrCircularStateIsCutShort() throws Exception {
        Map<String, Object> extra =
                new LinkedHashMap<>(Map.of("IBAN", "hidden-1", "held", Tokens.of("hidden-2", "hidden-3")));
        extra.put(
                "rows",
                Entities.<Integer, Integer>keyedBy(n -> n)
                        .putAll(IntStream.range(0, 100_000).boxed().toList()));
        extra.put("self", extra);
        store.dispatch(DATA.set(new Account("Ann", "hidden-4", extra)));
        assertThat(messages.take().toString())
                .contains("data/set", "Ann", "99900 more")
                .doesNotContain("hidden")
                .hasSizeLessThan(100_000);
    }

    @Test
    void aFormsSecretIsNeverSent() throws Exception {
        record Card(String pin) {}
        Field<Card, String> pin = Field.of("pin", Card::pin).secret();
        OpenForm<Card> form = Form.ofNew("card", new Card(""), List.of(pin), (blank, draft) -> new Card(draft.get(pin)))
                .submitsTo(AsyncAction.of("unlock", (Card card, AsyncContext context) -> true))
                .at(NONE);
        store.dispatch(form.set(pin, "sesame"));
        store.dispatch(form.submit());
        for (String sent = ""; !sent.contains("unlock/fulfilled"); ) {
            sent = messages.take().toString();
            assertThat(sent).doesNotContain("sesame");
        }
    }

    @Test
    void aSignOutStartsTheMonitorAfresh() throws Exception {
        store.dispatch(Action.batch(Session.begin("ann"), ADD.with(4), Session.end()));

        assertThat(shown.take()).isEqualTo(4);
        store.dispatch(ADD.with(1));

        List<String> told = new ArrayList<>();
        while (!told.contains("ACTION 5")) {
            told.add(next());
        }
        assertThat(told).endsWith("INIT 4", "ACTION 5");
    }
}
