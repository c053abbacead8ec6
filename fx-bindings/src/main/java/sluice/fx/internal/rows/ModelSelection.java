package sluice.fx.internal.rows;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import javafx.beans.InvalidationListener;
import javafx.beans.WeakInvalidationListener;
import javafx.scene.control.MultipleSelectionModel;
import javafx.scene.control.SelectionMode;
import org.jspecify.annotations.Nullable;

/**
 * Reads and sets the selection of one model. Reading a large one, and each change to it, costs its size in JavaFX, so
 * the last reading is kept and only what is wrong is touched. FX thread only.
 */
public final class ModelSelection<T> {
    private static final int FEW = 256;
    private static final int MOST_SINGLE_CHANGES = 4;

    final MultipleSelectionModel<T> model;
    private @Nullable BitSet known;
    private final InvalidationListener forget = changed -> known = null;

    ModelSelection(MultipleSelectionModel<T> model) {
        this.model = model;
        model.getSelectedIndices().addListener(new WeakInvalidationListener(forget));
    }

    /** Returns false if the application has bound the mode to a single row. */
    public static boolean allowSeveral(MultipleSelectionModel<?> model) {
        if (!model.selectionModeProperty().isBound()) {
            model.setSelectionMode(SelectionMode.MULTIPLE);
        }
        return model.getSelectionMode() == SelectionMode.MULTIPLE;
    }

    Selected read(int rowCount) {
        if (known == null) {
            BitSet rows = new BitSet();
            int count = model.getSelectedIndices().size();
            if (count <= FEW) {
                model.getSelectedIndices().stream()
                        .filter(row -> row >= 0 && row < rowCount)
                        .forEach(rows::set);
            } else {
                // The list of indices may search from its start for each one.
                IntStream.range(0, rowCount)
                        .filter(model::isSelected)
                        .limit(count)
                        .forEach(rows::set);
            }
            known = rows;
        }
        return Selected.of(known, model.getSelectedIndex());
    }

    /** While a table is sorting, its model tells nobody of this. */
    void clear() {
        model.clearSelection();
        known = new BitSet();
    }

    /** @param had what the model has now */
    void write(Selected had, Selected wanted, IntFunction<T> itemAt) {
        int leading = wanted.leading();
        if (had.rows() != wanted.rows() && !had.rows().equals(wanted.rows())) {
            change(had.rows(), wanted);
            known = null;
        }
        if (leading >= 0 && (model.getSelectedIndex() != leading || model.getSelectedItem() != itemAt.apply(leading))) {
            model.select(leading);
        }
        if (leading < 0 || model.getSelectionMode() == SelectionMode.MULTIPLE) {
            known = wanted.rows();
        }
    }

    private void change(BitSet had, Selected wanted) {
        int count = wanted.rows().cardinality();
        BitSet differing = (BitSet) had.clone();
        differing.xor(wanted.rows());
        if (count == 0) {
            model.clearSelection();
        } else if (count == 1 || model.getSelectionMode() == SelectionMode.SINGLE) {
            model.clearAndSelect(wanted.leading());
        } else if (count > FEW && differing.cardinality() <= MOST_SINGLE_CHANGES) {
            differing.stream().filter(wanted.rows()::get).forEach(model::select);
            differing.stream().filter(had::get).forEach(model::clearSelection);
        } else {
            int[] rows = wanted.stream().toArray();
            model.clearSelection();
            model.selectIndices(rows[0], Arrays.copyOfRange(rows, 1, rows.length));
        }
    }
}
