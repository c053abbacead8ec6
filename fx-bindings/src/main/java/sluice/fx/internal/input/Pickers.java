package sluice.fx.internal.input;

import java.util.function.UnaryOperator;
import javafx.beans.property.Property;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Control;
import org.jspecify.annotations.Nullable;

/** Shows a value from the state in a combo box or choice box, whose rows change by themselves. FX thread only. */
public final class Pickers {
    private record Rows<T>(Property<T> value, UnaryOperator<T> current) {}

    private Pickers() {}

    /** Says how to find the row that stands for a value now. The function returns the value itself if none does. */
    public static <T> void findRowsBy(Control picker, Property<T> value, UnaryOperator<T> current) {
        picker.getProperties().put(Rows.class, new Rows<>(value, current));
    }

    /** Returns what a property is to show for a value: in a picker, the row with its key. */
    @SuppressWarnings("unchecked") // It was stored with this very property.
    static <T extends @Nullable Object> T toShow(Property<T> property, T value) {
        return value != null
                        && property.getBean() instanceof Control control
                        && control.hasProperties()
                        && control.getProperties().get(Rows.class) instanceof Rows<?> rows
                        && rows.value == property
                ? ((Rows<T>) rows).current.apply(value)
                : value;
    }

    /**
     * A combo box that goes from a row to a value that is none blanks itself at its next layout, so that is done first.
     */
    static void prepareFor(Property<?> property, @Nullable Object value) {
        if (value != null
                && property.getBean() instanceof ComboBox<?> box
                && box.valueProperty() == property
                && !box.isEditable()
                && box.getSkin() != null
                && box.getItems() != null
                && !box.getItems().contains(value)) {
            box.setValue(null);
            box.layout();
        }
    }
}
