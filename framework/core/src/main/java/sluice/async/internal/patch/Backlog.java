package sluice.async.internal.patch;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import sluice.store.Service;
import sluice.store.Store;

/** Lets feeds wait while a query holds too many of their patches for a load that is under way. Store's thread only. */
public final class Backlog {
    private static final Service<Backlog> SERVICE = Service.of("backlog", store -> new Backlog());

    private final Set<Object> full = new HashSet<>();
    private final List<Runnable> waiting = new ArrayList<>();

    private Backlog() {}

    public static Backlog of(Store store) {
        return store.service(SERVICE);
    }

    /** Notes whether a holder of patches wants no more. */
    public void set(Object holder, boolean isFull) {
        if (isFull) {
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
