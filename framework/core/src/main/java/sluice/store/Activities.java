package sluice.store;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Starts and stops the work behind {@link Selector#whileObserved}. Store's thread only. */
final class Activities {
    private final Loop loop;
    private final Store store;
    private final Map<Node, Subscription> running = new HashMap<>();
    private final Set<Node> starting = new LinkedHashSet<>();
    private boolean held;

    Activities(Loop loop, Store store) {
        this.loop = loop;
        this.store = store;
    }

    void start(Node node) {
        starting.add(node);
        loop.defer(this::startWaiting);
    }

    void stop(Node node) {
        starting.remove(node);
        Subscription activity = running.remove(node);
        if (activity != null) {
            loop.defer(activity::close);
        }
    }

    /** Views that follow an earlier state must not start work, such as a request, until the present returns. */
    void hold(boolean hold) {
        held = hold;
        loop.defer(this::startWaiting);
    }

    private void startWaiting() {
        while (!held && !starting.isEmpty()) {
            Node node = starting.iterator().next();
            starting.remove(node);
            running.put(node, ((Observed<?>) node.selector).start.apply(store));
        }
    }
}
