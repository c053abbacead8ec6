package sluice.testing;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import sluice.async.None;
import sluice.live.Feed;
import sluice.live.internal.Connector;
import sluice.live.internal.Line;

/**
 * Stands in for a feed's source, from {@link TestStore#hold(Feed)}. Each connection opens at once. Use it on the test's
 * thread; its methods settle the store.
 *
 * @param <A> the argument
 * @param <M> a message
 */
public final class ManualFeed<A, M> {
    private record Open<M>(Line<M> line, CompletableFuture<None> over) {}

    private final String name;
    private final Runnable settle;
    private final Map<A, Open<M>> open = new ConcurrentHashMap<>();
    private final List<Object> sent = new CopyOnWriteArrayList<>();

    ManualFeed(String name, Runnable settle) {
        this.name = name;
        this.settle = settle;
    }

    Feed.Source<A, M> source() {
        return (Connector<A, M>) (argument, line, context) -> {
            Open<M> connection = new Open<>(line, new CompletableFuture<>());
            open.put(argument, connection);
            context.onCancel(() -> open.remove(argument, connection));
            line.opened(sent::add);
            return connection.over;
        };
    }

    /** Returns whether an argument is connected. */
    public boolean isConnected(A argument) {
        settle.run();
        return open.containsKey(argument);
    }

    /**
     * Delivers a message.
     *
     * @throws AssertionError unless the argument is connected
     */
    public void push(A argument, M message) {
        connection(argument).line.deliver(requireNonNull(message, "message"), 0, () -> {});
        settle.run();
    }

    /**
     * Drops the connection, as a network does. It comes back when the clock has passed the feed's retry.
     *
     * @throws AssertionError unless the argument is connected
     */
    public void drop(A argument) {
        Open<M> connection = connection(argument);
        open.remove(argument);
        connection.over.completeExceptionally(new IOException("The test has dropped the connection"));
        settle.run();
    }

    /** Returns what {@link Feed#send} has sent. */
    public List<Object> sent() {
        settle.run();
        return List.copyOf(sent);
    }

    private Open<M> connection(A argument) {
        settle.run();
        Open<M> connection = open.get(argument);
        if (connection == null) {
            throw new AssertionError(
                    "The feed '" + name + "' is not connected for " + argument + ", but for " + open.keySet());
        }
        return connection;
    }
}
