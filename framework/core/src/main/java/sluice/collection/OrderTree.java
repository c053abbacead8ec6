package sluice.collection;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A persistent B-tree of entries in order, with counts for look-up by position. */
@SuppressWarnings("unchecked") // One tree holds entries of one type.
final class OrderTree<K, V> {
    private static final int MOST = 32;
    private static final int FEWEST = 8;
    private static final OrderTree<?, ?> EMPTY = new OrderTree<>(new Object[0], null);

    /** Entries in a leaf, trees in a branch. */
    private final Object[] items;
    /** In a branch, the number of entries up to and including each child. */
    private final int @Nullable [] ends;

    private final @Nullable Entry<K, V> first;

    private OrderTree(Object[] items, int @Nullable [] ends) {
        this.items = items;
        this.ends = ends;
        this.first = items.length == 0 ? null : firstOf(0);
    }

    static <K, V> OrderTree<K, V> empty() {
        return (OrderTree<K, V>) EMPTY;
    }

    /** Builds a tree of entries that are already in order. */
    static <K, V> OrderTree<K, V> of(List<Entry<K, V>> entries) {
        Object[] level = entries.toArray();
        boolean leaf = true;
        while (level.length > MOST) {
            Object[] above = new Object[(level.length + MOST - 1) / MOST];
            for (int i = 0; i < above.length; i++) {
                int from = (int) ((long) level.length * i / above.length);
                int to = (int) ((long) level.length * (i + 1) / above.length);
                above[i] = node(Arrays.copyOfRange(level, from, to), leaf);
            }
            level = above;
            leaf = false;
        }
        return node(level, leaf);
    }

    private static <K, V> OrderTree<K, V> node(Object[] items, boolean leaf) {
        if (leaf) {
            return new OrderTree<>(items, null);
        }
        int[] ends = new int[items.length];
        for (int i = 0, total = 0; i < ends.length; i++) {
            total += ((OrderTree<?, ?>) items[i]).size();
            ends[i] = total;
        }
        return new OrderTree<>(items, ends);
    }

    int size() {
        return ends == null ? items.length : ends[ends.length - 1];
    }

    private OrderTree<K, V> child(int at) {
        return (OrderTree<K, V>) items[at];
    }

    private Entry<K, V> firstOf(int at) {
        return ends == null ? (Entry<K, V>) items[at] : requireNonNull(child(at).first);
    }

    Entry<K, V> get(int index) {
        if (ends == null) {
            return (Entry<K, V>) items[index];
        }
        int found = Arrays.binarySearch(ends, index);
        int at = found >= 0 ? found + 1 : -found - 1;
        return child(at).get(at == 0 ? index : index - ends[at - 1]);
    }

    /** Returns the last item that does not come after {@code entry}, or -1. */
    private int floor(Entry<K, V> entry, Comparator<Entry<K, V>> order) {
        int low = 0;
        int high = items.length - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            Entry<K, V> there = firstOf(middle);
            if (there == entry) {
                return middle;
            }
            if (order.compare(there, entry) <= 0) {
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return high;
    }

    private int locate(Entry<K, V> entry, Comparator<Entry<K, V>> order) {
        int at = floor(entry, order);
        if (at < 0 || (ends == null && items[at] != entry)) {
            throw new IllegalStateException("The entity with key " + entry.key
                    + " is not where it was sorted to. A comparator must be consistent, and entities immutable.");
        }
        return at;
    }

    int indexOf(Entry<K, V> entry, Comparator<Entry<K, V>> order) {
        int at = locate(entry, order);
        return ends == null ? at : (at == 0 ? 0 : ends[at - 1]) + child(at).indexOf(entry, order);
    }

    /** Swaps an entry for one that belongs in the same place. */
    OrderTree<K, V> replace(Entry<K, V> old, Entry<K, V> entry, Comparator<Entry<K, V>> order) {
        int at = locate(old, order);
        Object[] copy = items.clone();
        copy[at] = ends == null ? entry : child(at).replace(old, entry, order);
        return new OrderTree<>(copy, ends);
    }

    OrderTree<K, V> insert(Entry<K, V> entry, Comparator<Entry<K, V>> order) {
        OrderTree<K, V> grown = insertBelow(entry, order);
        return grown.items.length > MOST ? node(grown.splitIfFull(), false) : grown;
    }

    private OrderTree<K, V> insertBelow(Entry<K, V> entry, Comparator<Entry<K, V>> order) {
        int floor = floor(entry, order);
        if (ends == null) {
            return node(Splice.of(items, floor + 1, 0, entry), true);
        }
        int at = Math.max(floor, 0);
        OrderTree<K, V> grown = child(at).insertBelow(entry, order);
        return grown.items.length > MOST
                ? node(Splice.of(items, at, 1, grown.splitIfFull()), false)
                : withChild(at, grown, ends, 1);
    }

    OrderTree<K, V> remove(Entry<K, V> entry, Comparator<Entry<K, V>> order) {
        OrderTree<K, V> rest = removeBelow(entry, order);
        return rest.ends != null && rest.items.length == 1 ? rest.child(0) : rest;
    }

    private OrderTree<K, V> removeBelow(Entry<K, V> entry, Comparator<Entry<K, V>> order) {
        int at = locate(entry, order);
        if (ends == null) {
            return node(Splice.of(items, at, 1), true);
        }
        OrderTree<K, V> shrunk = child(at).removeBelow(entry, order);
        if (shrunk.items.length >= FEWEST) {
            return withChild(at, shrunk, ends, -1);
        }
        Object[] left = at == 0 ? shrunk.items : child(at - 1).items;
        Object[] right = at == 0 ? child(1).items : shrunk.items;
        OrderTree<K, V> merged = node(Splice.of(left, left.length, 0, right), shrunk.ends == null);
        return node(Splice.of(items, Math.max(at - 1, 0), 2, merged.splitIfFull()), false);
    }

    private OrderTree<K, V> withChild(int at, OrderTree<K, V> child, int[] oldEnds, int growth) {
        Object[] copy = items.clone();
        copy[at] = child;
        int[] newEnds = oldEnds.clone();
        for (int i = at; i < newEnds.length; i++) {
            newEnds[i] += growth;
        }
        return new OrderTree<>(copy, newEnds);
    }

    private Object[] splitIfFull() {
        if (items.length <= MOST) {
            return new Object[] {this};
        }
        int half = items.length / 2;
        return new Object[] {
            node(Arrays.copyOfRange(items, 0, half), ends == null),
            node(Arrays.copyOfRange(items, half, items.length), ends == null)
        };
    }

    void forEach(Consumer<Entry<K, V>> visitor) {
        for (Object item : items) {
            if (ends == null) {
                visitor.accept((Entry<K, V>) item);
            } else {
                ((OrderTree<K, V>) item).forEach(visitor);
            }
        }
    }
}
