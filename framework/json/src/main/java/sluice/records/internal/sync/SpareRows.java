package sluice.records.internal.sync;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sluice.records.internal.model.Ids;
import sluice.records.internal.table.Table;
import sluice.store.internal.Lifecycle;

/** Bounds the rows that nothing refers to, in a table that is not loaded whole. Store's thread only. */
final class SpareRows<K, V> {
    private final Replica<K, V> replica;
    private final int most;

    /** Many go at a time, so that the search does not come with each row. */
    private long trimAbove;

    private boolean isDue;

    SpareRows(Replica<K, V> replica) {
        this.replica = replica;
        this.most = replica.model.mostSpareRows;
        this.trimAbove = most + most / 10L;
    }

    void trim() {
        int size = replica.table().confirmed().size();
        trimAbove = Math.min(trimAbove, Math.max(size, most) + most / 10L);
        if (size > trimAbove && !isDue && !isWhole()) {
            isDue = true;
            Lifecycle.of(replica.store).whenSettled(this::dropOldest); // By then a subset has the keys of its new rows.
        }
    }

    private boolean isWhole() {
        Table<K, V> table = replica.table();
        return table.isComplete()
                || table.cursor().isPresent()
                || replica.store.get(replica.wiring.whole.loader().isPending());
    }

    private void dropOldest() {
        isDue = false;
        Table<K, V> table = replica.table();
        Set<Object> needed = needed(table);
        List<K> spare = table.confirmed().stream()
                .map(replica.model::keyOf)
                .filter(key -> !needed.contains(key))
                .map(key -> Map.entry(key, table.marks().indexOf(key)))
                .sorted(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .toList();
        int excess = isWhole() ? 0 : Math.max(0, spare.size() - most);
        trimAbove = Math.max(most, table.confirmed().size() - excess) + most / 10L;
        if (excess > 0) {
            replica.change(next -> next.forget(Set.copyOf(spare.subList(0, excess))));
        }
    }

    private Set<Object> needed(Table<K, V> table) {
        Ids<K, V> ids = replica.ids();
        Set<Object> needed = new HashSet<>();
        table.overlays().forEach(overlay -> needed.add(ids.serverKey(overlay.key())));
        replica.cached(replica.wiring.row).forEach(key -> needed.add(ids.serverKey(key)));
        replica.subsets.values().forEach(subset -> subset.forEachShown(replica, needed::add));
        replica.references.forEachReferred(needed::add);
        return needed;
    }
}
