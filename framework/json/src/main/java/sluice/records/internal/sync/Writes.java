package sluice.records.internal.sync;

import static java.util.Objects.requireNonNull;
import static sluice.async.None.NONE;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.async.None;
import sluice.async.ServerIds;
import sluice.records.Backend;
import sluice.records.Unsaved;
import sluice.records.internal.model.Edit;
import sluice.records.internal.model.Model;
import sluice.records.internal.model.Shape;
import sluice.records.internal.table.Overlay.Pending;
import sluice.records.internal.table.Table;
import sluice.store.Reply;
import sluice.store.internal.Checks;
import sluice.store.internal.Settings;

/** Turns what the user does to a row into an edit. Store's thread only. */
public final class Writes<K, V> {
    /** Each change of a row replays its edits, so further ones merge with the last. */
    private static final int MOST_EDITS = 32;

    private final Replica<K, V> replica;
    private final Model<K, V> model;
    private final Shape<V> shape;
    private final Line<K, V> line;

    Writes(Replica<K, V> replica) {
        this.replica = replica;
        this.model = replica.model;
        this.shape = model.shape;
        this.line = replica.line;
    }

    public void insert(V given, Reply<None> reply) {
        V row = withFreeId(given);
        K key = model.keyOf(row);
        Checks.that(
                !replica.table().shown().containsKey(key),
                "'" + model.name + "' has a row with the key " + key + " already. Use update to change it.");
        line.queue(Edit.of(null, row), List.of(), List.of(reply));
        replica.undoing.note(key, null);
    }

    /** An id of the server's, or one that has been used, cannot be asked for. */
    V withFreeId(V row) {
        ServerIds<K> ids = model.ids;
        if (ids == null) {
            return row;
        }
        K key = model.keyOrNull(row);
        if (key != null
                && model.isTemporary(key)
                && replica.ids().serverKey(key).equals(key)) {
            return row;
        }
        K fresh = ids.temporary();
        V renamed = requireNonNull(model.withId).apply(row, fresh);
        Checks.that(
                fresh.equals(model.keyOrNull(renamed)),
                "The function given to idsFromServer does not set the key of '" + model.name + "'");
        return renamed;
    }

    public void update(K given, UnaryOperator<V> change, Reply<None> reply) {
        K key = atHand(given);
        V before = replica.table().shown().get(key).orElseThrow(() -> missing(key));
        int content = before.hashCode();
        V after = requireNonNull(change.apply(before), "The change returned null");
        if (before.hashCode() != content) {
            replica.outcomes.leftInDoubt(key);
            throw new IllegalArgumentException("An update of '" + model.name
                    + "' has changed its row in place, and is not sent. Copy a list or map before changing it.");
        }
        requireSameRow(before, after);
        if (shape.areAlike(before, after)) {
            reply.succeed(NONE);
        } else {
            update(key, Edit.of(before, after), List.of(reply));
            replica.undoing.note(key, before);
        }
    }

    private void requireSameRow(V before, V after) {
        Checks.that(
                model.keyOf(after).equals(model.keyOf(before)),
                "An update of '" + model.name + "' must not change the key");
        Checks.that(
                model.versionOf(after).equals(model.versionOf(before)),
                "An update of '" + model.name + "' must not change the version. "
                        + "Change the row that the function is given, and not an earlier copy.");
    }

    /**
     * Queues what a form has made of a row and of its held edits, and returns the row's key.
     *
     * @param held those of one row, by key and write
     */
    K replace(@Nullable V before, V after, List<Map.Entry<K, String>> held, @Nullable String checkedBy) {
        V row = before == null ? withFreeId(after) : after;
        K key = model.keyOf(row);
        K old = held.isEmpty() ? key : held.get(0).getKey();
        List<Pending<V>> replaced = line.editsOf(old).stream()
                .filter(one -> held.contains(Map.entry(old, one.write())))
                .toList();
        if (before != null) {
            requireSameRow(before, row);
        } else if (replica.table().shown().containsKey(key) && (held.isEmpty() || !old.equals(key))) {
            throw new Objection("sluice.form.taken");
        }
        Edit<V> edit = Edit.of(before, row).checkedBy(checkedBy).alsoCheckedAs(editsIn(replaced));
        V shown = replica.undoing.shown(key);
        boolean isDone = shape.areAlike(before, row)
                || (before != null && held.isEmpty() && mergeWithLast(key, edit, List.of()));
        if (!isDone && !line.queue(edit, old.equals(key) ? replaced : List.of(), List.of())) {
            throw new IllegalStateException("The edit of '" + model.name + "' was not queued. Is anybody signed in?");
        }
        if (!replaced.isEmpty()) {
            line.drop(old, replaced);
        }
        replica.undoing.note(key, shown);
        return key;
    }

    private boolean mergeWithLast(K key, Edit<V> edit, List<Reply<None>> waiting) {
        List<Pending<V>> edits = line.editsOf(key);
        Pending<V> last = edits.size() < MOST_EDITS ? null : edits.get(edits.size() - 1);
        if (last == null || !line.isUnsent(last)) {
            return false;
        }
        line.replace(key, new Pending<>(last.write(), merged(List.of(last), edit)));
        line.await(last, waiting);
        return true;
    }

    void update(K key, Edit<V> given, List<Reply<None>> waiting) {
        Edit<V> edit = withoutHeld(key, given).yielding(given.yields());
        List<Pending<V>> edits = line.editsOf(key);
        BitSet fields = edit.fields(shape);
        List<Pending<V>> corrected = edits.stream()
                .filter(old ->
                        old.edit().hold() != null && old.edit().fields(shape).intersects(fields))
                .toList();
        if (!corrected.isEmpty()) {
            correct(key, merged(corrected, edit), corrected, waiting);
        } else if (!mergeWithLast(key, edit, waiting)) {
            line.queue(edit, List.of(), waiting);
        }
    }

    /** An edit must not carry along values that may yet be discarded, since it can become an insert. */
    private Edit<V> withoutHeld(K key, Edit<V> given) {
        Edit<V> edit = given;
        for (Pending<V> old : line.editsOf(key)) {
            V beneath = old.edit().before();
            BitSet fields = old.edit().fields(shape);
            if (beneath != null && old.edit().hold() != null && !fields.intersects(given.fields(shape))) {
                V after = edit.row();
                edit = shape.with(requireNonNull(edit.before()), fields, beneath)
                        .flatMap(before -> shape.with(after, fields, beneath).map(now -> Edit.of(before, now)))
                        .orElse(edit);
            }
        }
        return edit;
    }

    /** Returns one edit that does the work of earlier ones too. A delete among them is taken back. */
    private Edit<V> merged(List<Pending<V>> earlier, Edit<V> edit) {
        V before = requireNonNull(edit.before());
        for (Pending<V> old : earlier) {
            V beneath = old.edit().before();
            if (beneath == null) {
                return edit.with(null, edit.after()).yielding(false);
            }
            if (!old.edit().isDelete()) {
                before = shape.with(before, old.edit().fields(shape), beneath).orElse(beneath);
            }
        }
        return edit.with(before, edit.after()).yielding(false).alsoCheckedAs(editsIn(earlier));
    }

    private List<Edit<V>> editsIn(List<Pending<V>> pending) {
        return pending.stream().map(Pending::edit).toList();
    }

    /** Typing over a field does not settle its conflict, since the user may not have seen the other value. */
    private void correct(K key, Edit<V> edit, List<Pending<V>> corrected, List<Reply<None>> waiting) {
        Optional<Edit<V>> clashing = corrected.stream()
                .filter(old ->
                        old.edit().is(Unsaved.Status.CONFLICT) && !old.edit().isDelete())
                .map(old -> edit.held(old.edit().hold()))
                .filter(held -> replica.revision()
                        .beneath(held)
                        .map(theirs -> !held.conflictsWith(theirs, model).isEmpty())
                        .orElse(!held.isInsert()))
                .findFirst();
        if (shape.areAlike(edit.before(), edit.after())) {
            line.drop(key, corrected);
            Line.end(waiting, null);
        } else if (clashing.isPresent()) {
            line.rewrite(
                    key,
                    Settings.plus(
                            line.editsBut(key, corrected),
                            new Pending<>(corrected.get(0).write(), clashing.get())));
            Line.end(
                    waiting,
                    new Backend.ConflictException("The row " + key + " of '" + model.name + "' is still in conflict"));
        } else {
            line.queue(edit, corrected, waiting);
        }
    }

    public void delete(K given, Reply<None> reply) {
        K key = atHand(given);
        Table<K, V> table = replica.table();
        V shown = table.shown().get(key).orElse(null);
        if (shown != null) {
            delete(key, Edit.of(shown, null), List.of(reply));
            replica.undoing.note(key, shown);
        } else if (!table.editsOf(key).isEmpty() || table.lacks(replica.ids().serverKey(key))) {
            reply.succeed(NONE);
        } else {
            throw missing(key);
        }
    }

    void delete(K key, Edit<V> edit, List<Reply<None>> waiting) {
        List<Pending<V>> edits = line.editsOf(key);
        V before = edit.row();
        for (int at = edits.size() - 1; at >= 0; at--) {
            Edit<V> old = edits.get(at).edit();
            V beneath = old.before();
            if (beneath == null && (old.hold() != null || line.isUnsent(edits.get(at)))) {
                line.drop(key, edits.subList(at, edits.size()));
                Line.end(waiting, null);
                return;
            }
            if (beneath != null && old.hold() != null && !old.isDelete()) {
                before = shape.with(before, old.fields(shape), beneath).orElse(beneath);
            }
        }
        // The server has none of the edits that are held, and they are of no use now.
        line.queue(
                edit.with(before, null),
                edits.stream().filter(old -> old.edit().hold() != null).toList(),
                waiting);
    }

    /** Returns the store's key of a row, which may be among the saved ones that are still being read. */
    private K atHand(K given) {
        K key = replica.ids().localKey(given);
        if (!replica.table().shown().containsKey(key)) {
            replica.restore.finishNow();
        }
        return key;
    }

    private IllegalArgumentException missing(K key) {
        return new IllegalArgumentException("'" + model.name + "' has no row with the "
                + key.getClass().getSimpleName() + " key " + key + " at hand. It has been deleted, or is not loaded.");
    }
}
