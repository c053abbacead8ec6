package sluice.collection;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.collection.internal.tree.Entry;
import sluice.collection.internal.tree.OrderTree;
import sluice.collection.internal.tree.TreeEdits;

/** The entities that match a predicate. */
final class Filtering<K, V> extends Step<K, V, Predicate<? super V>, Entities<K, V>> {
    @Override
    Entities<K, V> build(
            Entities<K, V> source,
            Predicate<? super V> wanted,
            @Nullable Made<K, V, Predicate<? super V>, Entities<K, V>> earlier) {
        return source.narrowedTo(source.inOrder.filter(wanted));
    }

    @Override
    Entities<K, V> repair(
            Made<K, V, Predicate<? super V>, Entities<K, V>> earlier,
            List<Edit<K, V>> edits,
            Input<K, V, Predicate<? super V>> now,
            int most) {
        boolean hadAll = earlier.result.size() == earlier.source.size();
        boolean hasAll = hadAll;
        boolean[] matches = new boolean[edits.size()];
        for (int i = 0; i < matches.length; i++) {
            Entry<K, V> entry = edits.get(i).after();
            matches[i] = entry != null && now.rule.test(entry.value);
            hasAll &= matches[i] || entry == null;
        }
        if (hasAll) {
            return now.source;
        }
        OrderTree<K, V> found = earlier.result.inOrder;
        TreeEdits<K, V> changes = new TreeEdits<>(now.source.order);
        for (int i = 0; i < matches.length; i++) {
            Entry<K, V> old = edits.get(i).before();
            boolean wasFound = old != null && (hadAll || found.find(old, now.source.order) >= 0);
            changes.swap(wasFound ? old : null, matches[i] ? edits.get(i).after() : null);
        }
        return now.source.narrowedTo(changes.applyTo(found));
    }
}
