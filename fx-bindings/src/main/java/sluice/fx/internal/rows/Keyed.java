package sluice.fx.internal.rows;

import java.util.function.Function;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.store.Selector;

/** Makes any selector of rows a selector of entities, so that one way of comparing serves all. */
public final class Keyed {
    /** Entities are taken to have the given keys if so many rows, evenly spread, have. */
    private static final int SAMPLE = 1024;

    private Keyed() {}

    public static <K, V> EntitySelector<K, V> of(
            Selector<? extends Iterable<? extends V>> rows, Function<? super V, ? extends K> key) {
        Entities<K, V> empty = Entities.keyedBy(key);
        EntitySelector<K, V> keyed = EntitySelector.of(rows.<Entities<K, V>>mapIncrementally(
                now -> convert(empty, empty, now),
                // Keys that agreed for earlier rows are trusted to go on agreeing.
                (before, last, now) -> last == before && !last.isEmpty() && now instanceof Entities
                        ? cast(now)
                        : convert(empty, last == before ? empty : last, now)));
        return isInBackground(rows) ? keyed.inBackground() : keyed;
    }

    static boolean isInBackground(Selector<?> rows) {
        return rows instanceof EntitySelector<?, ?> entities && entities.inBackground() == entities;
    }

    private static <K, V> Entities<K, V> convert(
            Entities<K, V> empty, Entities<K, V> last, Iterable<? extends V> rows) {
        return rows instanceof Entities && hasKeysOf(empty, cast(rows)) ? cast(rows) : last.replaceAll(rows);
    }

    private static <K, V> boolean hasKeysOf(Entities<K, V> model, Entities<K, V> rows) {
        int stride = rows.size() / SAMPLE + 1;
        for (int at = 0; at < rows.size(); at += stride) {
            if (!model.keyOf(rows.at(at)).equals(rows.keyAt(at))) {
                return false;
            }
        }
        return true;
    }

    @SuppressWarnings("unchecked") // Entities are only read, and their keys are checked.
    private static <K, V> Entities<K, V> cast(Iterable<? extends V> rows) {
        return (Entities<K, V>) rows;
    }
}
