package sluice.collection;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.collection.internal.tree.Entry;
import sluice.collection.internal.tree.Mapped;

/** A collection with one value for each entity of a source, under its key and in its place. */
final class Mappings {
    private Mappings() {}

    /** @param earlier one of a source in the same order, whose entries are kept where they are still right */
    static <K, V, T> Entities<K, T> of(
            Entities<K, V> source, Entities<K, T> earlier, Function<Entry<K, V>, T> valueOf) {
        List<Entry<K, T>> entries = new ArrayList<>(source.size());
        source.inOrder.forEach(
                origin -> entries.add(entryFor(origin, valueOf, earlier.find(origin.key), earlier.order)));
        return earlier.with(entries, earlier.order);
    }

    /** Returns one without entities, from which to start. */
    static <K, V, T> Entities<K, T> none(Entities<K, V> source, Function<T, K> keyOf) {
        return Entities.<K, T>keyedBy(keyOf).with(List.of(), Mapped.orderLike(source.order));
    }

    /** Likewise, for values that do not tell their keys. */
    static <K, V, T> Entities<K, T> keyless(Entities<K, V> source) {
        return none(source, row -> {
            throw new UnsupportedOperationException("A joined or mapped row has the key of the entity that it was made "
                    + "from, so it cannot be put into the result. Edit the source, and use keyAt to read a key.");
        });
    }

    static <K, V, T> Entities<K, T> repaired(
            Entities<K, T> earlier, Set<K> changed, Entities<K, V> source, Function<Entry<K, V>, T> valueOf) {
        List<Entry<K, T>> leaving = new ArrayList<>(1);
        List<Entry<K, T>> arriving = new ArrayList<>(1);
        for (K key : changed) {
            Entry<K, V> origin = source.find(key);
            Entry<K, T> old = earlier.find(key);
            Entry<K, T> now = origin == null ? null : entryFor(origin, valueOf, old, earlier.order);
            if (old != null && old != now) {
                leaving.add(old);
            }
            if (now != null && old != now) {
                arriving.add(now);
            }
        }
        return earlier.swapAll(leaving, arriving);
    }

    private static <K, V, T> Entry<K, T> entryFor(
            Entry<K, V> origin,
            Function<Entry<K, V>, T> valueOf,
            @Nullable Entry<K, T> old,
            Comparator<Entry<K, T>> order) {
        Entry<K, T> entry = Mapped.entry(origin.key, valueOf.apply(origin), origin, order);
        return old != null && Mapped.isAlike(old, entry) ? old : entry;
    }
}
