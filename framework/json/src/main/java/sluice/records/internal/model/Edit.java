package sluice.records.internal.model;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sluice.records.Unsaved;
import sluice.store.internal.Presentable;

/**
 * One write. It means the fields in which two rows differ. Immutable.
 *
 * @param before what the user saw, or null for an insert
 * @param after what the user made of it, or null for a delete
 * @param hold why it is out of line, or null while it waits for its turn
 * @param twin for an insert without an answer, a row from the server that may be its own
 * @param checked for an update from forms with checks across fields, the row that has passed those of each
 * @param yields whether it is an undo, which leaves what someone else has changed alone instead of being in conflict
 */
public record Edit<V>(
        @Nullable V before,
        @Nullable V after,
        @Nullable Hold<V> hold,
        @Nullable V twin,
        Map<String, V> checked,
        boolean yields)
        implements Presentable {

    /**
     * Why an edit is not sent.
     *
     * @param status {@code WAITING} if a row that it refers to has to be created first
     * @param messages the reason, by field, and under "" for the whole
     * @param theirs for a conflict, what the server had
     * @param isTechnical whether the message is that of an exception, and not meant for users
     */
    public record Hold<V>(
            Unsaved.Status status,
            Map<String, String> messages,
            @Nullable V theirs,
            boolean isTechnical) {
        public static <V> Hold<V> of(Unsaved.Status status, @Nullable V theirs) {
            return new Hold<>(status, Map.of(), theirs, false);
        }
    }

    public static <V> Edit<V> of(@Nullable V before, @Nullable V after) {
        return new Edit<>(before, after, null, null, Map.of(), false);
    }

    public V row() {
        return requireNonNull(after != null ? after : before);
    }

    public boolean isInsert() {
        return before == null;
    }

    public boolean isDelete() {
        return after == null;
    }

    public boolean is(Unsaved.Status status) {
        return status == (hold == null ? Unsaved.Status.WAITING : hold.status);
    }

    public Edit<V> held(@Nullable Hold<V> why) {
        return new Edit<>(before, after, why, null, checked, yields);
    }

    public Edit<V> checkedBy(@Nullable String form) {
        return form == null ? this : new Edit<>(before, after, hold, twin, Map.of(form, row()), yields);
    }

    /** Returns it under the checks of earlier edits too, whose values it takes along. */
    public Edit<V> alsoCheckedAs(List<Edit<V>> earlier) {
        Map<String, V> all = new TreeMap<>();
        earlier.forEach(old -> all.putAll(old.checked));
        all.putAll(checked);
        return all.isEmpty() ? this : new Edit<>(before, after, hold, twin, Collections.unmodifiableMap(all), yields);
    }

    public Edit<V> with(@Nullable V newBefore, @Nullable V newAfter) {
        return new Edit<>(newBefore, newAfter, hold, twin, checked, yields);
    }

    public Edit<V> yielding(boolean doesYield) {
        return new Edit<>(before, after, hold, twin, checked, doesYield);
    }

    public Edit<V> mapped(UnaryOperator<V> change) {
        V newBefore = before == null ? null : change.apply(before);
        V newAfter = after == null ? null : change.apply(after);
        if (newBefore == before && newAfter == after) {
            return this;
        }
        Map<String, V> rows = new TreeMap<>(checked);
        rows.replaceAll((form, row) -> change.apply(row));
        return new Edit<>(
                newBefore, newAfter, hold, twin, rows.isEmpty() ? checked : Collections.unmodifiableMap(rows), yields);
    }

    /** Returns the fields that it sets. An insert or a delete is about all of them. */
    public BitSet fields(Shape<V> shape) {
        return before != null && after != null ? shape.differing(before, after) : shape.where(row(), value -> true);
    }

    /** Returns an update laid over a row, unless the two make no valid row together. */
    public Optional<V> laidOver(V row, Shape<V> shape) {
        if (row == before) {
            return Optional.of(row());
        }
        BitSet fields = fields(shape);
        Optional<V> result = shape.with(row, fields, row());
        for (int field : fields.stream().toArray()) {
            Optional<Object> merged = mergedWith(row, field, shape);
            result = merged.isEmpty() ? result : result.flatMap(all -> shape.with(all, field, merged.get()));
        }
        return result;
    }

    /** Returns a list with the rows that both sides have changed, if they have and those are not the same. */
    private Optional<Object> mergedWith(V theirs, int field, Shape<V> shape) {
        return before == null || after == null || Objects.equals(shape.get(before, field), shape.get(theirs, field))
                ? Optional.empty()
                : shape.listsIn(field, before, after, theirs).flatMap(RowLists::merged);
    }

    /** Returns the fields in which it would overwrite what someone else has made of the row. */
    public BitSet conflictsWith(V theirs, Model<?, V> model) {
        Shape<V> shape = model.shape;
        if (before == null) {
            BitSet fields = model.differingContent(row(), theirs);
            fields.and(shape.filledIn(row())); // The server may fill in the others.
            return fields;
        }
        if (after == null) {
            return model.differingContent(before, theirs);
        }
        BitSet fields = fields(shape);
        fields.and(shape.differing(before, theirs));
        fields.and(shape.differing(after, theirs));
        IntStream.of(fields.stream().toArray())
                .filter(field -> mergedWith(theirs, field, shape).isPresent())
                .forEach(fields::clear);
        return fields.isEmpty() && laidOver(theirs, shape).isEmpty() ? fields(shape) : fields;
    }

    /** Returns, for tools, a word or the new value of each field. */
    public Object summary(Shape<V> shape) {
        return isInsert() ? "insert" : isDelete() ? "delete" : shape.valuesOf(row(), fields(shape));
    }

    @Override
    public Map<String, ?> facts() {
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("before", Optional.ofNullable(before));
        facts.put("after", Optional.ofNullable(after));
        return facts;
    }

    @Override
    public String toString() {
        return before == null ? "insert " + after : after == null ? "delete " + before : "update to " + after;
    }
}
