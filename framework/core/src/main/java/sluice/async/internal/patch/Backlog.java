package sluice.async.internal.patch;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sluice.store.Service;
import sluice.store.Store;

/**
 * Lets feeds wait while a query holds too many or too large patches for a load that is under way. Store's thread only.
 */
public final class Backlog {
    private static final Service<Backlog> SERVICE = Service.of("backlog", store -> new Backlog());

    private static final int MOST_PATCHES = 10_000;
    private static final long MOST_BYTES = 16L << 20;

    /** @param since how much had arrived when it took its first patch */
    private record Held(int patches, long since) {}

    private final Map<Object, Held> holders = new HashMap<>();
    private final Set<Object> full = new HashSet<>();
    private final List<Runnable> waiting = new ArrayList<>();

    private long arrived;

    private Backlog() {}

    public static Backlog of(Store store) {
        return store.service(SERVICE);
    }

    /** Counts a message. Nobody can tell which patch keeps it, so it counts against all that hold some. */
    public void arrived(int bytes) {
        arrived += bytes;
    }

    /** Notes how many patches a holder has. */
    public void set(Object holder, int patches) {
        Held before = holders.remove(holder);
        long since = before == null || before.patches > patches ? arrived : before.since;
        if (patches > 0) {
            holders.put(holder, new Held(patches, since));
        }
        if (patches >= MOST_PATCHES || arrived - since >= MOST_BYTES) {
            full.add(holder);
        } else if (isFull() && full.remove(holder) && !isFull()) {
            List<Runnable> due = List.copyOf(waiting);
            waiting.clear();
            due.forEach(Runnable::run);
        }
    }

    public boolean isFull() {
        return !full.isEmpty();
    }

    /** Runs a task now, or once none is full. */
    public void whenThereIsRoom(Runnable task) {
        if (isFull()) {
            waiting.add(task);
        } else {
            task.run();
        }
    }
}
