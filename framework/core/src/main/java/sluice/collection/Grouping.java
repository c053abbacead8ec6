package sluice.collection;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.store.Selector.Partition;

/** The entities by the group that a function gives each. */
final class Grouping<G, K, V> extends Step<K, V, Function<? super V, ? extends G>, Grouped<G, K, V>> {
    /** Splits the result into its groups. */
    final Partition<Grouped<G, K, V>, G, Entities<K, V>> byGroup = new Partition<>() {
        @Override
        public Entities<K, V> get(Grouped<G, K, V> whole, G group) {
            return whole.get(group);
        }

        @Override
        public void forEachChanged(Grouped<G, K, V> before, Grouped<G, K, V> after, Consumer<G> changed) {
            Edit.forEachKey(before.groups(), after.groups(), changed);
        }
    };

    @Override
    Grouped<G, K, V> build(
            Entities<K, V> source,
            Function<? super V, ? extends G> groupOf,
            @Nullable Made<K, V, Function<? super V, ? extends G>, Grouped<G, K, V>> earlier) {
        return (earlier == null ? Grouped.<G, K, V>noneOf(source) : earlier.result).rebuilt(source, groupOf);
    }

    @Override
    Grouped<G, K, V> repair(
            Made<K, V, Function<? super V, ? extends G>, Grouped<G, K, V>> earlier,
            List<Edit<K, V>> edits,
            Input<K, V, Function<? super V, ? extends G>> now,
            int most) {
        return earlier.result.edited(edits, now.rule);
    }
}
