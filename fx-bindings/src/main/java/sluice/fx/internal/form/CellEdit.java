package sluice.fx.internal.form;

import java.util.Optional;
import javafx.scene.control.TableView;
import org.jspecify.annotations.Nullable;
import sluice.form.Field;

/**
 * The user's work in one cell of a table, from the first key until they go on. It outlasts the cell's editor, which a
 * table closes as it scrolls or its rows move. FX thread only.
 */
final class CellEdit {
    final Field<?, ?> field;

    /** What Escape goes back to, or null for the record's value. */
    @Nullable
    String earlier;

    private CellEdit(Field<?, ?> field, String earlier) {
        this.field = field;
        this.earlier = earlier;
    }

    static Optional<CellEdit> of(TableView<?> table, Field<?, ?> field) {
        return Optional.ofNullable((CellEdit) table.getProperties().get(CellEdit.class))
                .filter(edit -> edit.field.equals(field));
    }

    static CellEdit begin(TableView<?> table, Field<?, ?> field, String text) {
        CellEdit edit = of(table, field).orElseGet(() -> new CellEdit(field, text));
        table.getProperties().put(CellEdit.class, edit);
        return edit;
    }

    static void end(TableView<?> table) {
        table.getProperties().remove(CellEdit.class);
        table.edit(-1, null);
    }
}
