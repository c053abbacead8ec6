package sluice.fx.internal.rows;

import java.util.function.Consumer;
import java.util.function.Function;
import javafx.application.Platform;
import javafx.beans.InvalidationListener;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.event.Event;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TablePosition;
import javafx.scene.control.TableView;
import javafx.scene.control.TreeTableColumn;
import javafx.scene.control.TreeTablePosition;
import javafx.scene.control.TreeTableView;
import javafx.util.Callback;
import org.jspecify.annotations.Nullable;

/** The cell values of a column, as a function of the row. A worker that sorts may ask for them too. */
public final class CellValues<V, T extends @Nullable Object>
        implements Callback<TableColumn.CellDataFeatures<V, T>, ObservableValue<T>> {
    final Function<? super V, ? extends T> ofRow;
    /** So that a null among them clears the tick that its cell showed for another row. */
    private boolean hasBooleans;

    public CellValues(Function<? super V, ? extends T> ofRow) {
        this.ofRow = ofRow;
    }

    @Override
    public ObservableValue<T> call(TableColumn.CellDataFeatures<V, T> cell) {
        T value = ofRow.apply(cell.getValue());
        return isTick(value) ? tick(value, now -> commit(cell, now)) : new SimpleObjectProperty<>(value);
    }

    public ObservableValue<T> inTree(TreeTableColumn.CellDataFeatures<V, T> cell) {
        ObservableValue<T> value = cell.getValue().valueProperty().map(ofRow);
        T first = value.getValue();
        return isTick(first) ? tick(first, now -> commit(cell, now)) : value;
    }

    private boolean isTick(@Nullable Object value) {
        if (value != null) {
            hasBooleans = value instanceof Boolean;
        }
        return value instanceof Boolean || (value == null && hasBooleans);
    }

    @SuppressWarnings("unchecked") // T is Boolean.
    private ObservableValue<T> tick(T value, Consumer<T> commit) {
        return (ObservableValue<T>) (Object) new Tick((Boolean) value, (Consumer<Boolean>) commit);
    }

    private void commit(TableColumn.CellDataFeatures<V, T> cell, T value) {
        TableView<V> table = cell.getTableView();
        TableColumn<V, T> column = cell.getTableColumn();
        int row = table.getItems().indexOf(cell.getValue());
        if (row >= 0) {
            Event.fireEvent(
                    column,
                    new TableColumn.CellEditEvent<>(
                            table, new TablePosition<>(table, row, column), TableColumn.editCommitEvent(), value));
        }
    }

    private void commit(TreeTableColumn.CellDataFeatures<V, T> cell, T value) {
        TreeTableView<V> table = cell.getTreeTableView();
        TreeTableColumn<V, T> column = cell.getTreeTableColumn();
        int row = table.getRow(cell.getValue());
        if (row >= 0) {
            Event.fireEvent(
                    column,
                    new TreeTableColumn.CellEditEvent<>(
                            table,
                            new TreeTablePosition<>(table, row, column),
                            TreeTableColumn.editCommitEvent(),
                            value));
        }
    }

    /**
     * What a check box cell needs. Such a cell starts no edit, but sets this. So this tells the column of a commit, and
     * takes its own value back: a new one comes with a new row.
     */
    private static final class Tick extends SimpleBooleanProperty {
        private final @Nullable Boolean ofRow;
        private final Consumer<Boolean> commit;
        private boolean isInCell;

        Tick(@Nullable Boolean ofRow, Consumer<Boolean> commit) {
            super(Boolean.TRUE.equals(ofRow));
            this.ofRow = ofRow;
            this.commit = commit;
        }

        @Override
        @SuppressWarnings("NullAway") // JavaFX's properties carry no nullness.
        public Boolean getValue() {
            return ofRow;
        }

        @Override
        public void addListener(InvalidationListener listener) {
            isInCell = true;
            super.addListener(listener);
        }

        /** A column's own commit handler sets a new one, which no cell has. */
        @Override
        public void set(boolean ticked) {
            if (isInCell && ticked != get()) {
                super.set(ticked);
                Platform.runLater(() -> super.set(Boolean.TRUE.equals(ofRow)));
                commit.accept(ticked);
            }
        }

        @Override
        public void setValue(@Nullable Boolean ticked) {
            set(Boolean.TRUE.equals(ticked));
        }
    }
}
