package sluice.fx;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import javafx.beans.Observable;
import javafx.event.ActionEvent;
import javafx.scene.control.ComboBox;
import sluice.store.Subscription;

record ComboRows<V>(ComboBox<V> control) implements RowControl {
    @Override
    public List<Integer> selected() {
        int row = control.getItems().indexOf(control.getValue());
        return row < 0 ? List.of() : List.of(row);
    }

    @Override
    public boolean isDisturbedBy(int row) {
        return selected().contains(row);
    }

    @Override
    public Observable selection() {
        return control.valueProperty();
    }

    @Override
    public Runnable rememberSelection(IntUnaryOperator newRow, int firstShifted) {
        List<Integer> selected = selected();
        V value = control.getValue();
        // A value that is no row, such as typed text, is not the list's to change.
        return selected.isEmpty() ? () -> control.setValue(value) : () -> select(RowControl.moved(selected, newRow));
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
