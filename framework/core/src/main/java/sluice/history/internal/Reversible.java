package sluice.history.internal;

import java.util.Optional;

/** One change that the user has made. Store's thread only. */
public interface Reversible {
    /** Returns whether it has turned out to change nothing, as when its write was discarded. */
    boolean isVoid();

    /** Returns false if it waits for a row that another change of its step may bring back or remove. */
    boolean isReady();

    /** Takes back as much of it as still holds, and returns the change that this is in turn, if it is any. */
    Optional<Reversible> reverse();
}
