package sluice.records.internal.sync;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Predicate;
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

    /** The keys under which deleted rows have been inserted again. */
    private final Map<Object, K> reborn = new HashMap<>();

    /** The keys that the user has deleted, whatever referred to them. A row that gets one of these is not new. */
    private final Set<K> deleted = new HashSet<>();

    private final class Change extends Unanswered.Change<V> {
        Change(@Nullable V before, @Nullable V after) {
            super(before, after);
        }

        @Override
        public boolean isVoid() {
            return shape.areAlike(before, after);
        }

        @Override
        public boolean isReady() {
            V row = withPresentKeys(Edit.of(after, before).row());
            return after != null
                    ? shown(model.keyOf(row)) != null && !(before == null && wouldOrphan(model.keyOf(row)))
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
            if (shown(key) == null) {
                deleted.add(key);
            }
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
            replica.unanswered.add(key, change);
        }
        return Optional.of(change);
    }

    private K takeBack(K key, V now, Edit<V> inverse) {
        if (inverse.isDelete() && inverse.conflictsWith(now, model).isEmpty() && !wouldOrphan(key)) {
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
        // An undo's delete may be that of a row which had taken this one's key.
        Predicate<Edit<V>> isItsDelete = last -> last.isDelete()
                && (!last.yields()
                        || model.differingContent(last.row(), inverse.row()).isEmpty());
        if (!inverse.isInsert() || giveUpLast(key, isItsDelete)) {
            return key;
        }
        V row = replica.writes.withFreeId(inverse.row());
        K newKey = model.keyOf(row);
        if (replica.line.queue(Edit.of(null, row).yielding(true), List.of(), List.of()) && !newKey.equals(key)) {
            reborn.put(key, newKey);
        }
        return newKey;
    }

    /** Returns whether rows have been added to a new one. A server would delete them with it, so undo must not. */
    boolean wouldOrphan(K key) {
        return !deleted.contains(key) && replica.references.isReferredTo(key);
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

    /** A delete that was undone on its way has failed, so the row is still there and needs no copy. */
    void held(K key, String write) {
        boolean isDelete = replica.line.editsOf(key).stream()
                .anyMatch(one -> one.write().equals(write) && one.edit().isDelete());
        K copy = reborn.get(key);
        List<Unanswered.Change<V>> ofCopy =
                copy == null ? List.of() : replica.unanswered.withWrites(copy).toList();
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

    void clear() {
        reborn.clear();
        deleted.clear();
    }
}
