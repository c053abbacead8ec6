package sluice.fx.internal.input;

import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableStringValue;
import javafx.scene.control.TextInputControl;

/**
 * The real text of a field whose own text is bullets, and which has a {@code password} property, as AtlantaFX's does.
 * FX thread only.
 */
final class MaskedText extends SimpleStringProperty {
    private MaskedText(TextInputControl control, ObservableStringValue password) {
        super(control, "password", password.get());
        password.addListener((value, before, after) -> set(after));
    }

    /** Returns the property that holds what the user has typed into a control. */
    static StringProperty orOwnOf(TextInputControl control) {
        return !control.textProperty().isBound()
                        && Beans.property(control, "password").orElse(null) instanceof ObservableStringValue password
                ? new MaskedText(control, password)
                : control.textProperty();
    }
}
