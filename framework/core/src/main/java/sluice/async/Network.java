package sluice.async;

import sluice.store.Action;
import sluice.store.Selector;
import sluice.store.internal.Instruction;

/**
 * Whether the back end can be reached, as the last call to it found. The HTTP adapter reports this; other transports
 * can too. Usable on any thread.
 */
public final class Network {
    private Network() {}

    /**
     * The back end answers again. Stale queries reload, and runs that wait because of it are retried at once. It comes
     * at most once in 5 s.
     */
    public record Restored() implements Action {}

    /** Returns a selector of whether the back end is reachable. It starts as true. */
    public static Selector<Boolean> online() {
        return Reachability.ONLINE;
    }

    /** Returns the action that reports what a call has found. */
    public static Action report(boolean reachable) {
        return Instruction.of(
                reachable ? "network/reachable" : "network/unreachable",
                store -> store.service(Reachability.SERVICE).found(reachable));
    }
}
