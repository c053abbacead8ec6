package sluice.collection;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.collection.internal.tree.Entry;

/** Each entity combined with the one of another collection that it refers to. */
final class Joining<K, V, J, W, T> extends Step<K, V, Entities<J, W>, Joining.Joined<K, V, J, T>> {
    /** @param referrers the source's entities by the key that they refer to */
    record Joined<K, V, J, T>(Entities<K, T> rows, Grouped<J, K, V> referrers) {}

    private final Function<? super V, ? extends @Nullable J> reference;
    private final BiFunction<? super V, Optional<W>, ? extends T> combine;

    Joining(
            Function<? super V, ? extends @Nullable J> reference,
            BiFunction<? super V, Optional<W>, ? extends T> combine) {
        this.reference = requireNonNull(reference, "reference");
        this.combine = requireNonNull(combine, "combine");
    }

    @Override
    boolean follows(Entities<J, W> before, Entities<J, W> after) {
        return true;
    }

    /** Its rule is data too, and the two must be of one state. */
    @Override
    public Made<K, V, Entities<J, W>, Joined<K, V, J, T>> keepUpWithData(
            Input<K, V, Entities<J, W>> input, Made<K, V, Entities<J, W>, Joined<K, V, J, T>> earlier) {
        return earlier;
    }

    @Override
    Joined<K, V, J, T> build(
            Entities<K, V> source,
            Entities<J, W> others,
            @Nullable Made<K, V, Entities<J, W>, Joined<K, V, J, T>> earlier) {
        Joined<K, V, J, T> last = earlier != null && earlier.source.order == source.order
                ? earlier.result
                : new Joined<>(Mappings.keyless(source), Grouped.noneOf(source));
        boolean sameSource = earlier != null && earlier.source == source;
        return new Joined<>(
                Mappings.of(source, last.rows, entry -> join(entry, others)),
                sameSource ? last.referrers : last.referrers.rebuilt(source, reference));
    }

    @Override
    @Nullable
    Joined<K, V, J, T> repair(
            Made<K, V, Entities<J, W>, Joined<K, V, J, T>> earlier,
            List<Edit<K, V>> edits,
            Input<K, V, Entities<J, W>> now,
            int most) {
        List<Edit<J, W>> editsOfOthers = Edit.between(earlier.rule, now.rule, most);
        if (editsOfOthers == null) {
            return null;
        }
        Grouped<J, K, V> referrers = earlier.result.referrers.edited(edits, reference);
        Set<K> changed = new LinkedHashSet<>();
        edits.forEach(edit -> changed.add(edit.key()));
        for (Edit<J, W> edit : editsOfOthers) {
            Entities<K, V> affected = referrers.get(edit.key());
            if (changed.size() + affected.size() > most) {
                return null;
            }
            affected.inOrder.forEach(entry -> changed.add(entry.key));
        }
        return new Joined<>(
                Mappings.repaired(earlier.result.rows, changed, now.source, entry -> join(entry, now.rule)), referrers);
    }

    private T join(Entry<K, V> entry, Entities<J, W> others) {
        J key = reference.apply(entry.value);
        T row = combine.apply(entry.value, key == null ? Optional.empty() : others.get(key));
        return requireNonNull(row, () -> "Joining the entity with key " + entry.key + " gave null");
    }
}
