package sluice.live.internal;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One connection's way into the store. Any thread; no method waits.
 *
 * @param <M> a message
 */
public interface Line<M> {
    /** Returns the id of the last message that an earlier connection delivered. */
    Optional<String> lastId();

    /** Returns how long a connection may be silent. */
    Duration patience();

    /** Gives a sign of life. From the first on, a connection that gives none for too long is taken for dead. */
    void alive();

    /**
     * Says that messages will come. {@code sender} sends one on the store's thread, and is null if there is no sending.
     */
    void opened(@Nullable Consumer<Object> sender);

    /** Hands over a message. {@code taken} runs once the store has had it, or has no use for it. */
    void deliver(M message, @Nullable String id, Runnable taken);

    /** Reports a message that cannot be used, likewise. */
    void skip(Throwable why, Runnable taken);
}
