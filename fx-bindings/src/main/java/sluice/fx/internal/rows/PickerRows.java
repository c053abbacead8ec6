package sluice.fx.internal.rows;

import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import javafx.beans.Observable;
import javafx.beans.property.ObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.ObservableList;
import javafx.event.ActionEvent;
import javafx.scene.control.ChoiceBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Control;
import javafx.scene.control.SingleSelectionModel;
import javafx.scene.control.TextField;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.input.Pickers;
import sluice.fx.internal.input.SideEffects;
import sluice.store.Subscription;

/** The rows of a combo box or choice box, whose value is the selected one. FX thread only. */
public final class PickerRows<V> implements RowControl<V> {
    private final Control control;
    private final ObjectProperty<ObservableList<V>> items;
    private final ObjectProperty<@Nullable V> value;
    private final Supplier<SingleSelectionModel<V>> model;
    private final Supplier<Runnable> rememberTyping;
    private @Nullable KeyedList<?, V> rows;

    public PickerRows(ComboBox<V> box) {
        this(box, box.itemsProperty(), box.valueProperty(), box::getSelectionModel, () -> typingIn(box));
    }

    public PickerRows(ChoiceBox<V> box) {
        this(box, box.itemsProperty(), box.valueProperty(), box::getSelectionModel, () -> () -> {});
    }

    private PickerRows(
            Control control,
            ObjectProperty<ObservableList<V>> items,
            ObjectProperty<@Nullable V> value,
            Supplier<SingleSelectionModel<V>> model,
            Supplier<Runnable> rememberTyping) {
        this.control = control;
        this.items = items;
        this.value = value;
        this.model = model;
        this.rememberTyping = rememberTyping;
    }

    private static <V> Runnable typingIn(ComboBox<V> box) {
        if (!box.isEditable() || box.getConverter() == null) {
            return () -> {};
        }
        TextField editor = box.getEditor();
        String typed = editor.getText();
        int anchor = editor.getAnchor();
        int caret = editor.getCaretPosition();
        boolean isValue = Objects.equals(typed, box.getConverter().toString(box.getValue()));
        return () -> {
            if (!isValue && !Objects.equals(typed, editor.getText())) {
                editor.setText(typed);
            }
            if (Objects.equals(typed, editor.getText())) {
                editor.selectRange(anchor, caret);
            }
        };
    }

    @Override
    public Control control() {
        return control;
    }

    @Override
    public void setItems(KeyedList<?, V> rows) {
        this.rows = rows;
        items.set(rows);
        Pickers.findRowsBy(control, value, this::current);
    }

    @Override
    public ObservableValue<ObservableList<V>> items() {
        return items;
    }

    @Override
    public boolean allowSeveral() {
        return false;
    }

    /** What was typed into a combo box has no key that could be trusted. */
    private @Nullable V current(@Nullable V shown) {
        boolean isTyped = control instanceof ComboBox<?> box && box.isEditable();
        return shown != null && !isTyped && rows != null ? rows.current(shown) : shown;
    }

    @Override
    public Observable selection() {
        return value;
    }

    @Override
    public Selected selected() {
        return Selected.only(items.get() == null ? -1 : items.get().indexOf(value.get()));
    }

    @Override
    public void select(Selected wanted) {
        if (wanted.leading() != selected().leading()) {
            Subscription muted = mute();
            try {
                set(wanted.leading());
            } finally {
                muted.close();
            }
        }
    }

    private void set(int row) {
        if (row < 0) {
            model.get().clearSelection();
            value.set(null);
        } else {
            model.get().select(row);
            value.set(items.get().get(row));
        }
    }

    @Override
    public Consumer<Selected> remember(Update<?, V> update) {
        return rememberValue();
    }

    @Override
    public Consumer<Selected> rememberWrapped(IntFunction<IntSupplier> follow) {
        return rememberValue();
    }

    private Consumer<Selected> rememberValue() {
        boolean wasRow = selected().leading() >= 0;
        V before = value.get();
        Runnable restoreTyping = rememberTyping.get();
        return wanted -> {
            if (!wasRow && wanted.leading() < 0) {
                value.set(current(before)); // A value that is no row is not the list's to clear.
            } else {
                set(wanted.leading());
            }
            restoreTyping.run();
        };
    }

    @Override
    public Subscription mute() {
        Subscription events = RowControl.consuming(control, ActionEvent.ACTION);
        Subscription edits = SideEffects.ofRowsIn(control);
        return () -> {
            events.close();
            edits.close();
        };
    }
}
