package sluice.fx.internal.input;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Function;
import javafx.application.Platform;
import javafx.event.EventHandler;
import javafx.scene.control.TextArea;
import javafx.scene.control.TextInputControl;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import org.jspecify.annotations.Nullable;
import sluice.fx.Commit;
import sluice.fx.internal.scope.Follower;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.store.Subscription;

/** A two-way binding of text that keeps the caret, and never overwrites what is typed but not yet committed. */
public final class TextBinding extends PropertyBinding<String> {
    private final TextInputControl control;
    private final Commit rule;
    private boolean uncommitted;
    private boolean inEdit;
    private @Nullable Subscription timer;

    public TextBinding(
            Ties ties,
            TextInputControl control,
            Selector<String> selector,
            Function<? super String, ? extends Action> toAction,
            Commit rule) {
        super(ties, control.textProperty(), selector, text -> toAction.apply(requireNonNullElse(text, "")));
        this.control = control;
        this.rule = requireNonNull(rule, "rule");
        EventHandler<KeyEvent> keys = this::pressed;
        hold(Tie.of(() -> {
            control.addEventFilter(KeyEvent.KEY_PRESSED, keys);
            return () -> control.removeEventFilter(KeyEvent.KEY_PRESSED, keys);
        }));
        hold(Tie.listening(control.focusedProperty(), () -> {
            if (!control.isFocused()) {
                flush();
            }
        }));
    }

    /** Binds the text of whatever a key stands for. Typed text goes to the key that it was typed for. */
    @SuppressWarnings("NullAway") // The reference holds a K, which may be null only if K may.
    public static <K extends @Nullable Object> Subscription keyed(
            Ties ties,
            TextInputControl control,
            Selector<K> key,
            Function<? super K, Selector<String>> text,
            BiFunction<? super K, String, ? extends Action> toAction,
            Commit rule) {
        AtomicReference<K> typedFor = new AtomicReference<>(ties.store.shown().get(key));
        TextBinding binding =
                new TextBinding(ties, control, key.flatMap(text), typed -> toAction.apply(typedFor.get(), typed), rule);
        binding.hold(Follower.of(ties, key, now -> {
            binding.flush();
            typedFor.set(now);
            binding.stateChanged();
        }));
        return binding.start();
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
    void flush() {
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
