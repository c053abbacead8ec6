package sluice.fx.internal.rows;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import javafx.beans.Observable;
import javafx.event.Event;
import javafx.event.EventHandler;
import javafx.event.EventType;
import javafx.scene.control.Control;
import javafx.scene.control.MultipleSelectionModel;
import sluice.store.Subscription;

/** What a list, a table and a combo box have in common, as far as rows go. FX thread only. */
public interface RowControl {
    Control control();

    /** The selected rows, the leading one last. */
    List<Integer> selected();

    /** Whether JavaFX may change selection or focus when this row is replaced. */
    boolean isDisturbedBy(int row);

    /** Something that changes whenever the selection does. */
    Observable selection();

    /**
     * Notes selection and focus, and returns what puts them back after the rows have changed.
     *
     * @param newRow gives the new position of an old row, or -1 if it is gone
     */
    Runnable rememberSelection(IntUnaryOperator newRow, Update<?, ?> update);

    void select(List<Integer> rows);

    /** The row being edited, or -1. */
    int editingRow();

    /** Notes the running edit, and returns what starts it again at a row, or ends it for -1. */
    IntConsumer rememberEdit();

    /** Holds back the events that a change of rows sets off although the user did nothing, until it is closed. */
    Subscription mute();

    static <E extends Event> Subscription consuming(Control control, EventType<E> type) {
        EventHandler<E> consume = Event::consume;
        control.addEventFilter(type, consume);
        return () -> control.removeEventFilter(type, consume);
    }

    static List<Integer> leadingLast(MultipleSelectionModel<?> model) {
        List<Integer> rows = new ArrayList<>(new LinkedHashSet<>(model.getSelectedIndices()));
        rows.removeIf(row -> row < 0);
        if (rows.remove((Integer) model.getSelectedIndex())) {
            rows.add(model.getSelectedIndex());
        }
        return rows;
    }

    /** Touches the model only if it is wrong, since its listeners hear of every touch. */
    static <V> void select(MultipleSelectionModel<V> model, List<V> items, List<Integer> rows) {
        V leading = rows.isEmpty() ? null : items.get(rows.get(rows.size() - 1));
        if (!new HashSet<>(leadingLast(model)).equals(new HashSet<>(rows))
                || !Objects.equals(model.getSelectedItem(), leading)) {
            if (rows.size() == 1 && !model.isSelected(rows.get(0))) {
                model.clearAndSelect(rows.get(0));
                return;
            }
            model.clearSelection();
            if (!rows.isEmpty()) {
                model.selectIndices(
                        rows.get(0), rows.stream().skip(1).mapToInt(row -> row).toArray());
            }
        }
    }

    /** For each step that shifts rows, a selection model walks from the first row to the last selected one. */
    static boolean isCheaperToReselect(int lastSelected, Update<?, ?> update) {
        return update.shifts() > 2 && (long) lastSelected * update.shifts() > 20_000;
    }

    static List<Integer> moved(List<Integer> rows, IntUnaryOperator newRow) {
        return rows.stream().map(newRow::applyAsInt).filter(row -> row >= 0).toList();
    }

    /** When the focused row goes, the focus stays where it was, so that the keyboard goes on from there. */
    static int focusAfter(int focused, IntUnaryOperator newRow, int size) {
        int moved = focused < 0 ? -1 : newRow.applyAsInt(focused);
        return moved >= 0 ? moved : Math.min(focused, size - 1);
    }
}
