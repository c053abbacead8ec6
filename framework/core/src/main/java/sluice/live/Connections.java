package sluice.live;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import sluice.async.Network;
import sluice.async.None;
import sluice.async.ServerIds;
import sluice.async.internal.ids.IdTable;
import sluice.async.internal.session.Ownership;
import sluice.async.internal.session.SessionBoundary;
import sluice.live.internal.FeedInfo;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.Lifecycle.Change;
import sluice.store.internal.Lifecycle.Phase;

/** The observed arguments of one feed in one store, and their share in its lifecycle. Store's thread only. */
final class Connections<A, M> implements SessionBoundary.Listener {
    private final Feed<A, M> feed;
    private final Store store;
    private final Map<A, Connection<A, M>> all = new LinkedHashMap<>();

    Connections(Feed<A, M> feed, Store store) {
        this.feed = feed;
        this.store = store;
        Lifecycle lifecycle = Ownership.lifecycleOf(store);
        lifecycle.join(Phase.PARK, () -> each(Connection::hangUp), Change.RESET, Change.CLOSE);
        lifecycle.join(Phase.PARK, () -> each(Connection::endSession), Change.SIGN_OUT);
        lifecycle.join(Phase.RELOAD, () -> each(Connection::resume), Change.RESET);
        lifecycle.join(Phase.RELOAD, () -> each(Connection::connect), Change.SIGN_IN);
        SessionBoundary.of(store).listen(this);
        IdTable.of(store)
                .onCreating(() ->
                        each(connection -> connection.reconnectIfFailedWith(ServerIds.NotCreatedException.class)));
        store.on(Network.Restored.class, restored -> each(Connection::networkRestored));
    }

    @Override
    public void signedInAgain() {
        each(connection -> connection.reconnectIfFailedWith(Throwable.class));
    }

    private void each(Consumer<Connection<A, M>> step) {
        List.copyOf(all.values()).forEach(step);
    }

    Subscription observe(A argument) {
        Connection<A, M> connection = all.computeIfAbsent(argument, unused -> new Connection<>(feed, store, argument));
        if (connection.observers++ == 0) {
            store.service(FeedInfo.ALL).add(connection);
            connection.connect();
        }
        return () -> {
            if (--connection.observers == 0) {
                all.remove(argument);
                store.service(FeedInfo.ALL).remove(connection);
                connection.close();
            }
        };
    }

    void send(A argument, Object message, Reply<None> reply) {
        Connection<A, M> connection = all.get(argument);
        try {
            if (connection == null) {
                throw new IOException("The feed '" + feed + "' is not observed for " + argument);
            }
            connection.send(message);
            reply.succeed(None.NONE);
        } catch (IOException failure) {
            Connection.LOG.log(System.Logger.Level.WARNING, feed + "/send failed: " + failure.getMessage());
            reply.fail(failure);
        }
    }

    void reconnect(A argument) {
        Optional.ofNullable(all.get(argument)).ifPresent(Connection::connect);
    }
}
