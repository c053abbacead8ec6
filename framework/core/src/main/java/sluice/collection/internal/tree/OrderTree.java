package sluice.collection.internal.tree;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import sluice.store.internal.background.Cancellation;

/** A persistent B-tree of entries in order, with counts for look-up by position. */
@SuppressWarnings("unchecked") // One tree holds entries of one type.
public final class OrderTree<K, V> {
    static final int MOST = 32;
    static final int FEWEST = 8;
    private static final OrderTree<?, ?> EMPTY = new OrderTree<>(new Object[0], null, 0);

    /** Entries in a leaf, trees in a branch. */
    public final Object[] items;
    /** 0 for a leaf. */
    public final int height;
    /** In a branch, the number of entries up to and including each child. Only {@link #replace} shares it. */
    private final int @Nullable [] ends;

    private final @Nullable Entry<K, V> first;
    /** Spares a search by label the way to the entry, which is rarely in the processor's cache. */
    private final long firstLabel;

    private OrderTree(Object[] items, int @Nullable [] ends, int height) {
        this.items = items;
        this.ends = ends;
        this.height = height;
        this.first = items.length == 0 ? null : firstOf(0);
        this.firstLabel = first == null ? 0 : ends == null ? first.label : child(0).firstLabel;
    }

    private OrderTree(Object[] items, OrderTree<K, V> like) {
        this.items = items;
        this.ends = like.ends;
        this.height = like.height;
        this.first = like.first;
        this.firstLabel = like.firstLabel;
    }

    public static <K, V> OrderTree<K, V> empty() {
        return (OrderTree<K, V>) EMPTY;
    }

    /** Builds a tree of entries that are already in order. */
    public static <K, V> OrderTree<K, V> of(List<Entry<K, V>> entries) {
        TreeBuilder<K, V> builder = new TreeBuilder<>();
        entries.forEach(builder::add);
        return builder.build();
    }

    static <K, V> OrderTree<K, V> node(Object[] items, int height) {
        if (height == 0) {
            return new OrderTree<>(items, null, 0);
        }
        int[] ends = new int[items.length];
        for (int i = 0, total = 0; i < ends.length; i++) {
            total += ((OrderTree<?, ?>) items[i]).size();
            ends[i] = total;
        }
        return new OrderTree<>(items, ends, height);
    }

    public int size() {
        return entriesBefore(items.length);
    }

    public int entriesBefore(int at) {
        return ends == null || at == 0 ? at : ends[at - 1];
    }

    /** Returns which item is, or holds, the entry at {@code index}. */
    int itemAt(int index) {
        if (ends == null) {
            return index;
        }
        int found = Arrays.binarySearch(ends, index);
        return found >= 0 ? found + 1 : -found - 1;
    }

    public Entry<K, V> entry(int at) {
        return (Entry<K, V>) items[at];
    }

    public OrderTree<K, V> child(int at) {
        return (OrderTree<K, V>) items[at];
    }

    private Entry<K, V> firstOf(int at) {
        return ends == null ? entry(at) : requireNonNull(child(at).first);
    }

    public Entry<K, V> get(int index) {
        int at = itemAt(index);
        return ends == null ? entry(at) : child(at).get(index - entriesBefore(at));
    }

    /** Returns the position of this very entry, or -1. */
    public int find(Entry<K, V> entry, Comparator<Entry<K, V>> order) {
        ToIntFunction<Entry<K, V>> probe = order == Entry.<K, V>byLabel() ? null : SortOrder.probe(entry, order);
        OrderTree<K, V> node = this;
        int start = 0;
        while (node.height > 0) {
            int at = node.childFor(entry, probe);
            start += node.entriesBefore(at);
            node = node.child(at);
        }
        int at = scan(entry, node.items, node.items.length);
        return at < 0 ? -1 : start + at;
    }

    /** @param probe null to go by label */
    private int childFor(Entry<K, V> entry, @Nullable ToIntFunction<Entry<K, V>> probe) {
        int low = 0;
        int high = items.length;
        while (high - low > 1) {
            int middle = (low + high) >>> 1;
            if (child(middle).startsAfter(entry, probe)) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return low;
    }

    /** @param probe null to go by label */
    boolean startsAfter(Entry<K, V> entry, @Nullable ToIntFunction<Entry<K, V>> probe) {
        return probe == null ? entry.label < firstLabel : first != entry && probe.applyAsInt(requireNonNull(first)) < 0;
    }

    /** Swaps an entry for one with its label, in a tree that is ordered by label. It is the commonest edit by far. */
    public OrderTree<K, V> replace(Entry<K, V> old, Entry<K, V> entry) {
        int at = height == 0 ? locate(old, items, items.length) : childFor(old, null);
        Object[] copy = Splice.copyOf(items);
        copy[at] = height == 0 ? entry : child(at).replace(old, entry);
        return old == first ? new OrderTree<>(copy, ends, height) : new OrderTree<>(copy, this);
    }

    /**
     * Returns whether the two are branches that have the same keys in the same places, as far as can be told at once.
     */
    public boolean isAlignedWith(OrderTree<K, V> other) {
        return ends != null && ends == other.ends;
    }

    /** Within a leaf, identity is cheaper than any comparison. */
    private static int scan(Entry<?, ?> entry, Object[] entries, int size) {
        for (int at = 0; at < size; at++) {
            if (entries[at] == entry) {
                return at;
            }
        }
        return -1;
    }

    static int locate(Entry<?, ?> entry, Object[] entries, int size) {
        return found(entry, scan(entry, entries, size));
    }

    public int indexOf(Entry<K, V> entry, Comparator<Entry<K, V>> order) {
        return found(entry, find(entry, order));
    }

    private static int found(Entry<?, ?> entry, int index) {
        if (index < 0) {
            throw new IllegalStateException("The entity with key " + entry.key
                    + " is not where it was sorted to. A comparator must be consistent, and entities immutable.");
        }
        return index;
    }

    /** Returns this branch with some children replaced, which it splits and merges as their sizes demand. */
    OrderTree<K, V> withChildren(Object[] children) {
        int[] oldEnds = requireNonNull(ends);
        int[] newEnds = new int[oldEnds.length];
        int growth = 0;
        for (int at = 0; at < children.length; at++) {
            if (children[at] != items[at]) {
                OrderTree<K, V> child = (OrderTree<K, V>) children[at];
                if (child.items.length < FEWEST || child.items.length > MOST) {
                    return node(balanced(children), height);
                }
                growth += child.size() - (oldEnds[at] - entriesBefore(at));
            }
            newEnds[at] = oldEnds[at] + growth;
        }
        return new OrderTree<>(children, newEnds, height);
    }

    private Object[] balanced(Object[] children) {
        List<OrderTree<K, V>> result = new ArrayList<>(children.length + 1);
        for (Object each : children) {
            OrderTree<K, V> child = (OrderTree<K, V>) each;
            int last = result.size() - 1;
            if (last >= 0 && Math.min(child.items.length, result.get(last).items.length) < FEWEST) {
                Object[] left = result.remove(last).items;
                child = node(Splice.of(left, left.length, 0, child.items), child.height);
            }
            child.splitInto(result);
        }
        return result.toArray();
    }

    /** Adds it as no, one or several nodes that are not too full. */
    private void splitInto(List<OrderTree<K, V>> nodes) {
        int count = (items.length + MOST - 1) / MOST;
        for (int i = 0; i < count; i++) {
            int from = (int) ((long) items.length * i / count);
            int to = (int) ((long) items.length * (i + 1) / count);
            nodes.add(count == 1 ? this : node(Arrays.copyOfRange(items, from, to), height));
        }
    }

    /** Returns a proper tree of a node that holds any number of items. */
    OrderTree<K, V> asRoot() {
        if (items.length > MOST) {
            List<OrderTree<K, V>> nodes = new ArrayList<>();
            splitInto(nodes);
            return OrderTree.<K, V>node(nodes.toArray(), height + 1).asRoot();
        }
        if (items.length == 0) {
            return empty();
        }
        return height > 0 && items.length == 1 ? child(0).asRoot() : this;
    }

    /** Returns the first entries, in a tree that shares all with this one but its right edge. */
    public OrderTree<K, V> prefix(int count) {
        return count == 0 ? empty() : cut(count).asRoot();
    }

    private OrderTree<K, V> cut(int count) {
        if (count >= size()) {
            return this;
        }
        int last = itemAt(count - 1);
        Object[] kept = Arrays.copyOf(items, last + 1);
        if (height > 0) {
            kept[last] = child(last).cut(count - entriesBefore(last));
        }
        return node(kept, height);
    }

    /** Returns the entries that match, or this tree if all do. */
    public OrderTree<K, V> filter(Predicate<? super V> wanted) {
        TreeBuilder<K, V> builder = new TreeBuilder<>();
        forEachLeaf(leaf -> builder.addSome(leaf, leaf.matches(wanted)));
        OrderTree<K, V> found = builder.build();
        return found.size() == size() ? this : found;
    }

    private int matches(Predicate<? super V> wanted) {
        int bits = 0;
        for (int at = 0; at < items.length; at++) {
            bits |= (wanted.test(entry(at).value) ? 1 : 0) << at;
        }
        return bits;
    }

    public Object[] toArray() {
        Object[] entries = new Object[size()];
        int[] filled = {0};
        forEachLeaf(leaf -> {
            System.arraycopy(leaf.items, 0, entries, filled[0], leaf.items.length);
            filled[0] += leaf.items.length;
        });
        return entries;
    }

    public void forEach(Consumer<Entry<K, V>> visitor) {
        forEachLeaf(leaf -> {
            for (int at = 0; at < leaf.items.length; at++) {
                visitor.accept(leaf.entry(at));
            }
        });
    }

    public void forEachLeaf(Consumer<OrderTree<K, V>> visitor) {
        if (ends != null) {
            for (int at = 0; at < items.length; at++) {
                child(at).forEachLeaf(visitor);
            }
        } else if (items.length > 0) {
            Cancellation.check();
            visitor.accept(this);
        }
    }
}
