package sluice.fx.internal.rows;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import javafx.beans.InvalidationListener;
import javafx.collections.ListChangeListener;
import javafx.collections.ObservableList;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.store.internal.values.Same;

/**
 * The keys of a control whose items the application has wrapped, as a column filter does. Its positions are no longer
 * those of the rows, so they are found again, in O(n), after each change. FX thread only.
 */
final class WrappedRows<K, V> {
    private final ObservableList<V> items;
    private final Function<? super V, ? extends K> keyOf;
    private @Nullable Map<K, Integer> rows;

    private final InvalidationListener first = changed -> rows = null;
    private final ListChangeListener<V> last;

    /** @param changed hears of each change after the control's models */
    WrappedRows(ObservableList<V> items, Function<? super V, ? extends K> keyOf, Runnable changed) {
        this.items = items;
        this.keyOf = keyOf;
        this.last = change -> changed.run();
        items.addListener(first);
        items.addListener(last);
    }

    void release() {
        items.removeListener(first);
        items.removeListener(last);
    }

    @Nullable
    K keyAt(int row) {
        V item = row < 0 || row >= items.size() ? null : items.get(row);
        return item == null ? null : keyOf.apply(item);
    }

    int size() {
        return items.size();
    }

    boolean areAllIn(Entities<K, V> rows) {
        return items.stream()
                .allMatch(item -> item == null
                        || rows.get(keyOf.apply(item))
                                .filter(row -> Same.as(item, row))
                                .isPresent());
    }

    int rowOf(@Nullable Object key) {
        if (rows == null) {
            rows = new HashMap<>();
            for (int row = 0; row < items.size(); row++) {
                rows.put(keyAt(row), row);
            }
        }
        return key == null ? -1 : rows.getOrDefault(key, -1);
    }
}
