package sluice.fx.internal.form;

import static java.util.Objects.requireNonNullElse;

import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import javafx.beans.property.Property;
import javafx.scene.control.Control;
import javafx.scene.control.TextField;
import javafx.scene.control.TextFormatter;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseEvent;
import javafx.util.StringConverter;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.input.SideEffects;
import sluice.fx.internal.insides.Callers;
import sluice.fx.internal.insides.Inside;
import sluice.fx.internal.scope.Follower;
import sluice.fx.internal.scope.NextInput;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.store.Selector;

/**
 * The value of a control with an editor, whose text is bound by itself. As the control's converter, this keeps it from
 * reading or replacing that text, so that what is no value yet stays as it was typed. FX thread only.
 */
@SuppressWarnings("NullAway") // JavaFX's properties carry no nullness.
final class EditorValue<V> extends StringConverter<V> {

    private final TextField editor;
    private final Property<V> value;
    private final @Nullable StringConverter<V> labels;

    /** For a spinner, which cannot be empty: the value to step from while its text is none. */
    private final @Nullable Function<String, V> start;

    private final Consumer<V> picked;
    private boolean writing;
    private boolean entering;

    EditorValue(
            TextField editor,
            Property<V> value,
            @Nullable StringConverter<V> labels,
            @Nullable Function<String, V> start,
            Consumer<V> picked) {
        this.editor = editor;
        this.value = value;
        this.labels = labels;
        this.start = start;
        this.picked = picked;
    }

    /** The skin of a picker empties its editor while it has no value, whatever the converter says. */
    private void keepSkinOut(Ties ties, Control control) {
        UnaryOperator<TextFormatter.Change> own = editor.getTextFormatter() == null
                ? null
                : editor.getTextFormatter().getFilter();
        boolean skinShows = Inside.PICKER_SKIN.holds();
        TextFormatter<String> guard = new TextFormatter<>(change -> {
            boolean bySkin =
                    change.isContentChange() && (skinShows ? Callers.isSkinOfPicker() : looksLikeSkin(change, control));
            return bySkin ? null : own == null ? change : own.apply(change);
        });
        editor.setTextFormatter(guard);
        // A field with a formatter keeps Escape from its dialog.
        NextInput restore = new NextInput(() -> editor.setTextFormatter(guard));
        ties.add(Tie.filtering(control, MouseEvent.MOUSE_PRESSED, press -> entering = false));
        ties.add(Tie.filtering(control, KeyEvent.KEY_PRESSED, key -> {
            entering = key.getCode() == KeyCode.ENTER;
            if (key.getCode() == KeyCode.ESCAPE) {
                editor.setTextFormatter(null);
                restore.request();
            }
        }));
    }

    /** An emptying that neither the user nor the draft can have asked for. */
    private boolean looksLikeSkin(TextFormatter.Change change, Control control) {
        return change.getControlNewText().isEmpty()
                && (writing || entering || !(control.isFocused() || SideEffects.isShowingState(editor)));
    }

    void follow(Ties ties, Control control, Selector<V> inDraft) {
        if (start == null) {
            keepSkinOut(ties, control);
        } else {
            ties.add(Tie.listening(
                    editor.textProperty(),
                    () -> ties.store.execute(() -> {
                        if (ties.store.shown().get(inDraft) == null) {
                            write(null);
                        }
                    })));
        }
        ties.add(Follower.of(ties, inDraft, this::write));
        write(ties.store.shown().get(inDraft));
        ties.add(Tie.listening(value, () -> {
            if (!writing && !SideEffects.rowsAreChanging(value)) {
                picked.accept(value.getValue());
            }
        }));
    }

    private void write(@Nullable V now) {
        writing = true;
        try {
            value.setValue(now != null || start == null ? now : start.apply(requireNonNullElse(editor.getText(), "")));
        } finally {
            writing = false;
        }
    }

    @Override
    public String toString(@Nullable V shown) {
        return labels == null ? requireNonNullElse(editor.getText(), "") : labels.toString(shown);
    }

    @Override
    public V fromString(String text) {
        return value.getValue();
    }
}
