package sluice.collection.internal.tree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Builds an {@link OrderTree} in linear time, of entries that come in order. */
public final class TreeBuilder<K, V> {
    private final List<OrderTree<K, V>> leaves = new ArrayList<>();
    private Object[] leaf = new Object[OrderTree.MOST];
    private int filled;

    /** Takes an entry as an object, since a cast would fetch it from memory. */
    public void add(Object entry) {
        leaf[filled++] = entry;
        endLeafIfFull();
    }

    private void endLeafIfFull() {
        if (filled == leaf.length) {
            leaves.add(OrderTree.node(leaf, 0));
            leaf = new Object[OrderTree.MOST];
            filled = 0;
        }
    }

    /** Adds the entries of a leaf whose bits are set. A whole leaf is shared where it can be. */
    public void addSome(OrderTree<K, V> source, int chosen) {
        if (Integer.bitCount(chosen) == source.items.length && (filled == 0 || filled >= OrderTree.FEWEST)) {
            endLeaf();
            leaves.add(source);
            return;
        }
        for (int bits = chosen; bits != 0; ) {
            int start = Integer.numberOfTrailingZeros(bits);
            int count = Math.min(Integer.numberOfTrailingZeros(~(bits >>> start)), leaf.length - filled);
            if (count == 1) {
                leaf[filled] = source.items[start];
            } else {
                System.arraycopy(source.items, start, leaf, filled, count);
            }
            filled += count;
            endLeafIfFull();
            bits &= (int) (-1L << (start + count));
        }
    }

    private void endLeaf() {
        if (filled > 0) {
            leaves.add(OrderTree.node(Arrays.copyOf(leaf, filled), 0));
            filled = 0;
        }
    }

    public OrderTree<K, V> build() {
        endLeaf();
        return OrderTree.<K, V>node(leaves.toArray(), 1).asRoot();
    }
}
