package sluice.async;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import sluice.store.Reply;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.Lifecycle.Change;
import sluice.store.internal.Lifecycle.Phase;

/** The polls that are going in one store, each with its run or its timer. Store's thread only. */
final class Polls {
    static final Service<Polls> SERVICE = Service.of("polls", Polls::new);

    private final Store store;
    private final Map<Poll, Subscription> going = new HashMap<>();

    private Polls(Store store) {
        this.store = store;
        Lifecycle.of(store).join(Phase.CANCEL, () -> List.copyOf(going.keySet()).forEach(this::stop), Change.CLOSE);
    }

    void start(Poll poll) {
        if (!going.containsKey(poll)) {
            runOnce(poll);
        }
    }

    void stop(Poll poll) {
        Subscription current = going.remove(poll);
        if (current != null) {
            current.close();
        }
    }

    private void runOnce(Poll poll) {
        Reply<?> reply = store.run(poll.command);
        Subscription running = () -> reply.cancel(true);
        going.put(poll, running);
        reply.whenDone(() -> {
            if (going.get(poll) == running) {
                going.put(poll, store.schedule(poll.interval, () -> runOnce(poll)));
            }
        });
    }
}
