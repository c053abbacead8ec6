package sluice.fx.internal.rows;

import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import javafx.beans.Observable;
import javafx.scene.control.FocusModel;
import javafx.scene.control.ListView;
import javafx.scene.control.MultipleSelectionModel;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.insides.Inside;
import sluice.store.Subscription;

/** The rows of a list view. FX thread only. */
public final class ListRows<V> extends FlowRows<V, ListView<V>> {
    public ListRows(ListView<V> control) {
        super(control, control.itemsProperty(), Inside.LIST_MODELS);
    }

    @Override
    @Nullable
    MultipleSelectionModel<V> selectionModel() {
        return control.getSelectionModel();
    }

    @Override
    @Nullable
    FocusModel<V> focusModel() {
        return control.getFocusModel();
    }

    @Override
    IntConsumer rememberFocus(FocusModel<V> model) {
        return row -> {
            if (!isFocused(row)) {
                model.focus(row);
            }
        };
    }

    @Override
    public Observable selection() {
        return control.getSelectionModel().getSelectedIndices();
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
        return editingRow() < 0 ? () -> {} : RowControl.consuming(control, ListView.editAnyEvent());
    }

    @Override
    public void refreshAfterEdits(BooleanSupplier interrupted) {
        AfterEdits.refresh(
                control.editingIndexProperty(),
                () -> editingRow() >= 0,
                row -> !interrupted.getAsBoolean(),
                control::refresh);
    }
}
