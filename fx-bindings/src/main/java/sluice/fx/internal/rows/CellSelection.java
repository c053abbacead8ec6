package sluice.fx.internal.rows;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TablePosition;
import javafx.scene.control.TableView;
import org.jspecify.annotations.Nullable;

/** The selected cells of a table, carried across one update. FX thread only. */
final class CellSelection<V> implements Consumer<Selected> {
    private record Place<V>(int row, @Nullable TableColumn<V, ?> column) {}

    private final TableView.TableViewSelectionModel<V> model;
    private final List<V> items;
    private final BitSet rowsWithCells;
    private final int leading;
    /** Null while no selected cell has had to move, and so none has been read. */
    private final @Nullable List<Place<V>> cells;

    CellSelection(TableView<V> table, Selected before, Update<?, V> update, boolean disturbed) {
        this.model = table.getSelectionModel();
        this.items = table.getItems();
        this.leading = update.newRow(before.leading());
        if (!disturbed && update.firstShifted() >= before.rows().length()) {
            cells = null;
            rowsWithCells = before.rows();
            return;
        }
        cells = selectedCells().stream()
                .map(cell -> new Place<>(update.newRow(cell.row), cell.column))
                .filter(cell -> cell.row >= 0)
                .toList();
        rowsWithCells = new BitSet();
        cells.forEach(cell -> rowsWithCells.set(cell.row));
    }

    @SuppressWarnings("unchecked") // JavaFX hands out this table's positions without their type.
    private List<Place<V>> selectedCells() {
        List<Place<V>> places = new ArrayList<>();
        for (TablePosition<?, ?> position : model.getSelectedCells()) {
            places.add(new Place<>(position.getRow(), (TableColumn<V, ?>) position.getTableColumn()));
        }
        return places;
    }

    @Override
    public void accept(Selected wanted) {
        if (cells != null && !Set.copyOf(cells).equals(Set.copyOf(selectedCells()))) {
            model.clearSelection();
            cells.stream()
                    .collect(Collectors.groupingBy(cell -> Optional.ofNullable(cell.column)))
                    .forEach((column, its) -> selectRuns(column.orElse(null), its));
        }
        if (leading >= 0 && (model.getSelectedIndex() != leading || model.getSelectedItem() != items.get(leading))) {
            selectedCells().stream()
                    .filter(cell -> cell.row == leading)
                    .findFirst()
                    .ifPresent(cell -> model.select(cell.row, cell.column));
        }
        if (wanted.rows() != rowsWithCells) {
            wanted.rows().stream().filter(row -> !rowsWithCells.get(row)).forEach(model::select);
        }
    }

    /** Each call costs the size of the selection. */
    private void selectRuns(@Nullable TableColumn<V, ?> column, List<Place<V>> places) {
        BitSet rows = new BitSet();
        places.forEach(cell -> rows.set(cell.row));
        for (int start = rows.nextSetBit(0); start >= 0; start = rows.nextSetBit(rows.nextClearBit(start))) {
            int last = rows.nextClearBit(start) - 1;
            if (last == start || column == null) {
                IntStream.rangeClosed(start, last).forEach(row -> model.select(row, column));
            } else {
                model.selectRange(start, column, last, column);
            }
        }
    }
}
