package sluice.async.internal.run;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Lifecycle;

/** Waits on a store's clock. They end with the store, as its timers do, or a shielded worker would hang. Any thread. */
public final class Sleeps {
    public static final Service<Sleeps> SERVICE = Service.of("sleeps", Sleeps::new);

    private final Store store;
    private final Set<Runnable> open = ConcurrentHashMap.newKeySet();
    private volatile boolean closed;

    private Sleeps(Store store) {
        this.store = store;
        Lifecycle.of(store).join(Lifecycle.Phase.CANCEL, this::close, Lifecycle.Change.CLOSE);
    }

    public void sleep(AsyncContext context, Duration time) throws Exception {
        CompletableFuture<None> over = new CompletableFuture<>();
        Runnable end = () -> over.cancel(false);
        open.add(end);
        Subscription timer = store.schedule(time, () -> over.complete(None.NONE));
        Subscription abort = context.onCancel(end);
        try {
            if (closed) {
                end.run();
            }
            context.await(over);
        } finally {
            open.remove(end);
            timer.close();
            abort.close();
        }
    }

    private void close() {
        closed = true;
        open.forEach(Runnable::run);
    }
}
