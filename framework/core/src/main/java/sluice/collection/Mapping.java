package sluice.collection;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.collection.internal.tree.Entry;

/** A function of each entity. */
final class Mapping<K, V, T> extends Step<K, V, Function<? super V, ? extends T>, Entities<K, T>> {
    @Override
    Entities<K, T> build(
            Entities<K, V> source,
            Function<? super V, ? extends T> function,
            @Nullable Made<K, V, Function<? super V, ? extends T>, Entities<K, T>> earlier) {
        return Mappings.of(
                source,
                earlier != null && earlier.source.order == source.order ? earlier.result : Mappings.keyless(source),
                entry -> apply(function, entry));
    }

    @Override
    Entities<K, T> repair(
            Made<K, V, Function<? super V, ? extends T>, Entities<K, T>> earlier,
            List<Edit<K, V>> edits,
            Input<K, V, Function<? super V, ? extends T>> now,
            int most) {
        Set<K> changed = new LinkedHashSet<>();
        edits.forEach(edit -> changed.add(edit.key()));
        return Mappings.repaired(earlier.result, changed, now.source, entry -> apply(now.rule, entry));
    }

    private T apply(Function<? super V, ? extends T> function, Entry<K, V> entry) {
        return requireNonNull(
                function.apply(entry.value), () -> "Mapping the entity with key " + entry.key + " gave null");
    }
}
