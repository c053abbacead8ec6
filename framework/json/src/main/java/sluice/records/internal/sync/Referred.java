package sluice.records.internal.sync;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.records.internal.model.Ids;
import sluice.records.internal.model.Link;
import sluice.records.internal.table.Table;

/**
 * A table's confirmed rows by the keys that some of its links hold, all as the server has them. Only making it walks
 * every row. Store's thread only.
 */
final class Referred<K, V> {
    private final Replica<K, V> replica;
    private final List<Link<V>> links;
    private final Map<Object, Set<K>> referrers = new HashMap<>();
    private Entities<K, V> indexed;

    Referred(Replica<K, V> replica, List<Link<V>> links) {
        this.replica = replica;
        this.links = links;
        this.indexed = replica.table().confirmed();
        indexed.forEach(this::add);
    }

    /** Returns the rows that refer to a key, but for those whose edits are about to end that. */
    Stream<K> rowsOf(Object key) {
        Entities<K, V> rows = replica.table().confirmed();
        for (Entities.Change<K, V> change : rows.changesFrom(indexed)) {
            keysIn(change.before())
                    .forEach(old -> referrers.getOrDefault(old, new HashSet<>()).remove(change.key()));
            add(change.after());
        }
        indexed = rows;
        return referrers.getOrDefault(key, Set.of()).stream().filter(row -> !isLeaving(row, key));
    }

    private boolean isLeaving(K row, Object key) {
        Table<K, V> table = replica.table();
        Ids<K, V> ids = replica.ids();
        K local = ids.localKey(row);
        return table.editsOf(local).stream().allMatch(pending -> pending.edit().hold() == null)
                && keysIn(table.shown().get(local).map(ids::toServer).orElse(null))
                        .noneMatch(key::equals);
    }

    private void add(@Nullable V row) {
        if (row != null) {
            keysIn(row)
                    .forEach(key -> referrers
                            .computeIfAbsent(key, unused -> new HashSet<>())
                            .add(replica.model.keyOf(row)));
        }
    }

    private Stream<Object> keysIn(@Nullable V row) {
        return row == null ? Stream.empty() : links.stream().flatMap(link -> link.get().apply(row).stream());
    }
}
