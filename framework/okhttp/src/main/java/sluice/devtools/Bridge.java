package sluice.devtools;

import com.google.gson.JsonObject;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import sluice.async.internal.session.Ownership;
import sluice.history.History;
import sluice.store.Action;
import sluice.store.Reset;
import sluice.store.Slice;
import sluice.store.State;
import sluice.store.Store;

/** Sends one store's log to the monitor on a thread of its own, and carries out the monitor's commands. */
final class Bridge {
    private static final System.Logger LOG = System.getLogger("sluice.devtools");

    private final DevTools settings;
    private final Store store;
    private final Log log;
    private final Relay relay;
    private final Snapshots snapshots;
    private final String instanceId = UUID.randomUUID().toString();
    private final Thread sender = new Thread(this::sendForever, "sluice-devtools");
    private volatile boolean closed;

    Bridge(DevTools settings, Store store) {
        this.settings = settings;
        this.store = store;
        this.log = new Log(settings.maxAge, store.state());
        this.snapshots = new Snapshots(settings.redacted);
        this.relay = new Relay(settings.url, store, this::startOver, this::received);
        sender.setDaemon(true);
    }

    void start() {
        History history = History.of(store);
        Ownership.afterSignOut(store, () -> commitAfter(Action::batch));
        store.execute(() -> {
            log.commit(store.state());
            history.onEntry(entry -> {
                log.add(entry);
                LockSupport.unpark(sender);
            });
            sender.start();
            relay.connect();
        });
    }

    private void startOver() {
        log.startOver();
        LockSupport.unpark(sender);
    }

    private void sendForever() {
        while (!closed) {
            if (relay.isBacklogged()) {
                // OkHttp gives no signal when its queue has drained.
                LockSupport.parkNanos(50_000_000);
                continue;
            }
            Log.Message message = relay.isReady() ? log.next() : null;
            if (message == null) {
                LockSupport.park();
            } else {
                relay.send(encode(message));
            }
        }
    }

    private JsonObject encode(Log.Message message) {
        JsonObject json = new JsonObject();
        History.Entry entry = message.entry();
        json.addProperty("type", entry == null ? "INIT" : "ACTION");
        json.addProperty("instanceId", instanceId);
        json.addProperty("name", settings.name);
        json.addProperty("payload", snapshots.of(message.state()).toString());
        if (entry != null) {
            JsonObject lifted = new JsonObject();
            lifted.add("action", snapshots.of(entry.action()));
            lifted.addProperty("timestamp", entry.at().toEpochMilli());
            json.addProperty("action", lifted.toString());
            json.addProperty("nextActionId", message.actionId() + 1);
            json.addProperty("maxAge", settings.maxAge + 1);
        }
        return json;
    }

    private void received(JsonObject message) {
        String type = message.get("type").getAsString();
        if (type.equals("START")) {
            startOver();
        } else if (type.equals("DISPATCH")
                && (!message.has("instanceId")
                        || instanceId.equals(message.get("instanceId").getAsString()))) {
            JsonObject action = message.getAsJsonObject("action");
            String command = action.get("type").getAsString();
            switch (command) {
                case "JUMP_TO_ACTION", "JUMP_TO_STATE" ->
                    jump(action.get(action.has("actionId") ? "actionId" : "index")
                            .getAsInt());
                case "RESET" -> commitAfter(() -> new Reset());
                case "COMMIT" -> commitAfter(Action::batch);
                case "ROLLBACK" -> commitAfter(() -> restoring(log.committed()));
                case "PAUSE_RECORDING" -> log.pause(action.get("status").getAsBoolean());
                default -> LOG.log(System.Logger.Level.DEBUG, "The monitor's command {0} is not supported", command);
            }
        }
    }

    private void jump(int actionId) {
        boolean present = log.isLatest(actionId);
        log.stateAt(actionId).ifPresent(state -> store.execute(() -> store.show(present ? null : state)));
    }

    private void commitAfter(Supplier<Action> change) {
        store.execute(() -> {
            store.show(null);
            store.dispatch(change.get());
            log.commit(store.state());
            LockSupport.unpark(sender);
        });
    }

    /** Runs and requests cannot be taken back, so the bookkeeping of features stays as it is. */
    private static Action restoring(State state) {
        return Action.batch(state.slices().stream()
                .filter(slice -> !slice.isAutomatic())
                .map(slice -> restoring(slice, state))
                .toList());
    }

    private static <S> Action restoring(Slice<S> slice, State state) {
        return slice.set(state.get(slice));
    }

    void close() {
        closed = true;
        LockSupport.unpark(sender);
        relay.close();
    }
}
