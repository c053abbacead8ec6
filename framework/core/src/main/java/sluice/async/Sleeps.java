package sluice.async;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Lifecycle;

/** Waits on a store's clock. They end with the store, as its timers do, or a shielded worker would hang. Any thread. */
final class Sleeps {
    private final Store store;
    private final Set<Runnable> open = ConcurrentHashMap.newKeySet();
    private volatile boolean closed;

    Sleeps(Store store) {
        this.store = store;
        Lifecycle.of(store).join(Lifecycle.Phase.CANCEL, this::close, Lifecycle.Change.CLOSE);
    }

    CompletableFuture<None> begin(Duration time) {
        CompletableFuture<None> over = new CompletableFuture<>();
        Runnable end = () -> over.cancel(false);
        open.add(end);
        Subscription timer = store.schedule(time, () -> over.complete(None.NONE));
        over.whenComplete((none, cancelled) -> {
            open.remove(end);
            timer.close();
        });
        if (closed) {
            end.run();
        }
        return over;
    }

    private void close() {
        closed = true;
        open.forEach(Runnable::run);
    }
}
