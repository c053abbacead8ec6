package sluice.collection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import sluice.collection.internal.sort.BulkOrder;
import sluice.collection.internal.tree.Entry;
import sluice.collection.internal.tree.KeyTrie;
import sluice.collection.internal.tree.OrderTree;
import sluice.collection.internal.tree.SortOrder;
import sluice.collection.internal.tree.TreeBuilder;
import sluice.store.internal.background.Cancellation;

/**
 * The outcome of sorting one version. Any other that has mostly the same entries, as when a search hides and shows
 * them, is put in order from it without comparing those again.
 */
@SuppressWarnings("unchecked") // The entries are of one collection.
final class Ranking<K, V> {
    private static final int SAMPLE = 16;

    /** A tree, and how many of its entries the ranking did not know. */
    record Arranged<K, V>(OrderTree<K, V> tree, int unknown) {}

    private final SortOrder<K, V> order;
    /** In the order of the source. */
    private final Object[] entries;

    private final BulkOrder.Outcome<V> outcome;

    Ranking(Entities<K, V> source, SortOrder<K, V> order) {
        this.order = order;
        this.entries = source.inOrder.toArray();
        this.outcome = order.sort(entries);
    }

    int size() {
        return entries.length;
    }

    OrderTree<K, V> all() {
        TreeBuilder<K, V> tree = new TreeBuilder<>();
        for (int position : outcome.positions()) {
            tree.add(entries[position]);
        }
        return tree.build();
    }

    /** Guesses from a sample whether its entries still exist, be they filtered out or not. */
    boolean isMostlyIn(KeyTrie existing) {
        int found = 0;
        for (int i = 0; i < SAMPLE; i++) {
            Entry<K, V> entry = (Entry<K, V>) entries[(int) ((long) entries.length * i / SAMPLE)];
            found += existing.find(entry.key) == entry ? 1 : 0;
        }
        return found > SAMPLE / 2;
    }

    /** Returns the source's entries in sorted order, or null if so many are unknown that sorting all is cheaper. */
    @Nullable
    Arranged<K, V> arrange(Entities<K, V> source) {
        boolean[] present = new boolean[entries.length];
        List<Entry<K, V>> unknown = new ArrayList<>();
        int at = 0;
        for (Object entry : source.inOrder.toArray()) {
            while (at < entries.length
                    && entries[at] != entry
                    && order.ties.compare((Entry<K, V>) entries[at], (Entry<K, V>) entry) <= 0) {
                at++;
            }
            if (at < entries.length && entries[at] == entry) {
                present[at++] = true;
            } else if (unknown.size() < source.size() / 8) {
                unknown.add((Entry<K, V>) entry);
            } else {
                return null;
            }
        }
        return new Arranged<>(merge(present, unknown), unknown.size());
    }

    private OrderTree<K, V> merge(boolean[] present, List<Entry<K, V>> unknown) {
        long[] places = new long[unknown.size()];
        Arrays.setAll(places, i -> (long) rankOf(unknown.get(i)) << Integer.SIZE | i);
        Arrays.sort(places);
        TreeBuilder<K, V> tree = new TreeBuilder<>();
        List<Entry<K, V>> neighbours = new ArrayList<>();
        int done = 0;
        for (int i = 0; i < places.length; i++) {
            int rank = (int) (places[i] >>> Integer.SIZE);
            neighbours.add(unknown.get((int) places[i]));
            if (i + 1 == places.length || places[i + 1] >>> Integer.SIZE != rank) {
                addPresent(present, done, rank, tree);
                done = rank;
                neighbours.sort(order);
                neighbours.forEach(tree::add);
                neighbours.clear();
            }
        }
        addPresent(present, done, entries.length, tree);
        return tree.build();
    }

    private void addPresent(boolean[] present, int fromRank, int toRank, TreeBuilder<K, V> tree) {
        int[] positions = outcome.positions();
        for (int rank = fromRank; rank < toRank; rank++) {
            if (present[positions[rank]]) {
                tree.add(entries[positions[rank]]);
            }
        }
    }

    /** Returns how many of its entries come before another. */
    private int rankOf(Entry<K, V> entry) {
        Cancellation.check();
        BulkOrder.Range range = outcome.ranksAround(entry.value);
        int low = range.from();
        int high = range.to();
        if (low == high) {
            return low;
        }
        ToIntFunction<Entry<K, V>> probe = SortOrder.probe(entry, order);
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (probe.applyAsInt((Entry<K, V>) entries[outcome.positions()[middle]]) < 0) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
