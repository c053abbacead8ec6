package sluice.records.internal.model;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.async.Worker;
import sluice.query.Page;
import sluice.query.Query;
import sluice.records.Subset;
import sluice.store.internal.Checks;
import sluice.store.internal.Settings;

/** What a {@link Subset} stands for. Any thread. */
public final class SubsetModel<A, V> extends Settings<SubsetModel<A, V>> {
    public final String name;
    public final Worker<Page.Request<A>, Page<V>> worker;
    public @Nullable BiPredicate<? super A, ? super V> matches;
    public @Nullable Function<? super A, ? extends Comparator<? super V>> order;
    public UnaryOperator<Query<A, ?>> loading = UnaryOperator.identity();

    public SubsetModel(String name, Worker<Page.Request<A>, Page<V>> worker) {
        this.name = Checks.named(name);
        this.worker = requireNonNull(worker, "worker");
    }
}
