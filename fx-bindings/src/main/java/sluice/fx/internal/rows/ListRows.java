package sluice.fx.internal.rows;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import javafx.beans.Observable;
import javafx.scene.control.FocusModel;
import javafx.scene.control.ListView;
import sluice.store.Subscription;

public record ListRows<V>(ListView<V> control) implements RowControl {
    @Override
    public List<Integer> selected() {
        return control.getSelectionModel() == null ? List.of() : RowControl.leadingLast(control.getSelectionModel());
    }

    @Override
    public boolean isDisturbedBy(int row) {
        return (control.getSelectionModel() != null
                        && control.getSelectionModel().isSelected(row))
                || (control.getFocusModel() != null && control.getFocusModel().isFocused(row));
    }

    @Override
    public Observable selection() {
        return control.getSelectionModel().getSelectedIndices();
    }

    @Override
    public Runnable rememberSelection(IntUnaryOperator newRow, Update<?, ?> update) {
        List<Integer> selected = selected();
        FocusModel<V> focus = control.getFocusModel();
        int focused = focus == null ? -1 : focus.getFocusedIndex();
        if (RowControl.isCheaperToReselect(
                selected.stream().max(Integer::compare).orElse(-1), update)) {
            control.getSelectionModel().clearSelection();
        }
        return () -> {
            select(RowControl.moved(selected, newRow));
            if (focused >= 0) {
                focus.focus(RowControl.focusAfter(
                        focused, newRow, control.getItems().size()));
            }
        };
    }

    @Override
    public void select(List<Integer> rows) {
        if (control.getSelectionModel() != null) {
            RowControl.select(control.getSelectionModel(), control.getItems(), rows);
        }
    }

    @Override
    public int editingRow() {
        return control.getEditingIndex();
    }

    @Override
    public IntConsumer rememberEdit() {
        return control::edit;
    }

    @Override
    public Subscription mute() {
        return RowControl.consuming(control, ListView.editAnyEvent());
    }
}
