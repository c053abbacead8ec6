package sluice.collection;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import sluice.collection.internal.tree.Entry;
import sluice.collection.internal.tree.Rising;
import sluice.store.internal.values.Models;
import sluice.store.internal.values.Same;

/** Builds a version with all new contents that still shares what it can with the old one. */
final class Replacement {
    private Replacement() {}

    static <K, V> Entities<K, V> of(Entities<K, V> old, Iterable<? extends V> values) {
        Set<K> keys = new HashSet<>();
        List<Entry<K, V>> entries = new ArrayList<>();
        for (V value : values) {
            K key = old.keyOf(value);
            if (!keys.add(key)) {
                throw new IllegalArgumentException("Duplicate key: " + key);
            }
            Entry<K, V> known = old.find(key);
            long label = known == null ? Rising.ABSENT : known.label;
            entries.add(known != null && Same.as(known.value, value) ? known : new Entry<>(key, value, label));
        }
        Models.check(entries.isEmpty() ? null : entries.get(0).value);
        labelInOrder(entries);
        List<Entry<K, V>> changed = new ArrayList<>(entries);
        changed.removeIf(entry -> old.find(entry.key) == entry);
        if (changed.isEmpty() && entries.size() == old.size()) {
            return old;
        }
        if (changed.size() + Math.abs(old.size() - entries.size()) > 16 + entries.size() / 8) {
            return old.with(entries, old.order);
        }
        List<Entry<K, V>> leaving = old.entries();
        leaving.removeIf(entry -> keys.contains(entry.key));
        changed.stream()
                .map(entry -> old.find(entry.key))
                .filter(Objects::nonNull)
                .forEach(leaving::add);
        return old.swapAll(leaving, changed);
    }

    /** Keeps as many labels as are already in order, and fits the other entries between them. */
    private static <K, V> void labelInOrder(List<Entry<K, V>> entries) {
        BitSet kept =
                Rising.longest(entries.stream().mapToLong(entry -> entry.label).toArray());
        int size = entries.size();
        for (int from = kept.nextClearBit(0); from < size; ) {
            int to = kept.nextSetBit(from) < 0 ? size : kept.nextSetBit(from);
            long room = (to - from + 1) * Entry.GAP;
            long low = from > 0 ? entries.get(from - 1).label : to < size ? entries.get(to).label - room : 0;
            long high = to < size ? entries.get(to).label : low + room;
            long step = (high - low) / (to - from + 1);
            if (step == 0 || low < -Labels.LIMIT || high > Labels.LIMIT) {
                relabel(entries, 0, size, 0, Entry.GAP);
                return;
            }
            relabel(entries, from, to, low, step);
            from = kept.nextClearBit(to);
        }
    }

    private static <K, V> void relabel(List<Entry<K, V>> entries, int from, int to, long low, long step) {
        for (int i = from; i < to; i++) {
            Entry<K, V> entry = entries.get(i);
            entries.set(i, new Entry<>(entry.key, entry.value, low + step * (i - from + 1)));
        }
    }
}
