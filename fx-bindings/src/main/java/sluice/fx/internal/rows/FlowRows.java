package sluice.fx.internal.rows;

import java.util.function.Consumer;
import java.util.function.IntConsumer;
import javafx.beans.property.ObjectProperty;
import javafx.collections.ObservableList;
import javafx.scene.control.FocusModel;
import javafx.scene.control.MultipleSelectionModel;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a list view or table. JavaFX's own models lose the selection when a row is replaced, and walk every row
 * when one is shifted. So they hear only that the size has changed, and are then set by key. FX thread only.
 */
abstract class FlowRows<V> implements RowControl<V> {
    private @Nullable ModelSelection<V> selection;

    abstract ObjectProperty<ObservableList<V>> itemsProperty();

    abstract @Nullable MultipleSelectionModel<V> selectionModel();

    abstract @Nullable FocusModel<V> focusModel();

    /** Notes the focus, and returns what puts it on a row again. */
    abstract IntConsumer rememberFocus(FocusModel<V> model);

    @Override
    public void setItems(KeyedList<?, V> items) {
        items.sparingModels(() -> itemsProperty().set(items));
    }

    private @Nullable ModelSelection<V> model() {
        MultipleSelectionModel<V> model = selectionModel();
        if (model == null || selection == null || selection.model != model) {
            selection = model == null ? null : new ModelSelection<>(model);
        }
        return selection;
    }

    @Override
    public final Selected selected() {
        ModelSelection<V> model = model();
        return model == null ? Selected.NONE : model.read(itemsProperty().get().size());
    }

    @Override
    public final void select(Selected wanted) {
        write(selected(), wanted);
    }

    private void write(Selected had, Selected wanted) {
        ModelSelection<V> model = model();
        if (model != null) {
            model.write(had, wanted, itemsProperty().get()::get);
        }
    }

    /** Notes the selection, and returns what sets the one that it has become. */
    Consumer<Selected> rememberSelection(Update<?, V> update) {
        Selected had = selected();
        return wanted -> write(had, wanted);
    }

    @Override
    public final Consumer<Selected> remember(Update<?, V> update) {
        FocusModel<V> focus = focusModel();
        int focused = focus == null ? -1 : focus.getFocusedIndex();
        IntConsumer refocus = focus == null ? row -> {} : rememberFocus(focus);
        Anchor anchor = new Anchor(control());
        Consumer<Selected> reselect = rememberSelection(update);
        return wanted -> {
            reselect.accept(wanted);
            if (focus != null && !update.before.isEmpty()) {
                // When the focused row goes, the focus stays where it was, so that the keyboard goes on from there.
                int moved = update.newRow(focused);
                int row = moved >= 0 ? moved : Math.min(focused, update.after.size() - 1);
                if (focus.getFocusedIndex() != row || (row >= 0 && focus.getFocusedItem() != update.after.at(row))) {
                    refocus.accept(row);
                }
            }
            if (!update.before.isEmpty()) {
                anchor.restoreAt(update.newRow(anchor.row()));
            }
        };
    }
}
