package sluice.records.internal.sync;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;

/** The keys that a table's rows refer to. Only the first look walks all rows. Store's thread only. */
final class Referred<K, V> {
    private final Function<V, List<Object>> keysIn;
    private final Map<Object, Integer> counts = new HashMap<>();
    private Entities<K, V> counted;

    Referred(Entities<K, V> rows, Function<V, List<Object>> keysIn) {
        this.keysIn = keysIn;
        this.counted = rows;
        rows.forEach(row -> count(row, 1));
    }

    boolean contains(Object key, Entities<K, V> rows) {
        for (Entities.Change<K, V> change : rows.changesFrom(counted)) {
            count(change.before(), -1);
            count(change.after(), 1);
        }
        counted = rows;
        return counts.getOrDefault(key, 0) > 0;
    }

    private void count(@Nullable V row, int by) {
        if (row != null) {
            keysIn.apply(row).forEach(key -> counts.merge(key, by, Integer::sum));
        }
    }
}
