package sluice.records.internal.sync;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import sluice.async.ServerIds;
import sluice.async.internal.ids.IdKind;
import sluice.async.internal.ids.IdTable;
import sluice.async.internal.ids.Sweep;
import sluice.async.internal.run.Attempts;
import sluice.async.internal.session.Ownership;
import sluice.collection.Entities;
import sluice.records.Unsaved;
import sluice.records.internal.model.Edit;
import sluice.records.internal.model.Ids;
import sluice.records.internal.model.Link;
import sluice.records.internal.model.Model;
import sluice.records.internal.table.Overlay.Pending;

/** What one table's rows refer to: has edits wait for those rows, and follows their ids. Store's thread only. */
final class References<K, V> {
    private record Row(Replica<?, ?> table, Object key) {
        Optional<Edit<?>> insert() {
            return table.references.insertOf(key);
        }
    }

    private final Replica<K, V> replica;
    private final Model<K, V> model;
    private final List<References<?, ?>> referrers = new CopyOnWriteArrayList<>();

    /** The rows that may have an edit which waits for another's create. */
    private final Set<K> waiting = new LinkedHashSet<>();

    /**
     * The keys, chosen by the client, of new rows that were given up in this launch. Temporary ids tell that
     * themselves.
     */
    private final Set<Object> givenUp = new HashSet<>();

    /** By referring table. Kept while this one has edits, so that undoing many rows walks the others once. */
    private final Map<References<?, ?>, Referred<?, ?>> referred = new HashMap<>();

    /** Any thread. */
    References(Replica<K, V> replica) {
        this.replica = replica;
        this.model = replica.model;
        model.links.stream()
                .map(link -> link.target() == null ? this : targetOf(link).references)
                .distinct()
                .forEach(target -> target.referrers.add(this));
        IdTable ids = IdTable.of(replica.store);
        if (model.idKind != null) {
            ids.register(model.idKind);
        }
        model.idPlaces.forEach(place -> ids.addPlace(place.kind(), placeOf(place.link())));
        if (!model.idPlaces.isEmpty()) {
            ids.onAssigned(this::sweep);
            Ownership.afterSignOut(
                    replica.store, () -> replica.table().overlays().forEach(row -> replica.line.renewIds(row.key())));
        }
    }

    @SuppressWarnings("unchecked") // A walk keeps the class.
    private IdKind.Place placeOf(Link<V> link) {
        return new IdKind.Place(
                model.type,
                true,
                row -> link.get().apply(model.type.cast(row)),
                (row, keys) -> link.with().apply(model.type.cast(row), (List<Object>) keys));
    }

    private Replica<?, ?> targetOf(Link<V> link) {
        return link.target() == null ? replica : Wiring.of(link.target()).in(replica.store);
    }

    private void sweep(Sweep sweep) {
        Entities<K, V> before = replica.table().shown();
        Entities<K, V> after =
                sweep.over(before, state -> state.get(replica.wiring.slice).shown());
        if (after != before) {
            replica.change(table -> table.exchangeIds(after));
        }
    }

    /** Returns the rows that an edit refers to anew. */
    private List<Row> neededBy(Edit<V> edit) {
        List<Row> needed = new ArrayList<>(0);
        V before = edit.before();
        for (Link<V> link : edit.isDelete() ? List.<Link<V>>of() : model.links) {
            List<Object> old = before == null ? List.of() : link.get().apply(before);
            link.get().apply(edit.row()).stream()
                    .filter(key -> key != null && !old.contains(key))
                    .forEach(key -> needed.add(new Row(targetOf(link), key)));
        }
        return needed;
    }

    @SuppressWarnings("unchecked") // A link gives the keys of its target.
    private Optional<Edit<?>> insertOf(Object key) {
        return replica.line.editsOf((K) key).stream()
                .<Edit<?>>map(Pending::edit)
                .filter(Edit::isInsert)
                .findFirst();
    }

    @SuppressWarnings("unchecked") // It is this table's edit.
    private List<Row> awaitedBy(Edit<?> edit) {
        Row own = new Row(replica, model.keyOf((V) edit.row()));
        return neededBy((Edit<V>) edit).stream()
                .filter(row -> row.insert().isPresent() && !(row.equals(own) && model.ids == null))
                .toList();
    }

    /** Returns whether it refers to a row that is still to be created, and throws if that waits for it in turn. */
    boolean mustWait(Edit<V> edit) {
        List<Row> awaited = awaitedBy(edit);
        Row own = new Row(replica, model.keyOf(edit.row()));
        Set<Row> seen = new HashSet<>();
        Deque<Row> open = new ArrayDeque<>(edit.isInsert() ? awaited : List.of());
        for (Row row = open.poll(); row != null; row = open.poll()) {
            if (row.equals(own)) {
                throw new IllegalStateException("A new row of '" + model.name + "' refers to itself, or to a new row "
                        + "that refers to it. Set that reference once both are saved.");
            }
            Edit<?> insert = row.insert().orElseThrow();
            if (seen.add(row) && insert.hold() != null && insert.is(Unsaved.Status.WAITING)) {
                open.addAll(row.table.references.awaitedBy(insert));
            }
        }
        return !awaited.isEmpty();
    }

    /** Returns false while an action of the application's is creating one, and throws if one will never be real. */
    boolean haveRealIds(Edit<V> edit, Attempts<?, ?> attempts) {
        for (Row row : neededBy(edit)) {
            if (row.table.references.isGivenUp(row.key)) {
                throw new ServerIds.NotCreatedException(row.table.model.name, row.key, "it was discarded");
            }
        }
        List<Object> ids = new ArrayList<>(neededBy(edit).stream().map(Row::key).toList());
        if (!edit.isInsert()) {
            ids.add(model.keyOf(edit.row()));
        }
        return model.idPlaces.isEmpty()
                || IdTable.of(replica.store)
                        .toServer(ids, null, /* inLine= */ true, attempts::start, attempts::waitFor)
                        .isPresent();
    }

    void discarded(K key, Edit<V> edit) {
        if (edit.isInsert() && model.ids == null && !referrers.isEmpty()) {
            givenUp.add(key);
        }
    }

    /** It may have arrived all the same, or been inserted again. */
    @SuppressWarnings("unchecked") // A link gives the keys of its target.
    private boolean isGivenUp(Object key) {
        return givenUp.contains(key) && !replica.table().shown().containsKey((K) key);
    }

    /** Notes an edit, and returns whether it is out of line to wait for a create. */
    boolean note(K key, Edit<V> edit) {
        boolean waits = edit.hold() != null && edit.is(Unsaved.Status.WAITING);
        if (waits) {
            waiting.add(key);
        }
        return waits;
    }

    /** Lets the edits go on that have waited for a row of this table, whether or not it has been created. */
    void createEnded() {
        referrers.forEach(References::releaseAll);
    }

    private void releaseAll() {
        List.copyOf(waiting).forEach(this::release);
    }

    void release(K key) {
        waiting.remove(key);
        for (Pending<V> pending : replica.line.editsOf(key)) {
            Edit<V> edit = pending.edit();
            if (edit.hold() != null && edit.is(Unsaved.Status.WAITING)) {
                if (awaitedBy(edit).isEmpty()) {
                    replica.line.queue(edit.held(null), List.of(pending), List.of());
                } else {
                    waiting.add(key);
                }
            }
        }
    }

    /** Returns whether the server has another row that refers to a row of this table, and is going to keep it. */
    boolean isReferredTo(K key) {
        K own = replica.ids().serverKey(key);
        return referrers.stream()
                .anyMatch(referrer -> referred.computeIfAbsent(referrer, unused -> referrer.indexOf(replica))
                        .rowsOf(own)
                        .anyMatch(row -> referrer != this || !row.equals(own)));
    }

    private Referred<K, V> indexOf(Replica<?, ?> target) {
        return new Referred<>(replica, linksTo(target));
    }

    private List<Link<V>> linksTo(Replica<?, ?> target) {
        return model.links.stream().filter(link -> targetOf(link) == target).toList();
    }

    /** A row has no edits left. */
    void settled() {
        if (replica.table().overlays().isEmpty()) {
            referred.clear();
        }
    }

    /** Tells the server's key of each row of this table that a row at hand refers to. */
    void forEachReferred(Consumer<Object> found) {
        referrers.forEach(referrer -> referrer.forEachKeyOf(replica, found));
    }

    private void forEachKeyOf(Replica<?, ?> target, Consumer<Object> found) {
        Ids<K, V> ids = replica.ids();
        linksTo(target)
                .forEach(link -> replica.table()
                        .shown()
                        .forEach(row -> link.get().apply(ids.toServer(row)).forEach(found)));
    }

    void clear() {
        waiting.clear();
        givenUp.clear();
        referred.clear();
    }
}
