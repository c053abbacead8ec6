package sluice.records.internal.sync;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.ListIterator;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.history.internal.Reversible;
import sluice.records.internal.model.Edit;
import sluice.records.internal.model.Link;
import sluice.records.internal.model.Model;
import sluice.records.internal.model.Shape;
import sluice.records.internal.table.Edits;
import sluice.records.internal.table.Overlay.Pending;

/** Tells those who keep steps of the user's writes, and reverses these. Store's thread only, but for the recorders. */
public final class Undoing<K, V> {
    public final List<Consumer<Reversible>> recorders = new CopyOnWriteArrayList<>();

    private final Replica<K, V> replica;
    private final Model<K, V> model;
    private final Shape<V> shape;

    /** The changes of rows that still have edits, of which the server may yet make something else. */
    private final Map<K, List<Change>> unanswered = new HashMap<>();

    /** The keys under which deleted rows have been inserted again. */
    private final Map<Object, K> reborn = new HashMap<>();

    private final class Change implements Reversible {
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

        @Override
        public boolean isVoid() {
            return shape.areAlike(before, after);
        }

        boolean sets(int field) {
            return before != null && after != null && !same(field, before, after);
        }

        @Override
        public boolean isReady() {
            V row = withPresentKeys(Edit.of(after, before).row());
            return after != null
                    ? shown(model.keyOf(row)) != null
                    : model.links.stream()
                            .allMatch(link -> link.get().apply(row).stream()
                                    .allMatch(
                                            key -> key == null || targetOf(link).has(key)));
        }

        @Override
        public Optional<Reversible> reverse() {
            Edit<V> inverse = Edit.of(after, before).mapped(Undoing.this::withPresentKeys);
            K key = model.keyOf(inverse.row());
            V now = shown(key);
            after = before;
            int edits = replica.line.editsOf(key).size();
            K present = now == null ? bringBack(key, inverse) : takeBack(key, now, inverse);
            Optional<Change> change = changeOf(present, now);
            change.ifPresent(it -> it.hasWrite = replica.line.editsOf(key).size() >= edits);
            return change.map(Reversible.class::cast);
        }
    }

    Undoing(Replica<K, V> replica) {
        this.replica = replica;
        this.model = replica.model;
        this.shape = model.shape;
    }

    @Nullable
    V shown(K key) {
        return replica.table().shown().get(key).orElse(null);
    }

    /** Notes that the user has just made a row what it now is. */
    void note(K key, @Nullable V before) {
        if (!recorders.isEmpty()) {
            changeOf(key, before).ifPresent(change -> recorders.forEach(recorder -> recorder.accept(change)));
        }
    }

    private Optional<Change> changeOf(K key, @Nullable V before) {
        V after = shown(key);
        if (shape.areAlike(before, after)) {
            return Optional.empty();
        }
        Change change = new Change(before, after);
        if (!replica.line.editsOf(key).isEmpty()) {
            unanswered.computeIfAbsent(key, unused -> new ArrayList<>(1)).add(change);
        }
        return Optional.of(change);
    }

    private K takeBack(K key, V now, Edit<V> inverse) {
        if (inverse.isDelete() && inverse.conflictsWith(now, model).isEmpty()) {
            replica.writes.delete(key, Edit.of(now, null).yielding(true), List.of());
        } else if (!inverse.isDelete() && !inverse.isInsert()) {
            Edits.withoutFields(inverse, inverse.conflictsWith(now, model), shape)
                    .filter(rest -> rest.conflictsWith(now, model).isEmpty())
                    .flatMap(rest -> rest.laidOver(now, shape))
                    .flatMap(row -> shape.with(now, model.differingContent(now, row), row))
                    .filter(row -> !shape.areAlike(now, row))
                    .ifPresent(row -> update(key, now, row));
        }
        return key;
    }

    private void update(K key, V now, V row) {
        BitSet fields = shape.differing(now, row);
        boolean isGivenUp = giveUpLast(
                key,
                last -> !last.isInsert()
                        && last.fields(shape).equals(fields)
                        && !shape.differing(requireNonNull(last.before()), row).intersects(fields));
        if (!isGivenUp) {
            replica.writes.update(key, Edit.of(now, row).yielding(true), List.of());
        }
    }

    private K bringBack(K key, Edit<V> inverse) {
        if (!inverse.isInsert() || giveUpLast(key, Edit::isDelete)) {
            return key;
        }
        V row = replica.writes.withFreeId(inverse.row());
        K newKey = model.keyOf(row);
        if (replica.line.queue(Edit.of(null, row).yielding(true), List.of(), List.of()) && !newKey.equals(key)) {
            reborn.put(key, newKey);
        }
        return newKey;
    }

    /** Discards a row's last edit, if that is the one and the server does not have it. */
    private boolean giveUpLast(K key, Predicate<Edit<V>> isTheOne) {
        List<Pending<V>> edits = replica.line.editsOf(key);
        Pending<V> last = edits.isEmpty() ? null : edits.get(edits.size() - 1);
        if (last == null
                || !(last.edit().hold() != null || replica.line.isUnsent(last))
                || !isTheOne.test(last.edit())) {
            return false;
        }
        replica.outcomes.takenBack(key, last.write());
        return true;
    }

    @SuppressWarnings("unchecked") // A key is only replaced by one of its table.
    private V withPresentKeys(V given) {
        V row = given;
        for (Link<V> link : model.links) {
            row = link.mapped(row, targetOf(link)::presentKey);
        }
        K key = (K) presentKey(model.keyOf(row));
        return model.withId == null || key.equals(model.keyOf(row)) ? row : model.withId.apply(row, key);
    }

    private Undoing<?, ?> targetOf(Link<V> link) {
        return link.target() == null ? this : Wiring.of(link.target()).in(replica.store).undoing;
    }

    @SuppressWarnings("unchecked") // A link to this table has its keys.
    private boolean has(Object key) {
        return shown((K) key) != null;
    }

    private Object presentKey(Object old) {
        K next = reborn.get(old);
        return next == null ? old : presentKey(next);
    }

    boolean awaits(K key) {
        return unanswered.containsKey(key);
    }

    /** What the server has made of the user's own write is not someone else's change. */
    void stored(K key, V sent, V stored) {
        for (Change change : unanswered.getOrDefault(key, List.of())) {
            change.before = followed(change.before, sent, stored);
            change.after = followed(change.after, sent, stored);
        }
    }

    private Stream<Change> withWrites(K key) {
        return unanswered.getOrDefault(key, List.of()).stream().filter(change -> change.hasWrite && !change.isVoid());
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
        List<Change> newestFirst = new ArrayList<>(withWrites(key).toList());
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
            for (Change change : newestFirst) {
                if (change.sets(field) && same(field, change.after, value) && !same(field, value, edit.before())) {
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
                        .filter(change -> change.sets(field) && same(field, change.before, edit.before()))
                        .findFirst()
                        .ifPresent(change -> change.before = with(change.before, field, theirs)));
    }

    /** A delete that was undone on its way has failed, so the row is still there and needs no copy. */
    void held(K key, String write) {
        boolean isDelete = replica.line.editsOf(key).stream()
                .anyMatch(one -> one.write().equals(write) && one.edit().isDelete());
        K copy = reborn.get(key);
        List<Change> ofCopy = copy == null ? List.of() : withWrites(copy).toList();
        if (isDelete && giveUpRebirth(key)) {
            replica.outcomes.discarded(key, write);
            ofCopy.forEach(change -> change.after = shown(key));
        }
    }

    /** Returns whether there was a copy of a deleted row, which the user had not changed. */
    boolean giveUpRebirth(K key) {
        K copy = reborn.get(key);
        return copy != null && giveUpLast(copy, Edit::isInsert) && reborn.remove(key, copy);
    }

    private @Nullable V followed(@Nullable V row, V sent, V stored) {
        return row == null
                ? null
                : shape.with(row, Edits.minus(shape.differing(sent, stored), shape.differing(row, sent)), stored)
                        .orElse(row);
    }

    void settled(K key) {
        unanswered.remove(key);
    }

    void clear() {
        unanswered.clear();
        reborn.clear();
    }
}
