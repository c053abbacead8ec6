package sluice.fx.internal.input;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import javafx.beans.property.Property;
import javafx.scene.Node;
import javafx.scene.control.ComboBox;
import javafx.scene.control.ComboBoxBase;
import javafx.scene.control.Control;
import javafx.scene.control.DatePicker;
import javafx.scene.control.Spinner;
import javafx.scene.control.SpinnerValueFactory;
import javafx.scene.control.TextField;
import javafx.stage.Window;
import javafx.util.StringConverter;
import org.jspecify.annotations.Nullable;

/** The text in the editor of a spinner, date picker or combo box, which is not yet its value. FX thread only. */
public final class Editors {

    private Editors() {}

    public static void commitTextFor(Property<?> property) {
        try {
            Control control = typedInto(property);
            if (control instanceof Spinner<?> spinner) {
                spinner.commitValue();
            } else if (control instanceof DatePicker picker) {
                picker.commitValue();
            } else if (control instanceof ComboBox<?> box) {
                box.commitValue();
            }
        } catch (NumberFormatException | DateTimeException notAValue) {
            // It stays as typed, as when the user presses Enter.
        }
    }

    /** Returns the control of a value, if its editor holds text that is not committed. */
    static @Nullable Control typedInto(Property<?> property) {
        Control control = controlOf(property);
        boolean differs = (control instanceof Spinner<?> spinner && differs(spinner))
                || (control instanceof DatePicker picker
                        && differs(picker.getEditor(), picker.getConverter(), picker.getValue()))
                || (control instanceof ComboBox<?> box && differs(box));
        return differs ? control : null;
    }

    public static void discardTextFor(Property<?> property) {
        Control control = controlOf(property);
        if (control instanceof Spinner<?> spinner) {
            spinner.cancelEdit();
        } else if (control instanceof DatePicker picker) {
            picker.cancelEdit();
        } else if (control instanceof ComboBox<?> box) {
            box.cancelEdit();
        }
    }

    private static <T> boolean differs(Spinner<T> spinner) {
        return differs(spinner.getEditor(), spinner.getValueFactory().getConverter(), spinner.getValue());
    }

    private static <T> boolean differs(ComboBox<T> box) {
        return box.isEditable() && differs(box.getEditor(), box.getConverter(), box.getValue());
    }

    /** Untouched text is not read back, since it may show less than the value holds. */
    private static <T> boolean differs(TextField editor, @Nullable StringConverter<T> converter, @Nullable T value) {
        return converter != null
                && editor.getSkin() != null
                && !requireNonNullElse(editor.getText(), "").equals(requireNonNullElse(converter.toString(value), ""));
    }

    private static @Nullable Control controlOf(Property<?> property) {
        if (property.getBean() instanceof ComboBoxBase<?> box && box.valueProperty() == property) {
            return box;
        }
        if (property.getBean() instanceof SpinnerValueFactory<?> factory && factory.valueProperty() == property) {
            return spinnerOf(factory);
        }
        return null;
    }

    /** A factory does not know its spinner. But one that holds typed text has the focus, or has only just lost it. */
    private static @Nullable Spinner<?> spinnerOf(SpinnerValueFactory<?> factory) {
        for (Window window : Window.getWindows()) {
            Node node = window.getScene() == null ? null : window.getScene().getFocusOwner();
            for (; node != null; node = node.getParent()) {
                if (node instanceof Spinner<?> spinner && spinner.getValueFactory() == factory) {
                    return spinner;
                }
            }
        }
        return null;
    }
}
