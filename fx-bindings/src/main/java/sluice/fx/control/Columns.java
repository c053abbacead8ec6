package sluice.fx.control;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TreeTableColumn;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.rows.CellValues;

/**
 * Columns whose cells are a function of the row. The function must depend on the row alone. To keep an edit, dispatch
 * from the column's {@code onEditCommit}, which also hears of a click in a {@code CheckBoxTableCell}. FX thread only.
 */
public final class Columns {
    private Columns() {}

    /** Returns a new column of a table. */
    public static <V, T extends @Nullable Object> TableColumn<V, T> of(
            String title, Function<? super V, ? extends T> value) {
        return show(new TableColumn<>(title), value);
    }

    /** Makes a table's column, as one from FXML, show a function of the row, and returns it. */
    public static <V, T extends @Nullable Object> TableColumn<V, T> show(
            TableColumn<V, T> column, Function<? super V, ? extends T> value) {
        requireNonNull(value, "value");
        column.setCellValueFactory(new CellValues<V, T>(value));
        return column;
    }

    /** Makes a tree table's column show a function of the row, and returns it. */
    public static <V, T extends @Nullable Object> TreeTableColumn<V, T> show(
            TreeTableColumn<V, T> column, Function<? super V, ? extends T> value) {
        requireNonNull(value, "value");
        column.setCellValueFactory(new CellValues<V, T>(value)::inTree);
        return column;
    }
}
