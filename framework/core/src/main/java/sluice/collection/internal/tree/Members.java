package sluice.collection.internal.tree;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** Which entries of a borrowed trie belong to a filtered collection, which is so spared a trie of its own. */
public final class Members<K, V> {
    private final OrderTree<K, V> tree;
    private final Comparator<Entry<K, V>> order;
    /** Asked first, since a comparator need not cope with the entities that a filter before it keeps out. */
    private final @Nullable Members<K, V> wider;

    public Members(OrderTree<K, V> tree, Comparator<Entry<K, V>> order, @Nullable Members<K, V> wider) {
        this.tree = tree;
        this.order = order;
        this.wider = order == Entry.<K, V>byLabel() ? null : wider;
    }

    public boolean include(Entry<K, V> entry) {
        return (wider == null || wider.include(entry)) && tree.find(entry, order) >= 0;
    }
}
