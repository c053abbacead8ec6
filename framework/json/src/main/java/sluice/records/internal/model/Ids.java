package sluice.records.internal.model;

import java.util.List;
import sluice.async.internal.ids.Assigned;
import sluice.async.internal.ids.IdKind;
import sluice.store.State;

/**
 * Translates between the server's ids, which confirmed rows have, and the store's, in which a new record keeps its
 * temporary one. Immutable.
 */
public final class Ids<K, V> {
    private final Model<K, V> model;
    private final Assigned known;

    public Ids(Model<K, V> model, State state) {
        this.model = model;
        this.known = model.idPlaces.isEmpty() ? Assigned.NONE : state.get(Assigned.SLICE);
    }

    public Ids(Model<K, V> model, Assigned known) {
        this.model = model;
        this.known = known;
    }

    /** Returns whether the store may know a row by other ids than the server does. */
    public boolean differ() {
        return !known.byReal().isEmpty() && !model.idPlaces.isEmpty();
    }

    public boolean areSameAs(Ids<K, V> other) {
        return known.byReal() == other.known.byReal();
    }

    public V toLocal(V row) {
        V result = row;
        for (Model.IdPlace<V> place : differ() ? model.idPlaces : List.<Model.IdPlace<V>>of()) {
            result = place.link().mapped(result, id -> local(place.kind(), id));
        }
        return result;
    }

    /** An id that has no real one stays. */
    public V toServer(V row) {
        V result = row;
        for (Model.IdPlace<V> place : model.idPlaces) {
            result = place.link().mapped(result, id -> real(place.kind(), id));
        }
        return result;
    }

    /** Returns a row with the ids by which the store knows its records now. */
    public V renewed(V row) {
        V now = toLocal(toServer(row));
        return model.shape.areAlike(now, row) ? row : now;
    }

    @SuppressWarnings("unchecked") // An alias has ids of its kind.
    public K localKey(K key) {
        return model.idKind == null || !differ() ? key : (K) local(model.idKind, key);
    }

    @SuppressWarnings("unchecked") // Likewise.
    public K serverKey(K key) {
        return model.idKind == null ? key : (K) real(model.idKind, key);
    }

    private Object local(IdKind kind, Object id) {
        return known.byReal()
                .get(List.of(kind.name(), id))
                .map(Assigned.Alias::temporary)
                .orElse(id);
    }

    private Object real(IdKind kind, Object id) {
        return kind.isTemporary().test(id)
                ? known.outcomeOf(id).flatMap(Assigned.Alias::real).orElse(id)
                : id;
    }
}
