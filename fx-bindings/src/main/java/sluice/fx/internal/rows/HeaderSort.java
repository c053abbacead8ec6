package sluice.fx.internal.rows;

import java.util.Comparator;
import java.util.Optional;
import java.util.function.Consumer;
import javafx.scene.control.TableView;
import javafx.util.Callback;
import sluice.collection.EntitySelector;
import sluice.collection.internal.sort.BulkOrder;
import sluice.collection.internal.sort.ColumnOrder;
import sluice.fx.internal.scope.Ties;
import sluice.store.internal.Variable;

/** The sort policy of a bound table, which sorts the view and not the state. FX thread only. */
public final class HeaderSort<K, V> implements Callback<TableView<V>, Boolean> {
    private final Ties ties;
    private final Consumer<Optional<ColumnOrder<V>>> sortBy;

    /** Sorting the pages that happen to be loaded would mislead, so a click on a header is refused. */
    public static void refuse(TableView<?> table) {
        if (isReplaceable(table)) {
            table.setSortPolicy(unsorted -> unsorted.getSortOrder().isEmpty());
        }
    }

    private static boolean isReplaceable(TableView<?> table) {
        Object policy = table.getSortPolicy();
        return policy == TableView.DEFAULT_SORT_POLICY || policy instanceof HeaderSort;
    }

    /** Shows the rows in a table. One with a sort policy of its own keeps that, and gets them in their own order. */
    public static <K, V> void show(TableView<V> table, Items<K, V> items, EntitySelector<K, V> rows) {
        if (isReplaceable(table)) {
            HeaderSort<K, V> sort = new HeaderSort<>(items.ties, rows, items.source);
            items.install();
            table.setSortPolicy(sort);
        } else {
            items.source.follow(rows);
            items.install();
        }
    }

    private HeaderSort(Ties ties, EntitySelector<K, V> rows, RowSource<K, V> source) {
        this.ties = ties;
        if (Keyed.isInBackground(rows)) {
            // One selector for all orders, so that it can keep its last result from one to the next.
            Variable<Comparator<V>> order = Variable.of(ties.store, BulkOrder.none());
            source.follow(rows.sortedBy(order.selector()));
            sortBy = columns -> order.set(columns.isPresent() ? columns.get() : BulkOrder.none());
        } else {
            source.follow(rows);
            sortBy = columns ->
                    source.follow(columns.map(order -> rows.sortedBy(order)).orElse(rows));
        }
    }

    /** Shows the rows in their own order from now on. */
    void stop() {
        sortBy.accept(Optional.empty());
    }

    /** Throws nothing, since that would leave the table's selection model in the middle of a change. */
    @Override
    public Boolean call(TableView<V> table) {
        try {
            if (!ties.isClosed()) {
                sortBy.accept(TableOrder.of(table));
            }
            return true;
        } catch (RuntimeException failure) {
            ties.store.report(new IllegalStateException("Sorting a table by its columns threw: " + failure, failure));
            return false;
        }
    }
}
