package sluice.live.internal;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One connection's way into the store. Any thread; no method waits. */
public interface Line<M> {
    /** Returns where an earlier connection has left off. */
    Optional<String> lastId();

    /** Says where the next connection is to go on, once all that was handed over so far is in. "" is nowhere. */
    void resumeFrom(String id);

    /** Says that the server wants at least this long before the next connection. */
    void waitAtLeast(Duration pause);

    /** Sets what asks a silent server for a sign of life. It is run on the store's thread. */
    void probeWith(Runnable probe);

    /** Returns how long a connection may be silent. */
    Duration patience();

    /** Gives a sign of life. From the first on, a connection that gives none for too long is taken for dead. */
    void alive();

    /**
     * Says that messages will come. {@code sender} sends one on the store's thread, and is null if there is no sending.
     */
    void opened(@Nullable Consumer<Object> sender);

    /** Hands over a message of about some bytes. {@code taken} runs once the store has had it, or has no use for it. */
    void deliver(M message, int size, Runnable taken);

    /** Reports a message that cannot be used, likewise. */
    void skip(Throwable why, Runnable taken);
}
