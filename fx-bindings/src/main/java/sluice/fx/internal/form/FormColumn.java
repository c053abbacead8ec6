package sluice.fx.internal.form;

import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.Node;
import javafx.scene.control.TableColumn;
import org.jspecify.annotations.Nullable;
import sluice.form.Field;
import sluice.form.FieldRows;
import sluice.form.Notation;
import sluice.fx.internal.rows.TableRows;

/** What a column of a draft's table shows: a field that is typed, or a node of the application's. FX thread only. */
@SuppressWarnings("NullAway") // JavaFX's properties carry no nullness.
public final class FormColumn<R, K> {
    /** The field of a row, for a column that is typed. */
    final @Nullable Function<K, Field<R, ?>> field;

    /** Whether Tab stops in it. */
    boolean takesInput;

    private FormColumn(@Nullable Function<K, Field<R, ?>> field) {
        this.field = field;
        this.takesInput = field != null;
    }

    @SuppressWarnings("unchecked") // A table shows one form.
    static <R, K> @Nullable FormColumn<R, K> of(@Nullable TableColumn<K, ?> column) {
        return column == null ? null : (FormColumn<R, K>) column.getProperties().get(FormColumn.class);
    }

    /** Makes a column edit a field, which without a notation is a text. */
    public static <R, K, L, V> void typed(
            FormTies<R> form,
            TableColumn<K, ?> column,
            FieldRows<R, K, L> rows,
            Field<L, V> cell,
            @Nullable Notation<V> notation) {
        form.requireOwn(rows);
        new FormColumn<R, K>(key -> rows.at(key, cell))
                .install(column, () -> new TypedCell<>(form, rows, cell, notation));
    }

    public static <R, K> void made(
            FormTies<R> form,
            TableColumn<K, ?> column,
            FieldRows<R, K, ?> rows,
            BiFunction<FormTies<R>, K, ? extends Node> make) {
        form.requireOwn(rows);
        FormColumn<R, K> own = new FormColumn<>(null);
        own.install(column, () -> new RowCell<R, K>(form, rows) {
            @Override
            void bind(FormTies<R> row, K key) {
                mark(row, rows.row(key), key);
                setGraphic(make.apply(row, key));
                own.takesInput = getGraphic() != null && getGraphic().isFocusTraversable();
            }
        });
        column.setEditable(false);
    }

    @SuppressWarnings("unchecked") // Its cells are its own, and get the row's key.
    private void install(TableColumn<K, ?> given, Supplier<RowCell<R, K>> cells) {
        TableColumn<K, K> column = (TableColumn<K, K>) given;
        column.getProperties().put(FormColumn.class, this);
        TableRows.needsNoRefresh(column);
        column.setSortable(false);
        column.setCellValueFactory(row -> new SimpleObjectProperty<>(row.getValue()));
        column.setCellFactory(unused -> cells.get());
    }
}
