package sluice.fx.internal.rows;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import javafx.beans.property.ObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.ObservableList;
import javafx.scene.control.Control;
import javafx.scene.control.FocusModel;
import javafx.scene.control.MultipleSelectionModel;
import javafx.scene.control.TableSelectionModel;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities.Change;
import sluice.fx.internal.insides.Anchor;
import sluice.fx.internal.insides.Inside;

/**
 * The rows of a list view or table. JavaFX's own models lose the selection when a row is replaced, and walk every row
 * when one is shifted. So they hear only that the size has changed, and are then set by key. FX thread only.
 */
abstract class FlowRows<V, C extends Control> implements RowControl<V> {
    private static final int MOST_ANNOUNCED = 256;

    final C control;
    private final Inside models;
    private final ObjectProperty<ObservableList<V>> shown;
    private @Nullable ModelSelection<V> selection;

    FlowRows(C control, ObjectProperty<ObservableList<V>> shown, Inside models) {
        this.models = models;
        this.control = control;
        this.shown = shown;
    }

    @Override
    public final Control control() {
        return control;
    }

    abstract @Nullable MultipleSelectionModel<V> selectionModel();

    abstract @Nullable FocusModel<V> focusModel();

    /** Notes the focus, and returns what puts it on a row again. */
    abstract IntConsumer rememberFocus(FocusModel<V> model);

    @Override
    public void setItems(KeyedList<?, V> items) {
        if (models.holds()) {
            items.sparingModels(() -> shown.set(items));
        } else {
            shown.set(items);
        }
    }

    @Override
    public final ObservableValue<ObservableList<V>> items() {
        return shown;
    }

    @Override
    public final boolean allowSeveral() {
        return ModelSelection.allowSeveral(requireNonNull(selectionModel()));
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
        return model == null || shown.get() == null
                ? Selected.NONE
                : model.read(shown.get().size());
    }

    @Override
    public final void select(Selected wanted) {
        write(selected(), wanted);
    }

    private void write(Selected had, Selected wanted) {
        ModelSelection<V> model = model();
        if (model != null && shown.get() != null) {
            model.write(had, wanted, shown.get()::get);
        }
    }

    /** Notes the selection, and returns what sets the one that it has become, from a model that may be disturbed. */
    Consumer<Selected> rememberSelection(Update<?, V> update, boolean disturbed) {
        Selected had = selected();
        return wanted -> write(disturbed ? selected() : had, wanted);
    }

    final boolean isFocused(int row) {
        FocusModel<V> focus = requireNonNull(focusModel());
        return focus.getFocusedIndex() == row
                && (row < 0 || focus.getFocusedItem() == shown.get().get(row));
    }

    @Override
    public final Consumer<Selected> remember(Update<?, V> update) {
        FocusModel<V> focus = focusModel();
        int focused = focus == null ? -1 : focus.getFocusedIndex();
        IntConsumer refocus = focus == null ? row -> {} : rememberFocus(focus);
        Anchor anchor = new Anchor(control());
        boolean spared = shown.get() instanceof ReadOnlyList<V> list && list.sparesModels();
        Change<?, V> announced = spared ? replacedAndSelected(update) : null;
        Consumer<Selected> reselect = rememberSelection(update, !spared || announced != null);
        if (!spared) {
            clearForPlainEvents();
        }
        return wanted -> {
            if (announced != null && shown.get() instanceof ReadOnlyList<V> list) {
                list.tellModelsOfReplacement(announced.to(), requireNonNull(announced.before()));
            }
            reselect.accept(wanted);
            if (!update.before.isEmpty()) {
                // When the focused row goes, the focus stays where it was, so that the keyboard goes on from there.
                int moved = update.newRow(focused);
                refocus.accept(moved >= 0 ? moved : Math.min(focused, update.after.size() - 1));
                anchor.restoreAt(update.newRow(anchor.row()));
            }
        };
    }

    @Override
    public final Consumer<Selected> rememberWrapped(IntFunction<IntSupplier> follow) {
        FocusModel<V> focus = focusModel();
        IntSupplier focused = follow.apply(focus == null ? -1 : focus.getFocusedIndex());
        IntConsumer refocus = focus == null ? row -> {} : rememberFocus(focus);
        Anchor anchor = new Anchor(control());
        IntSupplier anchored = follow.apply(anchor.row());
        if (!(selectionModel() instanceof TableSelectionModel<?> table && table.isCellSelectionEnabled())) {
            clearForPlainEvents();
        }
        return wanted -> {
            select(wanted);
            int row = focused.getAsInt();
            if (row >= 0) {
                refocus.accept(row);
            }
            anchor.restoreAt(anchored.getAsInt());
        };
    }

    /** A model that shifts a selected row to the top can no longer clear it. */
    private void clearForPlainEvents() {
        Optional.ofNullable(model()).ifPresent(ModelSelection::clear);
    }

    /** Listeners of the selected items hear of a new value only through the model, at the cost of the selection. */
    private @Nullable Change<?, V> replacedAndSelected(Update<?, V> update) {
        BitSet rows = selected().rows();
        if (update.replaced.isEmpty() || update.firstShifted() < rows.length() || rows.cardinality() > MOST_ANNOUNCED) {
            return null;
        }
        return update.replaced.stream()
                .filter(change -> rows.get(change.from()))
                .findFirst()
                .orElse(null);
    }
}
