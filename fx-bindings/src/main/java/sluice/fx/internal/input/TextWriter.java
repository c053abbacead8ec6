package sluice.fx.internal.input;

import static java.util.Objects.requireNonNullElse;

import java.util.Objects;
import javafx.scene.control.TextInputControl;
import org.jspecify.annotations.Nullable;

/** Puts text from the state into a control, with a steady caret. FX thread only. */
final class TextWriter {
    private TextWriter() {}

    /**
     * @param rewritesLastEdit whether the text takes the place of the user's last edit, in the undo history too. Other
     *     text clears that history, or undo would bring back what belonged to another record.
     */
    static void write(TextInputControl control, @Nullable String value, boolean rewritesLastEdit) {
        String before = textOf(control);
        String after = requireNonNullElse(value, "");
        int anchor = moved(control.getAnchor(), before, after);
        int caret = moved(control.getCaretPosition(), before, after);
        if (rewritesLastEdit && control.isUndoable()) {
            control.undo();
            control.deselect();
            replaceWhatDiffers(control, after);
        }
        if (!Objects.equals(control.getText(), value)) {
            control.setText(value);
        }
        control.selectRange(anchor, caret);
    }

    private static String textOf(TextInputControl control) {
        return requireNonNullElse(control.getText(), "");
    }

    private static void replaceWhatDiffers(TextInputControl control, String after) {
        String before = textOf(control);
        int shorter = Math.min(before.length(), after.length());
        int head = 0;
        while (head < shorter && before.charAt(head) == after.charAt(head)) {
            head++;
        }
        int tail = 0;
        while (head + tail < shorter
                && before.charAt(before.length() - 1 - tail) == after.charAt(after.length() - 1 - tail)) {
            tail++;
        }
        control.replaceText(head, before.length() - tail, after.substring(head, after.length() - tail));
    }

    /** Keeps a position's distance from whichever end of the text is unchanged up to it. */
    private static int moved(int position, String before, String after) {
        if (before.regionMatches(0, after, 0, position) && (position < before.length() || position == 0)) {
            return position;
        }
        int tail = before.length() - position;
        return before.regionMatches(true, position, after, after.length() - tail, tail)
                ? after.length() - tail
                : Math.min(position, after.length());
    }
}
