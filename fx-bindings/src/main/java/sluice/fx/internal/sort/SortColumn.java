package sluice.fx.internal.sort;

import java.text.Collator;
import java.util.Comparator;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableColumn.CellDataFeatures;
import javafx.scene.control.TableView;
import javafx.scene.control.cell.PropertyValueFactory;
import javafx.util.Callback;
import org.jspecify.annotations.Nullable;

/**
 * What one column says about order, read once, so that no property of the column is touched off the FX thread.
 *
 * @param collator what JavaFX's default comparator uses for text, or null if the column has a comparator of its own
 */
record SortColumn<V, T>(
        Function<V, @Nullable ObservableValue<T>> cell,
        Comparator<T> comparator,
        @Nullable Collator collator,
        boolean descending) {

    static <V, T> SortColumn<V, T> of(TableView<V> table, TableColumn<V, T> column) {
        Callback<CellDataFeatures<V, T>, ObservableValue<T>> factory = forAnyThread(column.getCellValueFactory());
        return new SortColumn<>(
                row -> factory.call(new CellDataFeatures<>(table, column, row)),
                column.getComparator(),
                column.getComparator() == TableColumn.DEFAULT_COMPARATOR ? Collator.getInstance() : null,
                column.getSortType() == TableColumn.SortType.DESCENDING);
    }

    /** A PropertyValueFactory remembers the class of the last row, without a lock. */
    private static <V, T> Callback<CellDataFeatures<V, T>, ObservableValue<T>> forAnyThread(
            Callback<CellDataFeatures<V, T>, ObservableValue<T>> factory) {
        if (factory instanceof PropertyValueFactory<V, T> byName && byName.getClass() == PropertyValueFactory.class) {
            ThreadLocal<PropertyValueFactory<V, T>> own =
                    ThreadLocal.withInitial(() -> new PropertyValueFactory<>(byName.getProperty()));
            return cell -> own.get().call(cell);
        }
        return factory;
    }

    /** Returns one with a collator of its own, since a collator serves one thread at a time. */
    SortColumn<V, T> copy() {
        return collator == null ? this : new SortColumn<>(cell, comparator, (Collator) collator.clone(), descending);
    }

    @Nullable
    T valueOf(V row) {
        ObservableValue<T> value = cell.apply(row);
        return value == null ? null : value.getValue();
    }

    int compareRows(V a, V b) {
        return compare(valueOf(a), valueOf(b));
    }

    ToIntFunction<V> probe(V row) {
        T value = valueOf(row);
        return other -> compare(value, valueOf(other));
    }

    int compare(@Nullable T a, @Nullable T b) {
        return descending ? ascending(b, a) : ascending(a, b);
    }

    @SuppressWarnings("NullAway") // JavaFX hands empty cells to a column's comparator too.
    private int ascending(@Nullable T a, @Nullable T b) {
        if (collator != null && a instanceof String one && b instanceof String other) {
            return one.equals(other) ? 0 : collator.compare(one, other);
        }
        return comparator.compare(a, b);
    }
}
