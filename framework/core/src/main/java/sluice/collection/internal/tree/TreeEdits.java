package sluice.collection.internal.tree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import sluice.store.internal.background.Cancellation;

/**
 * Changes to an {@link OrderTree}, made in one descent: each node is copied once, and the way to it is found once,
 * however many changes lie beneath it.
 */
public final class TreeEdits<K, V> {
    /** One place in the tree, at which an entry goes, or comes, or takes another's place. */
    private record Place<K, V>(
            Entry<K, V> mark,
            ToIntFunction<Entry<K, V>> probe,
            boolean leaves,
            @Nullable Entry<K, V> arrives) {}

    private final Comparator<Entry<K, V>> order;
    private List<Place<K, V>> places = new ArrayList<>(2);

    public TreeEdits(Comparator<Entry<K, V>> order) {
        this.order = order;
    }

    public TreeEdits<K, V> swap(@Nullable Entry<K, V> old, @Nullable Entry<K, V> entry) {
        if (old != null) {
            ToIntFunction<Entry<K, V>> probe = SortOrder.probe(old, order);
            boolean inPlace = entry != null && probe.applyAsInt(entry) == 0;
            places.add(new Place<>(old, probe, true, inPlace ? entry : null));
            if (inPlace) {
                return this;
            }
        }
        if (entry != null) {
            places.add(new Place<>(entry, SortOrder.probe(entry, order), false, entry));
        }
        return this;
    }

    public OrderTree<K, V> applyTo(OrderTree<K, V> tree) {
        if (places.isEmpty()) {
            return tree;
        }
        if (places.size() > 1) {
            sortPlaces();
        }
        return edited(tree, 0, places.size()).asRoot();
    }

    private void sortPlaces() {
        if (places.size() > OrderTree.MOST && order instanceof SortOrder<K, V> sorted) {
            places.sort((a, b) -> sorted.ties.compare(a.mark, b.mark));
            Object[] marks = new Object[places.size()];
            Arrays.setAll(marks, at -> places.get(at).mark);
            List<Place<K, V>> inOrder = new ArrayList<>(marks.length);
            for (int position : sorted.sort(marks).positions()) {
                inOrder.add(places.get(position));
            }
            places = inOrder;
        } else {
            places.sort((a, b) -> a.probe.applyAsInt(b.mark));
        }
    }

    /** The result may hold any number of items; it is for the node above to mend that. */
    private OrderTree<K, V> edited(OrderTree<K, V> node, int from, int to) {
        if (node.height == 0) {
            return editedLeaf(node, from, to);
        }
        Object[] children = Splice.copyOf(node.items);
        editChildren(node, children, 0, children.length, from, to);
        return node.withChildren(children);
    }

    private void editChildren(OrderTree<K, V> node, Object[] children, int low, int high, int from, int to) {
        if (high - low == 1) {
            children[low] = edited(node.child(low), from, to);
            return;
        }
        int middle = (low + high) >>> 1;
        int split = firstNotBefore(node.child(middle), from, to);
        if (split > from) {
            editChildren(node, children, low, middle, from, split);
        }
        if (split < to) {
            editChildren(node, children, middle, high, split, to);
        }
    }

    private int firstNotBefore(OrderTree<K, V> child, int from, int to) {
        int low = from;
        int high = to;
        while (low < high) {
            int middle = (low + high) >>> 1;
            Place<K, V> place = places.get(middle);
            if (child.startsAfter(place.mark, order == Entry.<K, V>byLabel() ? null : place.probe)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** All go out before any comes in, since one may take the label that another gives up. */
    private OrderTree<K, V> editedLeaf(OrderTree<K, V> leaf, int from, int to) {
        Cancellation.check();
        int size = leaf.items.length;
        int arrivals = 0;
        for (int at = from; at < to; at++) {
            arrivals += places.get(at).leaves ? 0 : 1;
        }
        Object[] entries = Arrays.copyOf(leaf.items, size + arrivals);
        for (int at = from; at < to; at++) {
            Place<K, V> place = places.get(at);
            if (place.leaves) {
                int index = OrderTree.locate(place.mark, entries, size);
                if (place.arrives != null) {
                    entries[index] = place.arrives;
                } else {
                    System.arraycopy(entries, index + 1, entries, index, --size - index);
                }
            }
        }
        for (int at = from, least = 0; arrivals > 0 && at < to; at++) {
            Place<K, V> place = places.get(at);
            if (!place.leaves) {
                least = indexFor(place, entries, least, size);
                System.arraycopy(entries, least, entries, least + 1, size++ - least);
                entries[least++] = place.mark;
            }
        }
        return OrderTree.node(size == entries.length ? entries : Arrays.copyOf(entries, size), 0);
    }

    @SuppressWarnings("unchecked") // They are the entries of a leaf.
    private int indexFor(Place<K, V> place, Object[] entries, int from, int to) {
        int low = from;
        int high = to;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (place.probe.applyAsInt((Entry<K, V>) entries[middle]) < 0) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
