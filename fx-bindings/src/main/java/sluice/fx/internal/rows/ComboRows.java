package sluice.fx.internal.rows;

import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import javafx.beans.Observable;
import javafx.event.ActionEvent;
import javafx.scene.control.ComboBox;
import javafx.scene.control.TextField;
import sluice.store.Subscription;

public record ComboRows<V>(ComboBox<V> control) implements RowControl {
    @Override
    public List<Integer> selected() {
        int row = control.getItems().indexOf(control.getValue());
        return row < 0 ? List.of() : List.of(row);
    }

    @Override
    public boolean isDisturbedBy(int row) {
        return control.isEditable() || selected().contains(row);
    }

    @Override
    public Observable selection() {
        return control.valueProperty();
    }

    @Override
    public Runnable rememberSelection(IntUnaryOperator newRow, Update<?, ?> update) {
        List<Integer> selected = selected();
        V value = control.getValue();
        TextField editor = control.isEditable() ? control.getEditor() : null;
        String typed = editor == null
                        || control.getConverter() == null
                        || Objects.equals(
                                editor.getText(), control.getConverter().toString(value))
                ? null
                : editor.getText();
        int anchor = editor == null ? 0 : editor.getAnchor();
        int caret = editor == null ? 0 : editor.getCaretPosition();
        return () -> {
            if (selected.isEmpty()) {
                control.setValue(value); // A value that is no row is not the list's to change.
            } else {
                select(RowControl.moved(selected, newRow));
            }
            if (editor != null && typed != null) {
                editor.setText(typed);
                editor.selectRange(anchor, caret);
            }
        };
    }

    @Override
    public void select(List<Integer> rows) {
        if (rows.isEmpty()) {
            control.getSelectionModel().clearSelection();
            control.setValue(null);
        } else {
            control.getSelectionModel().select(rows.get(0).intValue());
            control.setValue(control.getItems().get(rows.get(0)));
        }
    }

    @Override
    public int editingRow() {
        return -1;
    }

    @Override
    public IntConsumer rememberEdit() {
        return row -> {};
    }

    @Override
    public Subscription mute() {
        return RowControl.consuming(control, ActionEvent.ACTION);
    }
}
