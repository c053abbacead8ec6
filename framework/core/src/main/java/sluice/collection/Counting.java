package sluice.collection;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The number of entities, as a step that {@link Totalling} can take for each group. It ignores its rule. */
final class Counting<K, V> extends Step<K, V, Object, Integer> {
    @Override
    Integer build(Entities<K, V> source, Object rule, @Nullable Made<K, V, Object, Integer> earlier) {
        return source.size();
    }

    @Override
    Integer repair(Made<K, V, Object, Integer> earlier, List<Edit<K, V>> edits, Input<K, V, Object> now, int most) {
        return now.source.size();
    }
}
