package sluice.tracker.view;

import java.time.format.DateTimeFormatter;
import java.time.format.FormatStyle;
import java.util.Locale;
import java.util.function.Function;
import javafx.scene.control.Alert;
import javafx.scene.control.ButtonType;
import javafx.stage.Window;
import javafx.util.StringConverter;
import org.jspecify.annotations.Nullable;

/** How values are put to the user. */
final class Words {
    static final DateTimeFormatter DAY = DateTimeFormatter.ofLocalizedDate(FormatStyle.MEDIUM);

    private Words() {}

    static String of(Enum<?> constant) {
        return constant.name().charAt(0) + constant.name().substring(1).toLowerCase(Locale.ROOT);
    }

    static String shortened(String text) {
        String line = text.replace('\n', ' ');
        return line.codePointCount(0, line.length()) <= 80
                ? line
                : line.substring(0, line.offsetByCodePoints(0, 80)) + "…";
    }

    /** For a box in which nothing is typed. */
    static <T> StringConverter<T> shownAs(Function<T, String> text) {
        return new StringConverter<>() {
            @Override
            public String toString(@Nullable T value) {
                return value == null ? "" : text.apply(value);
            }

            @Override
            public @Nullable T fromString(String typed) {
                return null;
            }
        };
    }

    static boolean mayDiscard(Window owner) {
        ButtonType discard = new ButtonType("Discard");
        Alert question = new Alert(
                Alert.AlertType.CONFIRMATION, "Your changes are not saved. Discard them?", discard, ButtonType.CANCEL);
        question.setTitle("Unsaved changes");
        question.setHeaderText(null);
        question.initOwner(owner);
        return question.showAndWait().filter(discard::equals).isPresent();
    }
}
