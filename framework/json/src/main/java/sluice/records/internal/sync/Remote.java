package sluice.records.internal.sync;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import sluice.async.Worker;
import sluice.query.Page;
import sluice.records.Backend;
import sluice.records.Changes;
import sluice.records.internal.model.Model;
import sluice.records.internal.model.SubsetModel;

/** All that a table asks of its server, so that a test can take its place. Any thread. */
public interface Remote<K, V> {
    Backend<? super K, V> backend();

    Worker<Optional<String>, Changes<K, V>> changes();

    <A> Worker<Page.Request<A>, Page<V>> pagesOf(SubsetModel<A, V> subset);

    static <K, V> Remote<K, V> declaredBy(Model<K, V> model) {
        return new Remote<>() {
            @Override
            public Backend<? super K, V> backend() {
                return model.backend;
            }

            @Override
            public Worker<Optional<String>, Changes<K, V>> changes() {
                return requireNonNull(model.changes);
            }

            @Override
            public <A> Worker<Page.Request<A>, Page<V>> pagesOf(SubsetModel<A, V> subset) {
                return subset.worker;
            }
        };
    }
}
