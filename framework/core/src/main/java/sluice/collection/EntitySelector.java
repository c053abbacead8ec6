package sluice.collection;

import static java.util.Objects.requireNonNull;
import static java.util.function.Function.identity;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sluice.collection.Joining.Joined;
import sluice.collection.Sorting.Sorted;
import sluice.collection.Step.Input;
import sluice.store.Selector;
import sluice.store.internal.Checks;

/**
 * A selector of {@link Entities} whose operations work on the entities that changed, not on all of them. Like every
 * selector it is immutable and usable on any thread, and its functions must be pure.
 *
 * <p>The result of {@code where} or {@code sortedBy} shares structure with its source, and so keeps all of that alive.
 *
 * @param <K> the key
 * @param <V> the entity
 */
public final class EntitySelector<K, V> extends Selector<Entities<K, V>> {
    private static final ByKey<?, ?> BY_KEY = new ByKey<>();

    private final Selector<Integer> count = map(Entities::size);
    /** Gives the same in the background, or is null if this is that. */
    private final @Nullable Supplier<EntitySelector<K, V>> twin;

    private EntitySelector(Selector<Entities<K, V>> source, @Nullable Supplier<EntitySelector<K, V>> twin) {
        super(source);
        this.twin = twin == null ? null : new Once<>(twin);
    }

    /** Returns an entity selector of a slice or any other selector of entities. */
    public static <K, V> EntitySelector<K, V> of(Selector<Entities<K, V>> source) {
        return source instanceof EntitySelector<K, V> entities
                ? entities
                : new EntitySelector<>(source, () -> new EntitySelector<>(source, null));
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

    /**
     * Returns a selector of the exact sum of an amount, without trailing zeros after the point. A null amount counts as
     * 0, and a floating-point one as the decimal that it prints as; NaN and infinity are errors.
     */
    public Selector<BigDecimal> sum(Function<? super V, ? extends @Nullable Number> amount) {
        requireNonNull(amount, "amount");
        return Step.take(new Summing<K, V>(), Step.input(this, amount), twin == null, identity());
    }

    /** Returns a selector of the entities that match, in the same order. An edit tests the edited entity alone. */
    public EntitySelector<K, V> where(Predicate<? super V> wanted) {
        requireNonNull(wanted, "wanted");
        return then(new Filtering<>(), source -> Step.input(source, wanted), identity());
    }

    /** Like {@link #where(Predicate)}, with a predicate from state. A new predicate tests every entity once. */
    public EntitySelector<K, V> where(Selector<? extends Predicate<? super V>> wanted) {
        return then(new Filtering<>(), source -> Step.input(source, wanted), identity());
    }

    /**
     * Returns a selector of the entities in sorted order; equal ones keep their order. An edit costs O(log n)
     * comparisons, and entities that a filter hides and shows again cost none. The first {@code put} or {@code move} on
     * a result, which is rarely needed, copies it in O(n). A comparator from {@link RowOrder} sorts fastest.
     */
    public EntitySelector<K, V> sortedBy(Comparator<? super V> comparator) {
        requireNonNull(comparator, "comparator");
        return then(new Sorting<>(), source -> Step.input(source, comparator), Sorted::rows);
    }

    /** Like {@link #sortedBy(Comparator)}, with a comparator from state. A new comparator sorts everything once. */
    public EntitySelector<K, V> sortedBy(Selector<? extends Comparator<? super V>> comparator) {
        return then(new Sorting<>(), source -> Step.input(source, comparator), Sorted::rows);
    }

    /**
     * Returns a selector of the first entities, as for the ten newest of a sorted collection. An edit costs O(log n).
     *
     * @throws IllegalArgumentException if {@code most} is negative
     */
    public EntitySelector<K, V> limit(int most) {
        Checks.that(most >= 0, "The limit must not be negative: " + most);
        return new EntitySelector<>(
                map(all -> all.size() <= most ? all : all.narrowedTo(all.inOrder.prefix(most))),
                twin == null ? null : () -> inBackground().limit(most));
    }

    /**
     * Returns a selector of the least entity, and of equal ones the first. It keeps them sorted, so that an edit costs
     * O(log n) comparisons.
     */
    public Selector<Optional<V>> min(Comparator<? super V> comparator) {
        return sortedBy(comparator).map(all -> all.isEmpty() ? Optional.empty() : Optional.of(all.at(0)));
    }

    /** Like {@link #min}, for the greatest. */
    public Selector<Optional<V>> max(Comparator<? super V> comparator) {
        return min(comparator.reversed());
    }

    /**
     * Returns a selector of a function of each entity, under its key and in its place. An edit maps the edited entity
     * alone. The result must not be null, and cannot tell its key, as that of a {@link #join} cannot.
     */
    public <R> EntitySelector<K, R> mapEach(Function<? super V, ? extends R> function) {
        requireNonNull(function, "function");
        return then(new Mapping<K, V, R>(), source -> Step.input(source, function), identity());
    }

    /**
     * Returns a selector of one row for each entity, under its key and in its place, made with the one of
     * {@code others} that it refers to. That is empty if the reference is null or names nothing, so no row is lost. An
     * edit on either side costs O(log n) for each row that it affects. Join first and filter afterwards, since a new
     * predicate before a join joins all again.
     *
     * <p>A result cannot tell the key of a row by its value: {@code keyOf}, and the edits that take a row, throw
     * {@link UnsupportedOperationException}.
     */
    public <J, W, R> EntitySelector<K, R> join(
            Selector<Entities<J, W>> others,
            Function<? super V, ? extends @Nullable J> reference,
            BiFunction<? super V, Optional<W>, ? extends R> combine) {
        return then(
                new Joining<K, V, J, W, R>(reference, combine),
                source -> Step.input(source, source.twin == null ? of(others).inBackground() : others),
                Joined::rows);
    }

    /**
     * Returns the entities by group. An edit costs O(log n), and wakes only the groups that the entity leaves or joins.
     * A null group is an error; group by an {@code Optional} where some entities have none.
     */
    public <G> Groups<G, K, V> groupedBy(Function<? super V, ? extends G> group) {
        requireNonNull(group, "group");
        return new Groups<>(
                this,
                entity -> requireNonNull(
                        group.apply(entity), () -> "The group of " + entity + " is null. Use Optional for absence."));
    }

    /**
     * Returns a selector of the same entities that does all work on whole collections in the background: for the
     * operations that led to this one, for those that follow, and for sorting a table that shows it. Their functions
     * must be safe to call on any thread. A few edits still show at once; otherwise it keeps its last result while it
     * {@linkplain #isCatchingUp catches up}, as {@link #mapInBackground} does, and is empty before its first. A new
     * predicate or comparator cancels older work; edits do not, and are applied afterwards.
     */
    public EntitySelector<K, V> inBackground() {
        return twin == null ? this : twin.get();
    }

    private <R, T, W> EntitySelector<K, W> then(
            Step<K, V, R, T> step,
            Function<EntitySelector<K, V>, Selector<Input<K, V, R>>> input,
            Function<T, Entities<K, W>> rows) {
        return new EntitySelector<>(
                Step.take(step, input.apply(this), twin == null, rows),
                twin == null ? null : () -> inBackground().then(step, input, rows));
    }

    /**
     * Entities by group, from {@link #groupedBy}. Declare it as a constant, so that its selectors share the work. It is
     * immutable and usable on any thread.
     *
     * @param <G> the key of a group
     * @param <K> the key of an entity
     * @param <V> the entity
     */
    public static final class Groups<G, K, V> {
        private final Grouping<G, K, V> grouping = new Grouping<>();
        private final Selector<Grouped<G, K, V>> grouped;
        private final @Nullable Supplier<Groups<G, K, V>> twin;
        private final EntitySelector<G, Map.Entry<G, Entities<K, V>>> all;
        private final EntitySelector<G, Map.Entry<G, Integer>> counts;

        private Groups(EntitySelector<K, V> source, Function<V, G> group) {
            grouped = Step.take(grouping, Step.input(source, group), source.twin == null, identity());
            twin = source.twin == null ? null : new Once<>(() -> new Groups<>(source.inBackground(), group));
            all = selectorOf(grouped.map(Grouped::groups), other -> other.all);
            counts = totals(new Counting<>(), "no rule");
        }

        /** Returns a selector of the entities of one group, in their order. It is empty if the group has none. */
        public EntitySelector<K, V> get(G group) {
            return selectorOf(grouped.part(grouping.byGroup, group), other -> other.get(group));
        }

        /** Returns a selector of each group that has entities, with their number, in the order of their first ones. */
        public EntitySelector<G, Map.Entry<G, Integer>> counts() {
            return counts;
        }

        /** Like {@link #counts}, with each group's {@linkplain EntitySelector#sum sum} of an amount. */
        public EntitySelector<G, Map.Entry<G, BigDecimal>> sums(
                Function<? super V, ? extends @Nullable Number> amount) {
            return totals(new Summing<>(), requireNonNull(amount, "amount"));
        }

        private <R, N> EntitySelector<G, Map.Entry<G, N>> totals(Step<K, V, R, N> total, R rule) {
            return all.then(new Totalling<G, K, V, R, N>(total), source -> Step.input(source, rule), identity());
        }

        private <J, W> EntitySelector<J, W> selectorOf(
                Selector<Entities<J, W>> entities, Function<Groups<G, K, V>, EntitySelector<J, W>> same) {
            Supplier<Groups<G, K, V>> other = twin;
            return new EntitySelector<>(entities, other == null ? null : () -> same.apply(other.get()));
        }
    }

    private static final class ByKey<K, V> implements Partition<Entities<K, V>, K, Optional<V>> {
        @Override
        public Optional<V> get(Entities<K, V> whole, K key) {
            return whole.get(key);
        }

        @Override
        public void forEachChanged(Entities<K, V> before, Entities<K, V> after, Consumer<K> changed) {
            Edit.forEachKey(before, after, changed);
        }
    }
}
