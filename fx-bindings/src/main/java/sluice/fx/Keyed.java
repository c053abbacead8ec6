package sluice.fx;

import java.util.function.Function;
import sluice.collection.Entities;
import sluice.store.Selector;

/** Makes any selector of rows a selector of entities, so that one way of comparing serves all. */
final class Keyed {
    private Keyed() {}

    static <K, V> Selector<Entities<K, V>> of(
            Selector<? extends Iterable<? extends V>> rows, Function<? super V, ? extends K> key) {
        Entities<K, V> empty = Entities.keyedBy(key);
        return rows.<Entities<K, V>>mapIncrementally(
                now -> convert(empty, empty, now),
                // Keys that agreed for earlier rows are trusted to go on agreeing; checking would cost O(n).
                (before, last, now) -> last == before && !last.isEmpty() && now instanceof Entities
                        ? cast(now)
                        : convert(empty, last == before ? empty : last, now));
    }

    private static <K, V> Entities<K, V> convert(
            Entities<K, V> empty, Entities<K, V> last, Iterable<? extends V> rows) {
        if (rows instanceof Entities) {
            Entities<K, V> entities = cast(rows);
            if (entities.stream().allMatch(row -> empty.keyOf(row).equals(entities.keyOf(row)))) {
                return entities;
            }
        }
        return last.replaceAll(rows);
    }

    @SuppressWarnings("unchecked") // Entities are only read, and their keys are checked.
    private static <K, V> Entities<K, V> cast(Iterable<? extends V> rows) {
        return (Entities<K, V>) rows;
    }
}
