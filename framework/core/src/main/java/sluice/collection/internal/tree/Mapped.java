package sluice.collection.internal.tree;

import java.util.Comparator;
import sluice.store.internal.values.Same;

/** An entry that was made from one of a sorted collection, and stands where that one does. */
public final class Mapped<K, T> extends Entry<K, T> {
    private final Entry<?, ?> origin;

    private Mapped(K key, T value, Entry<?, ?> origin) {
        super(key, value, origin.label);
        this.origin = origin;
    }

    /** Returns an entry that stands where {@code origin} does, in an order from {@link #orderLike}. */
    public static <K, T> Entry<K, T> entry(K key, T value, Entry<?, ?> origin, Comparator<Entry<K, T>> order) {
        return order == Entry.<K, T>byLabel()
                ? new Entry<>(key, value, origin.label)
                : new Mapped<>(key, value, origin);
    }

    @SuppressWarnings("unchecked") // The origins are the source's entries.
    public static <K, T, J, V> Comparator<Entry<K, T>> orderLike(Comparator<Entry<J, V>> order) {
        if (order == Entry.<J, V>byLabel()) {
            return Entry.byLabel();
        }
        return (a, b) ->
                order.compare((Entry<J, V>) ((Mapped<K, T>) a).origin, (Entry<J, V>) ((Mapped<K, T>) b).origin);
    }

    /** Returns whether one entry can stand for the other. */
    public static boolean isAlike(Entry<?, ?> a, Entry<?, ?> b) {
        return a.label == b.label
                && (!(a instanceof Mapped<?, ?> one) || (b instanceof Mapped<?, ?> other && one.origin == other.origin))
                && Same.as(a.value, b.value);
    }
}
