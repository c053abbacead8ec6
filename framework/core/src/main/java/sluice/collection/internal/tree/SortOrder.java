package sluice.collection.internal.tree;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;
import sluice.collection.internal.sort.BulkOrder;
import sluice.collection.internal.sort.IndexSort;

/** The order of a sorted collection: by a comparator of values, and then as in the source. */
@SuppressWarnings("unchecked") // The entries are of one collection, and a comparator of a supertype serves for it.
public final class SortOrder<K, V> implements Comparator<Entry<K, V>> {
    private final Comparator<V> values;
    public final Comparator<Entry<K, V>> ties;

    public SortOrder(Comparator<? super V> values, Comparator<Entry<K, V>> ties) {
        this.values = (Comparator<V>) values;
        this.ties = ties;
    }

    @Override
    public int compare(Entry<K, V> a, Entry<K, V> b) {
        int result = values.compare(a.value, b.value);
        return result != 0 ? result : ties.compare(a, b);
    }

    /** Returns what compares one entry with others, faster than {@code order} where it is asked many times. */
    public static <K, V> ToIntFunction<Entry<K, V>> probe(Entry<K, V> entry, Comparator<Entry<K, V>> order) {
        if (order instanceof SortOrder<K, V> sorted && sorted.values instanceof BulkOrder<V> bulk) {
            ToIntFunction<V> probe = bulk.probe(entry.value);
            return other -> {
                int result = probe.applyAsInt(other.value);
                return result != 0 ? result : sorted.ties.compare(entry, other);
            };
        }
        return other -> order.compare(entry, other);
    }

    /** Sorts entries, which must be given in the order of the source. */
    public BulkOrder.Outcome<V> sort(Object[] entries) {
        Object[] all = new Object[entries.length];
        Arrays.setAll(all, at -> ((Entry<K, V>) entries[at]).value);
        if (values instanceof BulkOrder<V> bulk) {
            return bulk.sort((List<V>) Arrays.asList(all));
        }
        int[] positions = IndexSort.of(all.length, (a, b) -> values.compare((V) all[a], (V) all[b]));
        return () -> positions;
    }
}
