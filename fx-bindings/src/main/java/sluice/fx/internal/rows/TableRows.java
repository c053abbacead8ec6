package sluice.fx.internal.rows;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import javafx.application.Platform;
import javafx.beans.Observable;
import javafx.event.EventHandler;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TablePosition;
import javafx.scene.control.TableView;
import org.jspecify.annotations.Nullable;
import sluice.store.Subscription;

public record TableRows<V>(TableView<V> control) implements RowControl {
    private record Place<V>(int row, @Nullable TableColumn<V, ?> column) {}

    @Override
    public List<Integer> selected() {
        return control.getSelectionModel() == null ? List.of() : RowControl.leadingLast(control.getSelectionModel());
    }

    @Override
    public boolean isDisturbedBy(int row) {
        return true; // Whichever row is replaced, a table keeps only its leading selected row.
    }

    @Override
    public Observable selection() {
        return control.getSelectionModel().getSelectedCells();
    }

    @Override
    public Runnable rememberSelection(IntUnaryOperator newRow, Update<?, ?> update) {
        boolean byCell = control.getSelectionModel() != null
                && control.getSelectionModel().isCellSelectionEnabled();
        List<Integer> rows = byCell ? List.of() : selected();
        List<Place<V>> cells = byCell ? selectedCells() : List.of();
        Place<V> focused = place(
                control.getFocusModel() == null ? null : control.getFocusModel().getFocusedCell());
        int lastSelected = selected().stream().max(Integer::compare).orElse(-1);
        // When a table shifts several selected rows, its cells and its indices go out of step.
        if ((rows.size() + cells.size() > 1 && update.firstShifted() <= lastSelected)
                || RowControl.isCheaperToReselect(lastSelected, update)) {
            control.getSelectionModel().clearSelection();
        }
        return () -> {
            if (byCell) {
                selectCells(cells.stream()
                        .map(cell -> new Place<>(newRow.applyAsInt(cell.row), cell.column))
                        .filter(cell -> cell.row >= 0)
                        .toList());
            } else {
                select(RowControl.moved(rows, newRow));
            }
            if (focused.row >= 0) {
                control.getFocusModel()
                        .focus(
                                RowControl.focusAfter(
                                        focused.row, newRow, control.getItems().size()),
                                focused.column);
            }
        };
    }

    private List<Place<V>> selectedCells() {
        List<Place<V>> cells = new ArrayList<>();
        for (TablePosition<?, ?> position : control.getSelectionModel().getSelectedCells()) {
            cells.add(place(position));
        }
        return cells;
    }

    private void selectCells(List<Place<V>> cells) {
        if (!cells.equals(selectedCells())) {
            control.getSelectionModel().clearSelection();
            cells.forEach(cell -> control.getSelectionModel().select(cell.row, cell.column));
        }
    }

    @SuppressWarnings("unchecked") // JavaFX hands out this table's positions without their type.
    private Place<V> place(@Nullable TablePosition<?, ?> position) {
        return position == null
                ? new Place<>(-1, null)
                : new Place<>(position.getRow(), (TableColumn<V, ?>) position.getTableColumn());
    }

    @Override
    public void select(List<Integer> rows) {
        if (control.getSelectionModel() != null) {
            RowControl.select(control.getSelectionModel(), control.getItems(), rows);
        }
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

    /** A table cell shows the text that was committed, whatever the state has made of it, until it is refreshed. */
    public void refreshAfterEdits(BooleanSupplier interrupted) {
        control.editingCellProperty().addListener((cell, before, after) -> {
            if (editingRow() < 0 && !interrupted.getAsBoolean()) {
                Platform.runLater(() -> {
                    if (editingRow() < 0) {
                        control.refresh();
                    }
                });
            }
        });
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
