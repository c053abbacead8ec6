package sluice.fx.internal.rows;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import javafx.beans.Observable;
import javafx.beans.value.ObservableValue;
import javafx.collections.ObservableList;
import javafx.event.Event;
import javafx.event.EventHandler;
import javafx.event.EventType;
import javafx.scene.control.Control;
import sluice.store.Subscription;

/** What the controls that show a list have in common. FX thread only. */
public interface RowControl<V> {
    Control control();

    void setItems(KeyedList<?, V> items);

    /** The list that it shows, which the application may have wrapped around the one that was set. */
    ObservableValue<ObservableList<V>> items();

    /** Something that changes whenever the selection does. */
    Observable selection();

    Selected selected();

    /** Changes the selection, and with it neither the focus nor the anchor of a range unless it must. */
    void select(Selected wanted);

    /** Notes what belongs to a row, and returns what puts that back, with a selection, after the update. */
    Consumer<Selected> remember(Update<?, V> update);

    /** Likewise for wrapped items. {@code follow} notes a row, and returns what tells its place afterwards. */
    Consumer<Selected> rememberWrapped(IntFunction<IntSupplier> follow);

    /** Lets several rows be selected, and returns false if it cannot. */
    boolean allowSeveral();

    /** The row being edited, or -1. */
    default int editingRow() {
        return -1;
    }

    /** Notes the running edit, and returns what starts it again at a row, or ends it for -1. */
    default IntConsumer rememberEdit() {
        return row -> {};
    }

    /** Has the cells show the state again after each edit, unless the edit is only interrupted. */
    default void refreshAfterEdits(BooleanSupplier interrupted) {}

    /** Holds back the events that a change of rows sets off although the user did nothing, until it is closed. */
    Subscription mute();

    static <E extends Event> Subscription consuming(Control control, EventType<E> type) {
        EventHandler<E> consume = Event::consume;
        control.addEventFilter(type, consume);
        return () -> control.removeEventFilter(type, consume);
    }
}
