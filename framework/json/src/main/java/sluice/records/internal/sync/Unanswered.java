package sluice.records.internal.sync;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.ListIterator;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.history.internal.Reversible;
import sluice.records.internal.model.Edit;
import sluice.records.internal.model.Model;
import sluice.records.internal.model.Shape;
import sluice.records.internal.table.Edits;
import sluice.records.internal.table.Overlay.Pending;

/**
 * The undoable changes of rows that still have edits. Each is corrected by what the server makes of it, so that undo
 * takes back only the user's own work. Store's thread only.
 */
final class Unanswered<K, V> {
    abstract static class Change<V> implements Reversible {
        @Nullable
        V before;

        @Nullable
        V after;

        /** False if it was made by giving a write up. */
        boolean hasWrite = true;

        Change(@Nullable V before, @Nullable V after) {
            this.before = before;
            this.after = after;
        }
    }

    private final Model<K, V> model;
    private final Shape<V> shape;
    private final Map<K, List<Change<V>>> changes = new HashMap<>();

    Unanswered(Model<K, V> model) {
        this.model = model;
        this.shape = model.shape;
    }

    void add(K key, Change<V> change) {
        changes.computeIfAbsent(key, unused -> new ArrayList<>(1)).add(change);
    }

    boolean awaits(K key) {
        return changes.containsKey(key);
    }

    /** What the server has made of the user's own write is not someone else's change. */
    void stored(K key, V sent, V stored) {
        for (Change<V> change : changes.getOrDefault(key, List.of())) {
            change.before = followed(change.before, sent, stored);
            change.after = followed(change.after, sent, stored);
        }
    }

    Stream<Change<V>> withWrites(K key) {
        return changes.getOrDefault(key, List.of()).stream().filter(change -> change.hasWrite && !change.isVoid());
    }

    private boolean sets(Change<V> change, int field) {
        return change.before != null && change.after != null && !same(field, change.before, change.after);
    }

    private boolean same(int field, @Nullable V one, @Nullable V other) {
        return one != null && other != null && Objects.equals(shape.get(one, field), shape.get(other, field));
    }

    private @Nullable V with(@Nullable V row, int field, @Nullable V source) {
        BitSet one = new BitSet();
        one.set(field);
        return row == null || source == null
                ? row
                : shape.with(row, one, source).orElse(row);
    }

    /**
     * An edit has been given up, or there was nothing to insert or delete. Undoing it could only harm another's work.
     */
    void cameToNothing(K key, Edit<V> edit) {
        List<Change<V>> newestFirst = new ArrayList<>(withWrites(key).toList());
        Collections.reverse(newestFirst);
        if (edit.isInsert() || edit.isDelete()) {
            newestFirst.stream()
                    .filter(change -> (edit.isInsert() ? change.before : change.after) == null)
                    .findFirst()
                    .ifPresent(change -> change.after = change.before);
            return;
        }
        // Several changes of a field may have been merged into it.
        edit.fields(shape).stream().forEach(field -> {
            V value = edit.after();
            for (Change<V> change : newestFirst) {
                if (sets(change, field) && same(field, change.after, value) && !same(field, value, edit.before())) {
                    value = change.before;
                    change.after = with(change.after, field, value);
                }
            }
        });
    }

    /**
     * Fields that someone else had set to the same value are not the user's to take back, nor those of an undo behind
     * it.
     */
    void foundDone(K key, Edit<V> edit, V theirs, List<Pending<V>> later) {
        BitSet done = Edits.minus(edit.fields(shape), shape.differing(theirs, edit.row()));
        if (done.isEmpty()) {
            return;
        }
        rebase(key, edit, done, theirs);
        for (ListIterator<Pending<V>> each = later.listIterator(); each.hasNext(); ) {
            Pending<V> next = each.next();
            Edit<V> undo = next.edit();
            if (!undo.yields()) {
                done.andNot(undo.fields(shape));
            } else if (!undo.isInsert()
                    && !undo.isDelete()
                    && undo.fields(shape).intersects(done)) {
                Edits.withoutFields(undo, done, shape)
                        .ifPresentOrElse(rest -> each.set(new Pending<>(next.write(), rest)), each::remove);
            }
        }
    }

    /** The user sends an edit over someone else's values, which are then the ones to go back to. */
    void overwrites(K key, Edit<V> edit, V theirs) {
        if (edit.isInsert() || edit.isDelete()) {
            withWrites(key)
                    .filter(change -> (edit.isInsert() ? change.before : change.after) == null)
                    .forEach(change -> change.before = theirs);
        } else {
            rebase(key, edit, edit.conflictsWith(theirs, model), theirs);
        }
    }

    private void rebase(K key, Edit<V> edit, BitSet fields, V theirs) {
        fields.stream()
                .forEach(field -> withWrites(key)
                        .filter(change -> sets(change, field) && same(field, change.before, edit.before()))
                        .findFirst()
                        .ifPresent(change -> change.before = with(change.before, field, theirs)));
    }

    private @Nullable V followed(@Nullable V row, V sent, V stored) {
        return row == null
                ? null
                : shape.with(row, Edits.minus(shape.differing(sent, stored), shape.differing(row, sent)), stored)
                        .orElse(row);
    }

    void settled(K key) {
        changes.remove(key);
    }

    void clear() {
        changes.clear();
    }
}
