package sluice.fx.internal.rows;

import java.text.Collator;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableColumn.CellDataFeatures;
import javafx.scene.control.TableView;
import javafx.scene.control.cell.PropertyValueFactory;
import javafx.util.Callback;
import sluice.collection.internal.sort.ColumnOrder;
import sluice.collection.internal.sort.SortColumn;

/**
 * Reads a table's sort order at one moment, so that no property of a column is touched off the FX thread. The table's
 * own comparator changes with its columns, while rows that were sorted by it are still in use.
 */
final class TableOrder {
    private TableOrder() {}

    /** Returns the order that the table has now, if any. FX thread only. */
    static <V> Optional<ColumnOrder<V>> of(TableView<V> table) {
        List<SortColumn<V, ?>> columns = new ArrayList<>();
        for (TableColumn<V, ?> column : table.getSortOrder()) {
            if (column.isSortable()
                    && column.getSortType() != null
                    && column.getComparator() != null
                    && column.getCellValueFactory() != null) {
                columns.add(read(table, column));
            }
        }
        return columns.isEmpty() ? Optional.empty() : Optional.of(new ColumnOrder<>(columns));
    }

    private static <V, T> SortColumn<V, T> read(TableView<V> table, TableColumn<V, T> column) {
        Callback<CellDataFeatures<V, T>, ObservableValue<T>> factory = forAnyThread(column.getCellValueFactory());
        return new SortColumn<V, T>(
                factory instanceof CellValues<V, T> values
                        ? row -> values.ofRow.apply(row)
                        : row -> {
                            ObservableValue<T> cell = factory.call(new CellDataFeatures<>(table, column, row));
                            return cell == null ? null : cell.getValue();
                        },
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
}
