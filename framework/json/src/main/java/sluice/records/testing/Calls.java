package sluice.records.testing;

import java.net.ConnectException;
import java.util.List;
import java.util.Optional;
import sluice.async.AsyncContext;
import sluice.async.RetryHint;
import sluice.async.Worker;
import sluice.query.Page;
import sluice.records.Backend;
import sluice.records.Changes;
import sluice.records.internal.model.SubsetModel;
import sluice.records.internal.sync.Remote;

/** A table's calls, on their way through a client to its server. */
record Calls<K, V>(TestServer<K, V> server, TestClient<K, V> client) implements Remote<K, V>, Backend<K, V> {
    /** A call that has not left. */
    static final class Outage extends ConnectException implements RetryHint {
        private static final long serialVersionUID = 1;

        Outage() {
            super("The test has cut the connection");
        }

        @Override
        public boolean isRetryable() {
            return true;
        }

        @Override
        public boolean isRefusal() {
            return false;
        }

        @Override
        public boolean isUnreachable() {
            return true;
        }
    }

    @Override
    public Backend<K, V> backend() {
        return this;
    }

    @Override
    public Worker<Optional<String>, Changes<K, V>> changes() {
        return (cursor, context) -> client.call(
                cursor.map(since -> "changes since " + since).orElse("changes"),
                context,
                () -> server.changesSince(cursor));
    }

    @Override
    public <A> Worker<Page.Request<A>, Page<V>> pagesOf(SubsetModel<A, V> subset) {
        return (request, context) -> client.call(
                subset.name + " " + request.argument() + " page " + request.number(),
                context,
                () -> server.page(subset, request));
    }

    @Override
    public List<V> list(AsyncContext context) throws Exception {
        return client.call("list", context, server::rows);
    }

    @Override
    public Optional<V> read(K key, AsyncContext context) throws Exception {
        return client.call("read " + key, context, () -> server.read(key));
    }

    @Override
    public Optional<V> insert(V row, AsyncContext context) throws Exception {
        return client.call("insert", context, () -> server.once(context, () -> Optional.of(server.insert(row))));
    }

    @Override
    public Optional<V> update(K key, V before, V after, AsyncContext context) throws Exception {
        return client.call(
                "update " + key,
                context,
                () -> server.once(context, () -> Optional.of(server.write(key, before, after))));
    }

    @Override
    public void delete(K key, V before, AsyncContext context) throws Exception {
        client.call(
                "delete " + key,
                context,
                () -> server.once(context, () -> {
                    server.unchanged(key, before);
                    server.delete(key);
                    return Optional.empty();
                }));
    }
}
