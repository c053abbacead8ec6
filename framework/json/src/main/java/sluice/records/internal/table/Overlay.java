package sluice.records.internal.table;

import static java.util.Objects.requireNonNullElse;

import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.records.Unsaved;
import sluice.records.internal.model.Edit;
import sluice.records.internal.model.Model;
import sluice.records.internal.model.Shape;

/** All that lies over one confirmed row: other actions' optimistic patches, and then its edits. Immutable. */
public record Overlay<K, V>(K key, List<Guess<V>> guesses, List<Pending<V>> edits) {
    /** An edit, with the id of its write. */
    public record Pending<V>(String write, Edit<V> edit) {}

    /** An optimistic patch, for which null is no row. */
    public record Guess<V>(long runId, UnaryOperator<@Nullable V> change) {}

    /** Returns what edits make of a row. */
    public static <V> @Nullable V replay(List<Pending<V>> edits, @Nullable V beneath, Shape<V> shape) {
        V row = beneath;
        for (Pending<V> pending : edits) {
            Edit<V> edit = pending.edit;
            if (edit.isDelete()) {
                row = edit.hold() == null ? null : requireNonNullElse(row, edit.row());
            } else if (edit.isInsert() || row == null) {
                row = edit.row();
            } else {
                row = edit.laidOver(row, shape).orElse(edit.row());
            }
        }
        return row;
    }

    /** Returns the server's row as an edit that is held will find it, once the updates in line have arrived. */
    V afterThoseInLine(V theirs, Shape<V> shape) {
        V row = theirs;
        for (Pending<V> pending : edits) {
            Edit<V> edit = pending.edit;
            if (edit.hold() == null && !edit.isInsert() && !edit.isDelete()) {
                row = edit.laidOver(row, shape).orElse(row);
            }
        }
        return row;
    }

    @Nullable
    V applyTo(@Nullable V confirmed, Shape<V> shape) {
        V row = confirmed;
        for (Guess<V> guess : guesses) {
            row = guess.change.apply(row);
        }
        return replay(edits, row, shape);
    }

    /** Tells of the edits that need the user most. */
    Unsaved<K, V> describe(@Nullable V shown, Function<Edit<V>, Optional<V>> theirsFor, Model<K, V> model) {
        Unsaved.Status status = Unsaved.Status.WAITING;
        for (Pending<V> pending : edits) {
            Edit.Hold<V> hold = pending.edit.hold();
            status = hold != null && hold.status().compareTo(status) > 0 ? hold.status() : status;
        }
        BitSet fields = new BitSet();
        Map<String, String> messages = new LinkedHashMap<>();
        Optional<V> theirs = Optional.empty();
        for (Pending<V> pending : edits) {
            Edit<V> edit = pending.edit;
            if (edit.is(status)) {
                theirs = theirsFor.apply(edit);
                fields.or(
                        status == Unsaved.Status.CONFLICT && theirs.isPresent()
                                ? edit.conflictsWith(afterThoseInLine(theirs.get(), model.shape), model)
                                : edit.fields(model.shape));
                Optional.ofNullable(edit.hold()).ifPresent(hold -> messages.putAll(hold.messages()));
            }
        }
        boolean deletes = edits.get(edits.size() - 1).edit.isDelete();
        return new Unsaved<>(
                key,
                status,
                Optional.ofNullable(deletes ? null : shown),
                theirs,
                model.shape.namesOf(fields),
                Collections.unmodifiableMap(messages));
    }
}
