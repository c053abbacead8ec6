package sluice.collection;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import sluice.store.Selector;

/**
 * A selector of {@link Entities} whose operations work on the entities that changed, not on all of them. Like every
 * selector it is immutable and usable on any thread, and its functions must be pure.
 *
 * @param <K> the key
 * @param <V> the entity
 */
public final class EntitySelector<K, V> extends Selector<Entities<K, V>> {
    private static final ByKey<?, ?> BY_KEY = new ByKey<>();

    private final Selector<Integer> count = map(Entities::size);

    private EntitySelector(Selector<Entities<K, V>> source) {
        super(source);
    }

    /** Returns an entity selector of a slice or any other selector of entities. */
    public static <K, V> EntitySelector<K, V> of(Selector<Entities<K, V>> source) {
        return new EntitySelector<>(source);
    }

    /** Returns a selector of one entity, which wakes only when that entity changes, comes or goes. */
    @SuppressWarnings("unchecked") // The partition has no state.
    public Selector<Optional<V>> byKey(K key) {
        return part((ByKey<K, V>) BY_KEY, key);
    }

    /** Returns a selector of the number of entities. */
    public Selector<Integer> count() {
        return count;
    }

    /** Returns a selector of the entities that match, in the same order. An edit tests the edited entity alone. */
    public EntitySelector<K, V> where(Predicate<? super V> wanted) {
        requireNonNull(wanted, "wanted");
        return of(mapIncrementally(
                source -> Views.filter(source, wanted),
                (before, view, after) -> Views.refilter(before, view, after, wanted)));
    }

    /** Like {@link #where(Predicate)}, with a predicate from state. A new predicate tests every entity once. */
    public EntitySelector<K, V> where(Selector<? extends Predicate<? super V>> wanted) {
        return this.<Predicate<? super V>>view(wanted, Views::filter, Views::refilter);
    }

    /**
     * Returns a selector of the entities in sorted order; equal ones keep their order. An edit costs O(log n)
     * comparisons. The first {@code put} or {@code move} on a result, which is rarely needed, copies it in O(n).
     */
    public EntitySelector<K, V> sortedBy(Comparator<? super V> comparator) {
        requireNonNull(comparator, "comparator");
        return of(mapIncrementally(
                source -> Views.sort(source, comparator),
                (before, view, after) -> Views.resort(before, view, after, comparator)));
    }

    /** Like {@link #sortedBy(Comparator)}, with a comparator from state. A new comparator sorts everything once. */
    public EntitySelector<K, V> sortedBy(Selector<? extends Comparator<? super V>> comparator) {
        return this.<Comparator<? super V>>view(comparator, Views::sort, Views::resort);
    }

    private <R> EntitySelector<K, V> view(
            Selector<? extends R> rule,
            BiFunction<Entities<K, V>, R, Entities<K, V>> build,
            Function4<Entities<K, V>, Entities<K, V>, Entities<K, V>, R, Entities<K, V>> repair) {
        Selector<Input<K, V, R>> input = combine(this, rule, (source, current) -> new Input<K, V, R>(source, current));
        return of(input.mapIncrementally(
                now -> build.apply(now.source, now.rule),
                (last, view, now) -> last.rule.equals(now.rule)
                        ? repair.apply(last.source, view, now.source, now.rule)
                        : build.apply(now.source, now.rule)));
    }

    /** Not a record: it is new only when a part has changed, so comparing the parts again would be waste. */
    private static final class Input<K, V, R> {
        final Entities<K, V> source;
        final R rule;

        Input(Entities<K, V> source, R rule) {
            this.source = source;
            this.rule = requireNonNull(rule, "The selector of a predicate or comparator gave null");
        }
    }

    private static final class ByKey<K, V> implements Partition<Entities<K, V>, K, Optional<V>> {
        @Override
        public Optional<V> get(Entities<K, V> whole, K key) {
            return whole.get(key);
        }

        @Override
        public void forEachChanged(Entities<K, V> before, Entities<K, V> after, Consumer<K> changed) {
            KeyTrie.<K, V>compare(before.byKey, after.byKey, (old, now) -> {
                changed.accept(old != null ? old.key : requireNonNull(now).key);
                return true;
            });
        }
    }
}
