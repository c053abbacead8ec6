package sluice.records;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncState;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.query.Pages;
import sluice.query.Query;
import sluice.records.internal.model.SubsetModel;
import sluice.records.internal.sync.SubsetRows;
import sluice.records.internal.sync.SubsetWiring;
import sluice.records.internal.sync.Wiring;
import sluice.store.Command;
import sluice.store.Selector;

/**
 * Rows of a {@link Records} that the server searches, sorts and pages. It keeps their keys for each argument, so they
 * show every edit and push. It is an immutable definition, usable on any thread and with any number of stores.
 *
 * <p>Each setting returns a new one, so use the finished constant everywhere. Arguments are compared by {@code equals}.
 * Functions given here run on any thread, and must be quick and pure.
 *
 * @param <A> the argument
 * @param <K> the key of a row
 * @param <V> a row
 */
public final class Subset<A, K, V> implements Pages.Source<A, K, V> {
    private final Wiring<K, V> table;
    private final SubsetWiring<A, K, V> wiring;

    Subset(Wiring<K, V> table, SubsetModel<A, V> model) {
        this.table = table;
        this.wiring = new SubsetWiring<>(table, model);
    }

    private Subset<A, K, V> with(Consumer<SubsetModel<A, V>> change) {
        return new Subset<>(table, wiring.model.with(change));
    }

    /**
     * Gives the server's rule for which rows belong. Rows then come and go as they are edited or pushed, and the rows
     * at hand answer while the first page loads, or cannot. Without this, the subset is loaded again after each write.
     *
     * <p>The rule may be narrower than the server's: a row that the server lists in spite of it stays.
     */
    public Subset<A, K, V> locally(BiPredicate<? super A, ? super V> matches) {
        return with(it -> it.matches = requireNonNull(matches, "matches"));
    }

    /**
     * Like {@link #locally(BiPredicate)}, with the server's order, by which the rows are then shown. Otherwise new rows
     * come last.
     */
    public Subset<A, K, V> locally(
            BiPredicate<? super A, ? super V> matches, Function<? super A, ? extends Comparator<? super V>> order) {
        return locally(matches).with(it -> it.order = requireNonNull(order, "order"));
    }

    /** Changes when it loads, by the settings of a query: {@code query -> query.staleAfter(...)}. */
    public Subset<A, K, V> loading(UnaryOperator<Query<A, ?>> settings) {
        return with(it -> it.loading = requireNonNull(settings, "settings"));
    }

    @Override
    public EntitySelector<K, V> rows(A argument) {
        return EntitySelector.of(new SubsetRows<>(wiring, argument).rows());
    }

    /** Like {@link #rows(Object)}, for an argument from the state. While that is null there are no rows. */
    public EntitySelector<K, V> rows(Selector<? extends @Nullable A> argument) {
        Selector<Entities<K, V>> none = Selector.constant(table.model.noRows);
        return EntitySelector.of(
                argument.flatMap(now -> now == null ? none : new SubsetRows<A, K, V>(wiring, now).rows()));
    }

    /** Returns a selector of how loading stands, with the keys that the server has listed. It loads nothing. */
    @Override
    public Selector<AsyncState<Pages<K>>> state(A argument) {
        return new SubsetRows<>(wiring, argument).status();
    }

    /** Returns a selector of whether rows may be missing, since the server is out of reach or the load has failed. */
    public Selector<Boolean> isIncomplete(A argument) {
        return new SubsetRows<>(wiring, argument).isIncomplete();
    }

    @Override
    public Command<?> loadMore(A argument) {
        return Pages.loadMore(wiring.query, argument);
    }

    @Override
    public String toString() {
        return wiring.query.name();
    }
}
