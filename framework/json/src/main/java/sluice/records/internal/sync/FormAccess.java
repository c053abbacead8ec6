package sluice.records.internal.sync;

import static java.util.Objects.requireNonNull;
import static sluice.async.None.NONE;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.status.Unseen;
import sluice.collection.EntitySelector;
import sluice.form.internal.FormTable;
import sluice.records.Unsaved;
import sluice.records.internal.model.Edit;
import sluice.records.internal.model.Ids;
import sluice.records.internal.model.Model;
import sluice.records.internal.table.Edits;
import sluice.records.internal.table.Overlay;
import sluice.records.internal.table.Overlay.Pending;
import sluice.records.internal.table.Revision;
import sluice.records.internal.table.Table;
import sluice.store.Selector;
import sluice.store.Store;

/** A table as its forms see it. Immutable. */
@SuppressWarnings("unchecked") // Its forms give it its own keys and rows.
final class FormAccess<K, V> implements FormTable {
    private final Wiring<K, V> wiring;
    private final Model<K, V> model;
    private final EntitySelector<K, Overlay<K, V>> overlays;
    private final Selector<List<Held>> held;

    FormAccess(Wiring<K, V> wiring) {
        this.wiring = wiring;
        this.model = wiring.model;
        this.overlays = EntitySelector.of(wiring.slice.map(Table::overlays));
        // Whoever observes a form has been told of its refusals.
        this.held = Selector.combine(
                wiring.write.error().map(error -> NONE),
                overlays.where(row -> !heldOf(row.key(), row.edits()).isEmpty()),
                (seen, rows) -> rows.stream()
                        .flatMap(row -> heldOf(row.key(), row.edits()).stream())
                        .toList());
    }

    private static boolean needsTheUser(Edit<?> edit) {
        return !edit.is(Unsaved.Status.WAITING) && !edit.isDelete();
    }

    private List<Held> heldOf(K key, List<Pending<V>> edits) {
        return edits.stream()
                .filter(one -> needsTheUser(one.edit()))
                .map(one -> new Held(
                        one.write(),
                        key,
                        one.edit().before(),
                        one.edit().row(),
                        requireNonNull(one.edit().hold()).messages()))
                .toList();
    }

    @Override
    public String name() {
        return model.name;
    }

    @Override
    public Selector<Row> row(Object key) {
        Selector<Row> ofWhole =
                Selector.combine(wiring.slice, wiring.ids(), (table, ids) -> rowOf(ids.localKey((K) key), table, ids));
        Selector<Row> row =
                wiring.ids().map(ids -> ids.localKey((K) key)).flatMap(local -> unlessPlain(local, ofWhole));
        return Selector.combine(wiring.row.observe((K) key), wiring.write.error(), row, (loading, seen, now) -> now);
    }

    /** Most rows are there and have no edits, so that a change of another need not wake their drafts. */
    private Selector<Row> unlessPlain(K key, Selector<Row> otherwise) {
        Selector<Optional<V>> shown = wiring.shown.byKey(key);
        Selector<Row> plain = shown.map(Row::of);
        return Selector.combine(shown, overlays.byKey(key), (row, edits) -> row.isPresent() && edits.isEmpty())
                .flatMap(isPlain -> isPlain ? plain : otherwise);
    }

    private Row rowOf(K key, Table<K, V> table, Ids<K, V> ids) {
        List<Pending<V>> edits = table.editsOf(key);
        Optional<Edit<V>> first = edits.stream()
                .map(Pending::edit)
                .filter(FormAccess::needsTheUser)
                .findFirst();
        boolean lacks = table.lacks(ids.serverKey(key));
        Optional<V> beneath = first.isEmpty() || first.get().isInsert()
                ? table.shown().get(key)
                : new Revision<>(table, model, ids)
                        .beneath(first.get())
                        .or(() -> first.filter(edit -> !lacks && !edit.is(Unsaved.Status.CONFLICT))
                                .map(Edit::before));
        return new Row(
                beneath.map(Object.class::cast), heldOf(key, edits), beneath.isEmpty() && (lacks || !edits.isEmpty()));
    }

    @Override
    public Selector<List<Held>> held() {
        return held;
    }

    @Override
    public Object laidOver(Object given, List<Held> edits) {
        V row = (V) given;
        for (Held one : edits) {
            Edit<V> edit = Edit.of((V) one.before(), (V) one.after());
            V beneath = row;
            row = Edits.withoutFields(edit, edit.conflictsWith(beneath, model), model.shape)
                    .flatMap(rest -> rest.laidOver(beneath, model.shape))
                    .orElse(beneath);
        }
        return row;
    }

    @Override
    public Object write(
            Store store, @Nullable Object before, Object after, List<Held> replaced, @Nullable String checkedBy) {
        Replica<K, V> replica = wiring.in(store);
        List<Map.Entry<K, String>> whole = new ArrayList<>();
        for (Held one : replaced) {
            if (before == null || !keepRest(replica, one, edit -> edit.conflictsWith((V) before, model))) {
                whole.add(Map.entry((K) one.key(), one.write()));
            }
        }
        return replica.writes.replace((V) before, (V) after, whole, checkedBy);
    }

    @Override
    public void discard(Store store, List<Held> edits) {
        Replica<K, V> replica = wiring.in(store);
        for (Held one : edits) {
            if (!keepRest(replica, one, edit -> edit.fields(model.shape))) {
                replica.outcomes.discarded((K) one.key(), one.write());
            }
        }
    }

    /** Cuts a held update down to some of the fields that a form has no part in, or returns false if there are none. */
    private boolean keepRest(Replica<K, V> replica, Held share, Function<Edit<V>, BitSet> worthKeeping) {
        K key = (K) share.key();
        Optional<Edit<V>> rest = replica.line.editsOf(key).stream()
                .filter(one -> one.write().equals(share.write()) && share.before() != null)
                .map(Pending::edit)
                .findFirst()
                .flatMap(edit -> {
                    BitSet leaving = Edits.minus(edit.fields(model.shape), worthKeeping.apply(edit));
                    leaving.or(Edit.of((V) share.before(), (V) share.after()).fields(model.shape));
                    return Edits.withoutFields(edit, leaving, model.shape).filter(left -> left != edit);
                });
        rest.ifPresent(left -> replica.line.replace(key, new Pending<>(share.write(), left)));
        return rest.isPresent();
    }

    @Override
    public Set<String> unsavedKeys(Store store) {
        return store.get(wiring.slice).unsaved().stream()
                .map(row -> row.key().toString())
                .collect(Collectors.toSet());
    }

    @Override
    public boolean hasComponent(String name) {
        return model.shape.has(name);
    }

    @Override
    public Unseen.Topic topicOf(Object key) {
        return Notices.topicOf(model, key);
    }
}
