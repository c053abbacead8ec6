package sluice.fx.internal.form;

import java.util.Objects;
import java.util.Optional;
import javafx.scene.Node;
import javafx.scene.control.ContentDisplay;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import org.jspecify.annotations.Nullable;
import sluice.form.Field;
import sluice.form.FieldRows;
import sluice.form.Notation;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.store.Selector;

/**
 * A cell whose editor is bound like any text field, so that each key goes to the draft and no way of leaving it loses
 * one. FX thread only.
 */
@SuppressWarnings("NullAway") // JavaFX's properties carry no nullness.
final class TypedCell<R, K, L, V> extends RowCell<R, K> {
    private final FieldRows<R, K, L> rows;
    private final Field<L, V> cell;
    private final @Nullable Notation<V> notation;
    private @Nullable Ties editing;

    TypedCell(FormTies<R> form, FieldRows<R, K, L> rows, Field<L, V> cell, @Nullable Notation<V> notation) {
        super(form, rows);
        this.rows = rows;
        this.cell = cell;
        this.notation = notation;
    }

    @Override
    void bind(FormTies<R> own, K key) {
        Field<R, V> field = rows.at(key, cell);
        mark(own, field, key);
        follow(
                own.ties,
                own.select(
                        open -> notation == null
                                ? open.value(field).map(text -> Objects.toString(text, ""))
                                : open.text(field, notation),
                        ""),
                this::setText);
        if (isEditing()) {
            openEditor(own);
        }
    }

    @Override
    public void startEdit() {
        boolean wasEditing = isEditing();
        super.startEdit();
        if (isEditing() && !wasEditing && row != null) {
            openEditor(row);
        }
    }

    @SuppressWarnings("unchecked") // Only a text has no notation.
    private void openEditor(FormTies<R> own) {
        Field<R, V> field = rows.at(getItem(), cell);
        TextField editor = new TextField();
        editor.setStyle("-fx-padding: 0 2;"); // The row keeps its height.
        Ties ties = own.ties.newChild();
        editing = ties;
        FieldControls<R> controls = new FieldControls<>(new FormTies<>(own, ties, rows.row(getItem())));
        if (notation == null) {
            controls.text(editor, (Field<R, String>) field);
        } else {
            controls.text(editor, field, notation);
        }
        boolean goesOn = CellEdit.of(getTableView(), field).isPresent();
        CellEdit edit = CellEdit.begin(getTableView(), field, editor.getText());
        // A submit, a discard or a sign-out leaves nothing to go back to.
        Selector<Boolean> isDirty = own.select(open -> open.isDirty(field), false);
        follow(ties, isDirty, dirty -> edit.earlier = dirty ? edit.earlier : null);
        ties.add(Tie.filtering(editor, KeyEvent.KEY_PRESSED, key -> {
            if (key.getCode() == KeyCode.ESCAPE) {
                key.consume();
                if (edit.earlier != null) {
                    editor.setText(edit.earlier);
                } else if (ties.store.get(isDirty)) {
                    ties.dispatchQuietly(own.action(open -> open.takeTheirs(field)));
                }
                CellEdit.end(getTableView());
            }
        }));
        ties.add(Tie.listening(editor.focusedProperty(), () -> {
            Node owner = getScene() == null ? editor : getScene().getFocusOwner();
            if (owner != editor) {
                cancelEdit(); // This takes the focus from any control in the table.
                Optional.ofNullable(owner).ifPresent(Node::requestFocus);
            }
        }));
        ties.onClose(() -> {
            editing = null;
            giveUpFocus();
            setGraphic(null);
            setContentDisplay(ContentDisplay.TEXT_ONLY);
            ties.dispatchQuietly(own.action(open -> open.leave(field)));
        });
        setGraphic(editor);
        setContentDisplay(ContentDisplay.GRAPHIC_ONLY);
        applyCss(); // Keys need its skin, which moves the caret only once it has a size.
        layout();
        editor.requestFocus();
        editor.selectRange(goesOn ? editor.getLength() : 0, editor.getLength());
    }

    @Override
    public void cancelEdit() {
        super.cancelEdit();
        if (editing != null) {
            editing.close();
        }
    }
}
