package sluice.collection;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import sluice.collection.Comparison.Pair;

/** Filtered and sorted versions of a collection, which share its entries, and their repair after it changes. */
final class Views {
    private Views() {}

    static <K, V> Entities<K, V> filter(Entities<K, V> source, Predicate<? super V> wanted) {
        List<Entry<K, V>> entries = source.entries();
        return entries.removeIf(entry -> !wanted.test(entry.value)) ? source.with(entries, source.order) : source;
    }

    static <K, V> Entities<K, V> refilter(
            Entities<K, V> before, Entities<K, V> view, Entities<K, V> after, Predicate<? super V> wanted) {
        if (before.order != after.order) {
            return filter(after, wanted);
        }
        List<Pair<K, V>> pairs = Comparison.unshared(before, after);
        return Comparison.isLarge(pairs.size(), after.size()) ? filter(after, wanted) : repair(view, pairs, wanted);
    }

    static <K, V> Entities<K, V> sort(Entities<K, V> source, Comparator<? super V> comparator) {
        Comparator<Entry<K, V>> ties = source.order;
        return sortBy(source, (a, b) -> {
            int result = comparator.compare(a.value, b.value);
            return result != 0 ? result : ties.compare(a, b);
        });
    }

    private static <K, V> Entities<K, V> sortBy(Entities<K, V> source, Comparator<Entry<K, V>> order) {
        List<Entry<K, V>> entries = source.entries();
        entries.sort(order);
        return source.with(source.byKey, OrderTree.of(entries), order);
    }

    static <K, V> Entities<K, V> resort(
            Entities<K, V> before, Entities<K, V> view, Entities<K, V> after, Comparator<? super V> comparator) {
        if (before.order != after.order) {
            return sort(after, comparator);
        }
        List<Pair<K, V>> pairs = Comparison.unshared(before, after);
        if (Comparison.isLarge(pairs.size(), after.size())) {
            return sortBy(after, view.order);
        }
        OrderTree<K, V> tree = view.inOrder;
        for (Pair<K, V> pair : pairs) {
            tree = pair.before == null ? tree : tree.remove(pair.before, view.order);
        }
        for (Pair<K, V> pair : pairs) {
            tree = pair.after == null ? tree : tree.insert(pair.after, view.order);
        }
        return after.with(after.byKey, tree, view.order);
    }

    private static <K, V> Entities<K, V> repair(
            Entities<K, V> view, List<Pair<K, V>> pairs, Predicate<? super V> wanted) {
        Entities<K, V> result = view;
        List<Entry<K, V>> arriving = new ArrayList<>(0);
        for (Pair<K, V> pair : pairs) {
            Entry<K, V> old = pair.before == null ? null : view.byKey.find(pair.before.key);
            Entry<K, V> now = pair.after != null && wanted.test(pair.after.value) ? pair.after : null;
            if (now == null || pairs.size() == 1) {
                result = result.swap(old, now);
            } else {
                // All out before any goes in: a new label may be one that another entry is giving up.
                result = result.swap(old, null);
                arriving.add(now);
            }
        }
        for (Entry<K, V> entry : arriving) {
            result = result.swap(null, entry);
        }
        return result;
    }
}
