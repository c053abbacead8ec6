package sluice.async;

import java.time.Duration;
import java.time.Instant;
import sluice.store.Action;
import sluice.store.Reset;
import sluice.store.Selector;
import sluice.store.Slice;

/**
 * Whether the back end can be reached, as the last call to it found. The HTTP adapter reports this; other transports
 * can too. Usable on any thread.
 */
public final class Network {
    private static final Slice<Boolean> ONLINE = Slice.of("sluice/online", true)
            .on(Reset.class, (online, reset) -> online)
            .automatic();

    private static final Duration CALM = Duration.ofSeconds(5);

    private Network() {}

    /**
     * The back end answers again. Stale queries reload, and runs that wait because of it are retried at once. It comes
     * at most once in 5 s.
     */
    public record Restored() implements Action {}

    /** Returns a selector of whether the back end is reachable. It starts as true. */
    public static Selector<Boolean> online() {
        return ONLINE;
    }

    /** Returns the action that reports what a call has found. */
    public static Action report(boolean reachable) {
        return new Control(reachable ? "network/reachable" : "network/unreachable", runner -> {
            if (runner.store.get(ONLINE) != reachable) {
                runner.store.dispatch(ONLINE.set(reachable));
                Instant now = runner.store.now();
                // One broken route beside working ones would otherwise have them reload each other without end.
                if (reachable
                        && (runner.lastRestored == null
                                || Duration.between(runner.lastRestored, now)
                                                .abs()
                                                .compareTo(CALM)
                                        >= 0)) {
                    runner.lastRestored = now;
                    runner.all().forEach(Run::networkRestored);
                    runner.store.dispatch(new Restored());
                }
            }
        });
    }
}
