package sluice.async;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.run.Runner;
import sluice.store.Reset;
import sluice.store.Service;
import sluice.store.Slice;
import sluice.store.Store;

/** Acts on what one store's calls find out about the {@link Network}. Store's thread only. */
final class Reachability {
    static final Slice<Boolean> ONLINE = Slice.of("sluice/online", true)
            .on(Reset.class, (online, reset) -> online)
            .automatic();

    static final Service<Reachability> SERVICE = Service.of("reachability", Reachability::new);
    private static final Duration CALM = Duration.ofSeconds(5);

    private final Store store;
    private @Nullable Instant lastRestored;

    private Reachability(Store store) {
        this.store = store;
    }

    void found(boolean reachable) {
        if (store.get(ONLINE) == reachable) {
            return;
        }
        store.dispatch(ONLINE.set(reachable));
        Instant now = store.now();
        // One broken route beside working ones would otherwise have them reload each other without end.
        if (reachable
                && (lastRestored == null
                        || Duration.between(lastRestored, now).abs().compareTo(CALM) >= 0)) {
            lastRestored = now;
            Runner.of(store).all().forEach(run -> run.attempts().retryNowIfUnreachable());
            store.dispatch(new Network.Restored());
        }
    }
}
