package sluice.fx.internal.input;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;
import javafx.scene.control.TextArea;
import javafx.scene.control.TextInputControl;
import javafx.scene.input.InputMethodEvent;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.scope.Follower;
import sluice.fx.internal.scope.NextInput;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.store.Subscription;

/** A two-way binding of text that keeps the caret, and never overwrites what is typed but not yet committed. */
public final class TextBinding extends PropertyBinding<String> {
    private static final Pattern UNPRINTED = Pattern.compile("\\p{Cntrl}");

    private final TextInputControl control;
    private final @Nullable Duration pause;
    private final NextInput afterComposing = new NextInput(this::composed);
    private boolean uncommitted;
    private boolean inEdit;
    private boolean composing;
    private boolean keepsSpaces;
    private final Composition composition = new Composition();
    /** Whether the next text from the state is its version of what the user typed, and not other news. */
    private boolean rewriting;

    private @Nullable Subscription timer;

    /** @param pause after which typed text is dispatched, or null to wait for Enter or the loss of focus */
    public TextBinding(
            Ties ties,
            TextInputControl control,
            Selector<String> selector,
            Function<? super String, ? extends Action> toAction,
            @Nullable Duration pause) {
        super(ties, MaskedText.orOwnOf(control), selector, text -> toAction.apply(requireNonNullElse(text, "")));
        this.control = control;
        this.pause = pause;
        hold(Tie.filtering(control, KeyEvent.KEY_PRESSED, this::pressed));
        hold(Tie.filtering(control, InputMethodEvent.INPUT_METHOD_TEXT_CHANGED, this::composes));
        hold(Tie.listening(control.focusedProperty(), () -> {
            if (!control.isFocused()) {
                flush();
                stateChanged();
            }
        }));
    }

    /** Binds the text of whatever a key stands for. Typed text goes to the key that it was typed for. */
    public static <K extends @Nullable Object> Subscription keyed(
            Ties ties,
            TextInputControl control,
            Selector<K> key,
            Function<? super K, Selector<String>> text,
            BiFunction<? super K, String, ? extends Action> toAction,
            @Nullable Duration pause) {
        return TextBinding.<K>following(ties, control, key, text, toAction, pause)
                .start();
    }

    /** Likewise, for a form. A save that strips the text must not take the space away that the user has just typed. */
    public static <K> void ofDraft(
            Ties ties,
            TextInputControl control,
            Selector<K> key,
            Function<? super K, Selector<String>> text,
            BiFunction<? super K, String, ? extends Action> toAction) {
        TextBinding binding = following(ties, control, key, text, toAction, Duration.ZERO);
        binding.keepsSpaces = true;
        binding.start();
    }

    @SuppressWarnings("NullAway") // The reference holds a K, which may be null only if K may.
    private static <K extends @Nullable Object> TextBinding following(
            Ties ties,
            TextInputControl control,
            Selector<K> key,
            Function<? super K, Selector<String>> text,
            BiFunction<? super K, String, ? extends Action> toAction,
            @Nullable Duration pause) {
        AtomicReference<K> typedFor = new AtomicReference<>(ties.store.shown().get(key));
        TextBinding binding = new TextBinding(
                ties, control, key.flatMap(text), typed -> toAction.apply(typedFor.get(), typed), pause);
        binding.hold(Follower.of(ties, key, now -> {
            binding.flush();
            typedFor.set(now);
            binding.saving.forget();
            binding.forgetHistory();
            binding.stateChanged();
        }));
        return binding;
    }

    private void pressed(KeyEvent key) {
        if (composing) {
            return;
        }
        if (key.getCode() == KeyCode.ENTER && !(control instanceof TextArea)) {
            flush();
        } else if (key.getCode() == KeyCode.ESCAPE && uncommitted) {
            uncommitted = false;
            saving.forget();
            showState();
        }
    }

    /** Letters that an input method is still composing are no text yet, and it keeps track of where they are. */
    private void composes(InputMethodEvent event) {
        if (composition.repeatsWhatWasTaken(event, control, composing ? null : state())) {
            return;
        }
        composing = true;
        if (event.getComposed().isEmpty()) {
            afterComposing.request();
        }
    }

    private void composed() {
        composing = false;
        if (uncommitted) {
            composition.withoutWhatWasTaken(property.getValue(), state()).ifPresent(rest -> quietly(() -> write(rest)));
            edited();
        } else {
            stateChanged();
        }
    }

    @Override
    void edited() {
        uncommitted = true;
        stopTimer();
        if (composing || pause == null) {
            return;
        }
        if (pause.isZero()) {
            inEdit = true;
            try {
                flush();
            } finally {
                inEdit = false;
            }
        } else {
            timer = ties.store.schedule(pause, this::flush);
        }
    }

    @Override
    void stateChanged() {
        if (inEdit) {
            // The control is half way through the edit, and would set its caret by the text it expects.
            correctSoon();
        } else if (!uncommitted && !composing && !isOnlyStripped()) {
            super.stateChanged();
            rewriting &= saving.isRunning();
        }
    }

    /** A text control leaves out control characters, such as those of a line's end on Windows. */
    @Override
    boolean shows(@Nullable String value) {
        String shown = requireNonNullElse(property.getValue(), "");
        return value == null
                || value.equals(shown)
                || UNPRINTED
                        .matcher(value)
                        .replaceAll("")
                        .equals(UNPRINTED.matcher(shown).replaceAll(""));
    }

    private boolean isOnlyStripped() {
        String text = requireNonNullElse(property.getValue(), "");
        return keepsSpaces
                && control.isFocused()
                && !text.isBlank()
                && !text.equals(state())
                && text.strip().equals(state());
    }

    @Override
    void flush() {
        stopTimer();
        if (composing) {
            composition.flushed();
        }
        composing = false;
        afterComposing.cancel();
        if (uncommitted) {
            uncommitted = false;
            rewriting = true;
            commit();
        }
    }

    @Override
    void discard() {
        stopTimer();
        uncommitted = false;
        composing = false;
        forgetHistory();
        super.discard();
    }

    /** Undo must not bring back the text of another record or user, even where the two look alike now. */
    private void forgetHistory() {
        rewriting = false;
        if (control.isUndoable() || control.isRedoable()) {
            quietly(() -> control.setText(property.getValue()));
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
        composition.rewritten(value);
        if (property instanceof MaskedText) {
            control.setText(requireNonNullElse(value, ""));
            control.end();
        } else {
            TextWriter.write(control, value, rewriting);
        }
    }
}
