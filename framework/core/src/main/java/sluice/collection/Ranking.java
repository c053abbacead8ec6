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

    /** An entry that it lacks, and how many of its own come before that in the source. */
    private record Unknown<K, V>(Entry<K, V> entry, int position) {}

    private final SortOrder<K, V> order;
    /** In the order of the source. */
    private final Object[] entries;

    private final BulkOrder.Outcome<V> outcome;
    private final OrderTree<K, V> all;
    /** The version that was sorted, without its keys. */
    private final Entities<K, V> ranked;

    Ranking(Entities<K, V> source, SortOrder<K, V> order) {
        this.order = order;
        this.entries = source.inOrder.toArray();
        this.ranked = source.none().rearranged(source.inOrder, source.order);
        this.outcome = order.sort(entries);
        TreeBuilder<K, V> tree = new TreeBuilder<>();
        for (int position : outcome.positions()) {
            tree.add(entries[position]);
        }
        this.all = tree.build();
    }

    int size() {
        return entries.length;
    }

    OrderTree<K, V> all() {
        return all;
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
        List<Edit<K, V>> few = Edit.between(ranked, source, entries.length / 32);
        return few != null ? arrangeAfter(few) : arrangeByScanning(source);
    }

    private Arranged<K, V> arrangeAfter(List<Edit<K, V>> edits) {
        boolean[] present = new boolean[entries.length];
        Arrays.fill(present, true);
        List<Unknown<K, V>> unknown = new ArrayList<>(edits.size());
        int gone = 0;
        for (Edit<K, V> edit : edits) {
            if (edit.before() != null) {
                present[edit.from()] = false;
                gone++;
            }
            if (edit.after() != null) {
                unknown.add(new Unknown<>(edit.after(), edit.to() - unknown.size() + gone));
            }
        }
        return new Arranged<>(merge(present, unknown), unknown.size());
    }

    private @Nullable Arranged<K, V> arrangeByScanning(Entities<K, V> source) {
        boolean[] present = new boolean[entries.length];
        List<Unknown<K, V>> unknown = new ArrayList<>();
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
                unknown.add(new Unknown<>((Entry<K, V>) entry, at));
            } else {
                return null;
            }
        }
        return new Arranged<>(merge(present, unknown), unknown.size());
    }

    /** Goes through the sorted leaves, so that it reads memory in order, and shares those in which nothing changes. */
    private OrderTree<K, V> merge(boolean[] present, List<Unknown<K, V>> unknown) {
        long[] places = new long[unknown.size()];
        Arrays.setAll(places, i -> (long) rankOf(unknown.get(i)) << Integer.SIZE | i);
        Arrays.sort(places);
        int[] positions = outcome.positions();
        TreeBuilder<K, V> tree = new TreeBuilder<>();
        List<OrderTree<K, V>> leaves = new ArrayList<>();
        all.forEachLeaf(leaves::add);
        int start = 0;
        int next = 0;
        for (OrderTree<K, V> leaf : leaves) {
            int end = start + leaf.items.length;
            int left = presentAmong(present, positions, start, end);
            while (next < places.length && rankIn(places[next]) < end) {
                int before = left & ((1 << (rankIn(places[next]) - start)) - 1);
                tree.addSome(leaf, before);
                left &= ~before;
                next = addNeighbours(places, next, unknown, tree);
            }
            tree.addSome(leaf, left);
            start = end;
        }
        if (next < places.length) {
            addNeighbours(places, next, unknown, tree);
        }
        return tree.build();
    }

    private static int rankIn(long place) {
        return (int) (place >>> Integer.SIZE);
    }

    private static int presentAmong(boolean[] present, int[] positions, int fromRank, int toRank) {
        int bits = 0;
        for (int rank = fromRank; rank < toRank; rank++) {
            bits |= (present[positions[rank]] ? 1 : 0) << (rank - fromRank);
        }
        return bits;
    }

    /** Adds those that have the rank of the one at {@code first}, and returns the index of the next. */
    private int addNeighbours(long[] places, int first, List<Unknown<K, V>> unknown, TreeBuilder<K, V> tree) {
        List<Entry<K, V>> neighbours = new ArrayList<>(2);
        int next = first;
        while (next < places.length && rankIn(places[next]) == rankIn(places[first])) {
            neighbours.add(unknown.get((int) places[next++]).entry);
        }
        neighbours.sort(order);
        neighbours.forEach(tree::add);
        return next;
    }

    /** Returns how many of its entries come before another. */
    private int rankOf(Unknown<K, V> unknown) {
        Cancellation.check();
        BulkOrder.Range range = outcome.ranksAround(unknown.entry.value);
        int low = range.from();
        int high = range.to();
        if (low == high) {
            return low;
        }
        if (range.tied()) {
            int found = Arrays.binarySearch(outcome.positions(), low, high, unknown.position);
            return found >= 0 ? found : -found - 1;
        }
        ToIntFunction<Entry<K, V>> probe = SortOrder.probe(unknown.entry, order);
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
