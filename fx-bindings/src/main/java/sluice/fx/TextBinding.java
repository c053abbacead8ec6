package sluice.fx;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.function.Function;
import javafx.application.Platform;
import javafx.event.EventHandler;
import javafx.scene.control.TextArea;
import javafx.scene.control.TextInputControl;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import org.jspecify.annotations.Nullable;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.store.Subscription;

/** A two-way binding of text that keeps the caret, and never overwrites what is typed but not yet committed. */
final class TextBinding extends PropertyBinding<String> {
    private final TextInputControl control;
    private final Commit rule;
    private boolean uncommitted;
    private boolean inEdit;
    private @Nullable Subscription timer;

    TextBinding(
            Ties ties,
            TextInputControl control,
            Selector<String> selector,
            Function<? super String, ? extends Action> toAction,
            Commit rule) {
        super(ties, control.textProperty(), selector, text -> toAction.apply(requireNonNullElse(text, "")));
        this.control = control;
        this.rule = requireNonNull(rule, "rule");
        EventHandler<KeyEvent> keys = this::pressed;
        ties.add(Tie.of(() -> {
            control.addEventFilter(KeyEvent.KEY_PRESSED, keys);
            return () -> control.removeEventFilter(KeyEvent.KEY_PRESSED, keys);
        }));
        ties.add(Tie.listening(control.focusedProperty(), () -> {
            if (!control.isFocused()) {
                flush();
            }
        }));
    }

    private void pressed(KeyEvent key) {
        if (key.getCode() == KeyCode.ENTER && !(control instanceof TextArea)) {
            flush();
        } else if (key.getCode() == KeyCode.ESCAPE && uncommitted) {
            uncommitted = false;
            showState();
        }
    }

    @Override
    void edited() {
        uncommitted = true;
        stopTimer();
        if (Duration.ZERO.equals(rule.pause)) {
            inEdit = true;
            try {
                flush();
            } finally {
                inEdit = false;
            }
        } else if (rule.pause != null) {
            timer = ties.store.schedule(rule.pause, this::flush);
        }
    }

    @Override
    void stateChanged() {
        if (inEdit) {
            // The control is half way through the edit, and would set its caret by the text it expects.
            Platform.runLater(this::stateChanged);
        } else if (!uncommitted && !ties.isClosed()) {
            showState();
        }
    }

    @Override
    void suspended() {
        flush();
    }

    private void flush() {
        stopTimer();
        if (uncommitted) {
            uncommitted = false;
            commit();
        }
    }

    private void stopTimer() {
        if (timer != null) {
            timer.close();
            timer = null;
        }
    }

    @Override
    void write(String value) {
        String before = requireNonNullElse(control.getText(), "");
        String after = requireNonNullElse(value, "");
        int anchor = moved(control.getAnchor(), before, after);
        int caret = moved(control.getCaretPosition(), before, after);
        control.setText(value);
        control.selectRange(anchor, caret);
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
