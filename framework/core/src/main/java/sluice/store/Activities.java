package sluice.store;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Starts and stops the work behind {@link Selector#whileObserved}, after each notification. Store's thread only. */
final class Activities {
    private final Loop loop;
    private final Store store;
    private final Map<Observed<?>, Integer> observers = new HashMap<>();
    private final Map<Observed<?>, Subscription> running = new HashMap<>();
    private Set<Observed<?>> changed = new LinkedHashSet<>();

    /** What views have taken up and let go since they began to show an earlier state. It counts on their return. */
    private @Nullable Map<Observed<?>, Integer> whileTravelling;

    Activities(Loop loop, Store store) {
        this.loop = loop;
        this.store = store;
    }

    void count(Observed<?> selector, int change) {
        add(observers, selector, change);
        if (changed.add(selector) && changed.size() == 1) {
            loop.defer(this::reconcile);
        }
    }

    void countOfViews(Observed<?> selector, int change) {
        if (whileTravelling == null) {
            count(selector, change);
        } else {
            add(whileTravelling, selector, change);
        }
    }

    private static void add(Map<Observed<?>, Integer> counts, Observed<?> selector, int change) {
        counts.merge(selector, change, (a, b) -> a + b == 0 ? null : a + b);
    }

    void travel(boolean inThePast) {
        Map<Observed<?>, Integer> held = whileTravelling;
        if (inThePast && held == null) {
            whileTravelling = new LinkedHashMap<>();
        } else if (!inThePast && held != null) {
            whileTravelling = null;
            held.forEach(this::count);
        }
    }

    /** Starts come first, so that work which an old and a new selector share goes on. */
    private void reconcile() {
        List<Observed<?>> due = List.copyOf(changed);
        changed = new LinkedHashSet<>();
        for (Observed<?> selector : due) {
            if (observers.containsKey(selector) && running.putIfAbsent(selector, () -> {}) == null) {
                store.execute(() -> running.put(selector, selector.start.apply(store)));
            }
        }
        for (Observed<?> selector : due) {
            Subscription activity = observers.containsKey(selector) ? null : running.remove(selector);
            if (activity != null) {
                store.execute(activity::close);
            }
        }
    }
}
