package sluice.form;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.Edit;

/**
 * Whether a row is in its list, given the record, what waits and the user's edit.
 *
 * @param row what its cells lie over, or null if it is not shown
 * @param beneath the row if the list has it without that edit
 * @param known the row in the record
 * @param isOvertaken whether its conflict is with a write that waits
 */
record Presence(
        @Nullable Object row,
        @Nullable Object beneath,
        @Nullable Object known,
        @Nullable Edit edit,
        boolean isChanged,
        boolean hasConflict,
        boolean isOvertaken) {
    static Presence of(Spec spec, String path, @Nullable Object known, Layers layers) {
        List<Edit> waiting = layers.submitted(path);
        Object beneath = known;
        for (Edit submitted : waiting) {
            beneath = submitted.value() == null ? null : requireNonNullElse(known, submitted.value());
        }
        Edit edit = layers.entry.edits.get(path);
        if (edit == null || (edit.value() == null) == (beneath == null)) {
            boolean isOvertaken = !waiting.isEmpty() && layers.isQueued(path) && overtakes(known, waiting, spec);
            return new Presence(
                    beneath == null && isOvertaken ? known : beneath,
                    beneath,
                    known,
                    edit,
                    false,
                    isOvertaken,
                    isOvertaken);
        }
        if (edit.value() != null) {
            boolean wasDeleted = edit.base() != null && !layers.isNew && layers.isLoaded;
            return new Presence(edit.value(), null, known, edit, true, wasDeleted, false);
        }
        // A row that someone has changed shows again. While a write of it waits, that may be the user.
        boolean wasChanged =
                !layers.isNew && waiting.isEmpty() && edit.base() != null && !spec.areAlike(edit.base(), beneath);
        return new Presence(wasChanged ? beneath : null, beneath, known, edit, true, wasChanged, false);
    }

    /** Returns whether someone has deleted a row that the writes edit, or changed one that they remove. */
    private static boolean overtakes(@Nullable Object known, List<Edit> waiting, Spec spec) {
        Edit first = waiting.get(0);
        return first.base() != null
                && (known == null
                        ? waiting.stream().allMatch(edit -> edit.value() != null)
                        : waiting.size() == 1 && first.value() == null && !spec.areAlike(first.base(), known));
    }

    /** Returns whether the user has added it, and the list has since got one with its key. */
    boolean isAddedTwice() {
        return known != null && edit != null && edit.value() != null && edit.base() == null;
    }

    /** Returns it with the user's own row in place of the other side's. */
    Presence asClash() {
        return new Presence(requireNonNull(edit).value(), beneath, known, edit, true, true, false);
    }

    /** Returns whether the list has lost it, so that it stays only for the sake of edited cells. */
    boolean isOrphan() {
        return beneath == null && edit != null && edit.value() != null && edit.base() != null;
    }
}
