package sluice.collection;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sluice.collection.internal.sort.BulkOrder;
import sluice.collection.internal.tree.SortOrder;
import sluice.collection.internal.tree.TreeEdits;

/** The entities in a comparator's order; equal ones keep the order of the source. */
final class Sorting<K, V> extends Step<K, V, Comparator<? super V>, Sorting.Sorted<K, V>> {
    /** So few entities are always put in their places one by one. */
    private static final int FEW = 128;

    /**
     * @param ranking a whole sort that later ones can draw on
     * @param age about how many entities have been edited since
     */
    record Sorted<K, V>(Entities<K, V> rows, @Nullable Ranking<K, V> ranking, int age) {}

    @Override
    Sorted<K, V> build(
            Entities<K, V> source,
            Comparator<? super V> comparator,
            @Nullable Made<K, V, Comparator<? super V>, Sorted<K, V>> earlier) {
        if (comparator == BulkOrder.NONE) {
            return new Sorted<>(source, null, 0);
        }
        if (earlier == null || earlier.source.order != source.order || !follows(earlier.rule, comparator)) {
            return afresh(source, new SortOrder<>(comparator, source.order));
        }
        SortOrder<K, V> order = (SortOrder<K, V>) earlier.result.rows.order;
        Ranking<K, V> ranking = earlier.result.ranking;
        if (ranking == null || !ranking.isMostlyIn(source.byKey)) {
            return afresh(source, order);
        }
        Ranking.Arranged<K, V> arranged = ranking.arrange(source);
        if (arranged != null) {
            return new Sorted<>(source.rearranged(arranged.tree(), order), ranking, arranged.unknown());
        }
        Sorted<K, V> sorted = afresh(source, order);
        return source.size() >= ranking.size() / 2 ? sorted : new Sorted<>(sorted.rows, ranking, earlier.result.age);
    }

    private Sorted<K, V> afresh(Entities<K, V> source, SortOrder<K, V> order) {
        Ranking<K, V> ranking = new Ranking<>(source, order);
        return new Sorted<>(source.rearranged(ranking.all(), order), source.size() > FEW ? ranking : null, 0);
    }

    @Override
    @Nullable
    Sorted<K, V> repair(
            Made<K, V, Comparator<? super V>, Sorted<K, V>> earlier,
            List<Edit<K, V>> edits,
            Input<K, V, Comparator<? super V>> now,
            int most) {
        if (now.rule == BulkOrder.NONE) {
            return new Sorted<>(now.source, null, 0);
        }
        Sorted<K, V> last = earlier.result;
        Ranking<K, V> ranking = last.ranking;
        boolean onlyRefiltered = earlier.source.byKey == now.source.byKey;
        int age = last.age + (onlyRefiltered ? 0 : edits.size());
        // A ranking keeps the entities alive that have been replaced or removed since.
        if (ranking != null && (age > ranking.size() / 8 || (!onlyRefiltered && now.source.isEmpty()))) {
            ranking = null;
        }
        if (ranking != null && edits.size() > FEW + ranking.size() / 256 + last.age / 4) {
            return null;
        }
        TreeEdits<K, V> changes = new TreeEdits<>(last.rows.order);
        edits.forEach(edit -> changes.swap(edit.before(), edit.after()));
        return new Sorted<>(now.source.rearranged(changes.applyTo(last.rows.inOrder), last.rows.order), ranking, age);
    }
}
