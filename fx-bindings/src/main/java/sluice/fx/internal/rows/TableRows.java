package sluice.fx.internal.rows;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import javafx.beans.Observable;
import javafx.event.EventHandler;
import javafx.scene.control.FocusModel;
import javafx.scene.control.MultipleSelectionModel;
import javafx.scene.control.SortEvent;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TablePosition;
import javafx.scene.control.TableView;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.insides.Inside;
import sluice.store.Subscription;

/** The rows of a table. FX thread only. */
public final class TableRows<V> extends FlowRows<V, TableView<V>> {
    private record Place<V>(int row, @Nullable TableColumn<V, ?> column) {}

    public TableRows(TableView<V> control) {
        super(control, control.itemsProperty(), Inside.TABLE_MODELS);
    }

    /** A table forgets its sort order with its items, and would tell its sort policy so. */
    @Override
    public void setItems(KeyedList<?, V> items) {
        List<TableColumn<V, ?>> order = List.copyOf(control.getSortOrder());
        Subscription unsorted = RowControl.consuming(control, SortEvent.ANY);
        try {
            super.setItems(items);
            control.getSortOrder().setAll(order);
        } finally {
            unsorted.close();
        }
    }

    @Override
    @Nullable
    MultipleSelectionModel<V> selectionModel() {
        return control.getSelectionModel();
    }

    @Override
    @Nullable
    FocusModel<V> focusModel() {
        return control.getFocusModel();
    }

    @Override
    IntConsumer rememberFocus(FocusModel<V> model) {
        TableColumn<V, ?> column = place(control.getFocusModel().getFocusedCell()).column;
        return row -> {
            if (!isFocused(row) || place(control.getFocusModel().getFocusedCell()).column != column) {
                control.getFocusModel().focus(row, column);
            }
        };
    }

    @Override
    public Observable selection() {
        return control.getSelectionModel().getSelectedCells();
    }

    @Override
    Consumer<Selected> rememberSelection(Update<?, V> update, boolean disturbed) {
        return control.getSelectionModel() != null
                        && control.getSelectionModel().isCellSelectionEnabled()
                ? new CellSelection<>(control, selected(), update, disturbed)
                : super.rememberSelection(update, disturbed);
    }

    @SuppressWarnings("unchecked") // JavaFX hands out this table's positions without their type.
    private Place<V> place(@Nullable TablePosition<?, ?> position) {
        return position == null
                ? new Place<>(-1, null)
                : new Place<>(position.getRow(), (TableColumn<V, ?>) position.getTableColumn());
    }

    @Override
    public int editingRow() {
        return control.getEditingCell() == null ? -1 : control.getEditingCell().getRow();
    }

    @Override
    public IntConsumer rememberEdit() {
        TableColumn<V, ?> column = place(control.getEditingCell()).column;
        return row -> control.edit(row, row < 0 ? null : column);
    }

    @Override
    public Subscription mute() {
        TableColumn<V, ?> column = place(control.getEditingCell()).column;
        return column == null ? () -> {} : mute(column);
    }

    /** Says that a column's cells follow the state by themselves. A refresh would replace all controls in the table. */
    public static void needsNoRefresh(TableColumn<?, ?> column) {
        column.getProperties().put(TableRows.class, true);
    }

    @Override
    public void refreshAfterEdits(BooleanSupplier interrupted) {
        AfterEdits.refresh(
                control.editingCellProperty(),
                () -> editingRow() >= 0,
                cell -> {
                    TableColumn<V, ?> edited = place(cell).column;
                    return !interrupted.getAsBoolean()
                            && (edited == null || !edited.getProperties().containsKey(TableRows.class));
                },
                control::refresh);
    }

    /** A column has no event filters. */
    private static <V, T> Subscription mute(TableColumn<V, T> column) {
        EventHandler<TableColumn.CellEditEvent<V, T>> onStart = column.getOnEditStart();
        EventHandler<TableColumn.CellEditEvent<V, T>> onCancel = column.getOnEditCancel();
        column.setOnEditStart(null);
        column.setOnEditCancel(null);
        return () -> {
            column.setOnEditStart(onStart);
            column.setOnEditCancel(onCancel);
        };
    }
}
