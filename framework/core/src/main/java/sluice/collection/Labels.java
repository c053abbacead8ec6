package sluice.collection;

import java.util.ArrayList;
import java.util.List;
import sluice.collection.internal.tree.Entry;

/** Finds the label for a position, and spreads the neighbours out when there is no gap left. */
final class Labels {
    /** Far enough from the ends of long that no sum here overflows. */
    static final long LIMIT = 1L << 61;

    private Labels() {}

    static <K, V> Entities<K, V> afresh(Entities<K, V> entities) {
        List<Entry<K, V>> entries = new ArrayList<>(entities.size());
        entities.inOrder.forEach(entry -> entries.add(new Entry<>(entry.key, entry.value, entries.size() * Entry.GAP)));
        return entities.with(entries, Entry.byLabel());
    }

    static <K, V> Entities<K, V> insert(Entities<K, V> entities, K key, V value, int index) {
        int size = entities.size();
        if (size == 0) {
            return entities.swap(null, new Entry<>(key, value, 0));
        }
        for (int reach = 0; ; reach = Math.max(1, reach * 2)) {
            int from = Math.max(0, index - reach);
            int to = Math.min(size, index + reach);
            int steps = to - from + 2;
            long low = from > 0 ? label(entities, from - 1) : label(entities, 0) - steps * Entry.GAP;
            long high = to < size ? label(entities, to) : label(entities, size - 1) + steps * Entry.GAP;
            if (low < -LIMIT || high > LIMIT) {
                return insert(afresh(entities), key, value, index);
            }
            long step = (high - low) / steps;
            // A wider window must end up sparser, or it would fill again at once.
            if (step >= steps - 1) {
                return spread(entities, from, to, index, low, step)
                        .swap(null, new Entry<>(key, value, low + step * (index - from + 1)));
            }
        }
    }

    /** Relabels the entries of a window evenly, leaving one step free at {@code index}. */
    private static <K, V> Entities<K, V> spread(
            Entities<K, V> entities, int from, int to, int index, long low, long step) {
        Entities<K, V> result = entities;
        for (int i = from; i < to; i++) {
            result = result.swap(entities.inOrder.get(i), null);
        }
        for (int i = from; i < to; i++) {
            Entry<K, V> entry = entities.inOrder.get(i);
            result = result.swap(
                    null, new Entry<>(entry.key, entry.value, low + step * (i - from + (i < index ? 1 : 2))));
        }
        return result;
    }

    private static long label(Entities<?, ?> entities, int index) {
        return entities.inOrder.get(index).label;
    }
}
