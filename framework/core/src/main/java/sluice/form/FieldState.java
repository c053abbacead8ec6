package sluice.form;

import java.math.BigDecimal;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.Edit;
import sluice.form.internal.Message;

/**
 * One field as it is shown.
 *
 * @param loaded whether the record is there, or was until it was deleted
 * @param beneath what it would hold without the user's edit
 * @param edit that edit
 * @param sending whether it is part of a submit under way
 */
record FieldState(
        boolean loaded, @Nullable Object beneath, @Nullable Edit edit, boolean sending) {
    /** What a draft holds of one field: the edit, over what was submitted and the record does not show yet. */
    record Layers(
            @Nullable Edit edit,
            @Nullable Edit submitted,
            @Nullable Edit accepted,
            boolean sending) {}

    /** A field's value in the record. */
    record Original(boolean loaded, @Nullable Object value) {}

    static FieldState of(Original original, Layers layers) {
        Object known = layers.accepted != null && same(layers.accepted.base(), original.value)
                ? layers.accepted.value()
                : original.value;
        Object beneath = layers.submitted != null ? layers.submitted.value() : known;
        Edit edit = layers.edit;
        boolean outdated = edit != null && edit.kind() == Edit.Kind.SPELLING && !same(edit.value(), beneath);
        return new FieldState(original.loaded, beneath, outdated ? null : edit, layers.sending);
    }

    static boolean same(@Nullable Object one, @Nullable Object other) {
        return (one instanceof BigDecimal a && other instanceof BigDecimal b)
                ? a.compareTo(b) == 0
                : Objects.deepEquals(one, other);
    }

    @Nullable
    Object value() {
        return edit != null ? edit.value() : beneath;
    }

    boolean isChanged() {
        return edit != null
                && (edit.problem() != null
                        || !same(edit.value(), beneath)
                        || (!loaded && edit.kind() == Edit.Kind.CHANGE));
    }

    boolean dirty() {
        return sending || isChanged();
    }

    boolean hasConflict() {
        return loaded && edit != null && edit.kind() == Edit.Kind.CHANGE && isChanged() && !same(edit.base(), beneath);
    }

    Optional<Message> problem(Field<?, ?> field) {
        if (edit != null && edit.problem() != null) {
            return Optional.of(edit.problem());
        }
        return loaded || edit != null ? field.problemOf(value()) : Optional.empty();
    }

    /** Returns the edit that an entry makes of this, or null if that leaves the field as the record has it. */
    @Nullable
    Edit after(Field<?, ?> field, @Nullable Object entered, @Nullable String text, @Nullable Message problem) {
        // A text control cannot tell empty from null.
        Object value = beneath == null && "".equals(entered) ? null : entered;
        if (problem == null && same(value, beneath)) {
            return text == null ? null : new Edit(value, beneath, Edit.Kind.SPELLING, text, null, field.isSecret);
        }
        return edit != null && edit.kind() == Edit.Kind.CHANGE && isChanged()
                ? new Edit(value, edit.base(), Edit.Kind.CHANGE, text, problem, field.isSecret)
                : new Edit(value, beneath, loaded ? Edit.Kind.CHANGE : Edit.Kind.BLIND, text, problem, field.isSecret);
    }

    @Override
    public String toString() {
        return "a field's state";
    }
}
