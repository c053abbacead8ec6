package sluice.tracker.view;

import java.util.Locale;
import javafx.scene.control.Label;
import javafx.scene.control.TableCell;
import org.jspecify.annotations.Nullable;

/** Shows a constant as a badge, whose style class is its name. */
final class BadgeCell<R, E extends Enum<E>> extends TableCell<R, E> {
    private final Label badge = new Label();

    @Override
    protected void updateItem(@Nullable E constant, boolean empty) {
        super.updateItem(constant, empty);
        setGraphic(constant == null ? null : badge);
        if (constant != null) {
            badge.setText(Words.of(constant));
            badge.getStyleClass().setAll("label", "badge", constant.name().toLowerCase(Locale.ROOT));
        }
    }
}
