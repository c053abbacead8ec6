package sluice.fx.internal.input;

import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import java.util.stream.Collectors;
import javafx.scene.Node;
import javafx.scene.input.InputMethodEvent;
import javafx.scene.input.InputMethodTextRun;
import org.jspecify.annotations.Nullable;

/**
 * Keeps text from coming twice when a field is emptied, as by a submit, while an input method is composing. JavaFX
 * cannot tell the input method of that. FX thread only.
 */
final class Composition {
    private String composed = "";

    /** The state's text when composing began. */
    private String before = "";

    /** Composed letters that were dispatched, and that the input method has yet to commit. */
    private String flushed = "";

    private boolean wasEmptied;

    /**
     * Hears an event. If it commits letters that have gone with the text, it is consumed, and the rest of it is fired.
     *
     * @param state the state's text, unless composing is under way
     */
    boolean repeatsWhatWasTaken(InputMethodEvent event, Node control, @Nullable String state) {
        before = requireNonNullElse(state, before);
        composed = event.getComposed().stream().map(InputMethodTextRun::getText).collect(Collectors.joining());
        String taken = wasEmptied ? flushed : "";
        if (!event.getCommitted().isEmpty() || composed.isEmpty()) {
            flushed = "";
            wasEmptied = false;
        }
        if (taken.isEmpty() || !event.getCommitted().startsWith(taken)) {
            return false;
        }
        event.consume();
        control.fireEvent(new InputMethodEvent(
                event.getEventType(),
                event.getComposed(),
                event.getCommitted().substring(taken.length()),
                event.getCaretPosition()));
        return true;
    }

    void flushed() {
        flushed = composed;
    }

    void rewritten(@Nullable String text) {
        wasEmptied |= !flushed.isEmpty() && (text == null || text.isEmpty());
    }

    /** Returns what is left of a control's text, if the state has been emptied while that was being composed. */
    Optional<String> withoutWhatWasTaken(@Nullable String text, @Nullable String state) {
        return Optional.ofNullable(text)
                .filter(all -> "".equals(state) && !before.isEmpty() && all.startsWith(before))
                .map(all -> all.substring(before.length()));
    }
}
