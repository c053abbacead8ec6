package sluice.collection.internal.tree;

import java.util.Comparator;

/** One value with its key and its place. Versions and views share entries, so identity means "unchanged". */
public sealed class Entry<K, V> permits Mapped {
    /** Labels rise along the collection and leave gaps, so that a move changes one entry. */
    public static final long GAP = 1L << 32;

    private static final Comparator<Entry<?, ?>> BY_LABEL = (a, b) -> Long.compare(a.label, b.label);

    public final K key;
    public final V value;
    public final long label;
    public final int hash;

    public Entry(K key, V value, long label) {
        this.key = key;
        this.value = value;
        this.label = label;
        this.hash = hash(key);
    }

    public static int hash(Object key) {
        int hash = key.hashCode();
        return hash ^ (hash >>> 16);
    }

    @SuppressWarnings("unchecked")
    public static <K, V> Comparator<Entry<K, V>> byLabel() {
        return (Comparator<Entry<K, V>>) (Comparator<?>) BY_LABEL;
    }

    public boolean hasKey(Object other, int otherHash) {
        return key == other || (hash == otherHash && key.equals(other));
    }
}
