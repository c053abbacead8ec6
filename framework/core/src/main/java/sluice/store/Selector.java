package sluice.store;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.store.internal.background.PlainWork;
import sluice.store.internal.background.SlowWork;

/**
 * A value derived from state. A selector is an immutable definition, usable on any thread and with any number of
 * stores. Each store remembers its last result and computes again only when an input is no longer equal.
 *
 * <p>The functions given here must be pure. They run on the store's thread while the selector is observed, and on the
 * caller's thread in {@link Store#get}. Declare selectors as constants: each call here makes a new one, with a memory
 * of its own.
 *
 * @param <T> the result
 */
public class Selector<T extends @Nullable Object> {
    private static final Selector<?>[] NO_INPUTS = {};

    /** What the store works with: this selector, or the one that a subclass in another package stands for. */
    final Selector<T> definition;

    Selector() {
        this.definition = this;
    }

    /** Makes a selector that stands for {@code definition}, so that a subclass can offer operations of its own. */
    protected Selector(Selector<T> definition) {
        this.definition = definition.definition;
    }

    /** Returns a selector that always gives one value, as a branch of {@link #flatMap} may need. */
    public static <T extends @Nullable Object> Selector<T> constant(T value) {
        return Derived.of(in -> value);
    }

    /** Returns a selector of {@code function} applied to this one's result. */
    @SuppressWarnings("unchecked")
    public final <R extends @Nullable Object> Selector<R> map(Function<? super T, ? extends R> function) {
        requireNonNull(function, "function");
        return Derived.<R>of(in -> function.apply((T) in[0]), this).by(function);
    }

    /**
     * Returns a selector of whichever selector {@code choose} gives for this one's result, such as the entity under the
     * selected key. Only the chosen one is observed.
     */
    public final <R extends @Nullable Object> Selector<R> flatMap(
            Function<? super T, ? extends Selector<? extends R>> choose) {
        requireNonNull(choose, "choose");
        return new Switched<>(this.<Selector<? extends R>>map(
                value -> requireNonNull(choose.apply(value), "flatMap chose null").definition));
    }

    /** Returns a selector computed from two others, always from one and the same state. */
    @SuppressWarnings("unchecked")
    public static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object>
            Selector<R> combine(Selector<A> a, Selector<B> b, BiFunction<? super A, ? super B, ? extends R> function) {
        requireNonNull(function, "function");
        return Derived.<R>of(in -> function.apply((A) in[0], (B) in[1]), a, b).by(function);
    }

    /** Returns a selector computed from three others. */
    @SuppressWarnings("unchecked")
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    R extends @Nullable Object>
            Selector<R> combine(Selector<A> a, Selector<B> b, Selector<C> c, Function3<A, B, C, R> function) {
        requireNonNull(function, "function");
        return Derived.<R>of(in -> function.apply((A) in[0], (B) in[1], (C) in[2]), a, b, c)
                .by(function);
    }

    /** Returns a selector computed from four others. */
    @SuppressWarnings("unchecked")
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    D extends @Nullable Object,
                    R extends @Nullable Object>
            Selector<R> combine(
                    Selector<A> a, Selector<B> b, Selector<C> c, Selector<D> d, Function4<A, B, C, D, R> function) {
        requireNonNull(function, "function");
        return Derived.<R>of(in -> function.apply((A) in[0], (B) in[1], (C) in[2], (D) in[3]), a, b, c, d)
                .by(function);
    }

    /** Returns a selector of the results of any number of others, in order. */
    @SuppressWarnings("unchecked")
    public static <T extends @Nullable Object> Selector<List<T>> all(List<? extends Selector<? extends T>> selectors) {
        return Derived.of(
                in -> (List<T>) Collections.unmodifiableList(Arrays.asList(in)), selectors.toArray(new Selector<?>[0]));
    }

    /**
     * Returns a selector like {@link #map} that can reuse earlier work. {@code update} gets an earlier input, the
     * result for it and the new input, and should return what {@code compute} would. The earlier input may come from
     * any state of the same store.
     */
    @SuppressWarnings({"unchecked", "NullAway"}) // The memo holds this selector's own input and result.
    public final <R extends @Nullable Object> Selector<R> mapIncrementally(
            Function<? super T, ? extends R> compute, Function3<T, R, T, R> update) {
        requireNonNull(compute, "compute");
        requireNonNull(update, "update");
        return Derived.<R>incremental(
                        (last, in) -> last == null
                                ? compute.apply((T) in[0])
                                : update.apply((T) last.inputs()[0], (R) last.result(), (T) in[0]),
                        this)
                .by(compute);
    }

    /**
     * Returns a selector like {@link #map} whose {@code function} runs on a worker, for work that would freeze a
     * window. Until the result is there it keeps its last one, or is {@code meanwhile} at first and after a
     * {@link Reset} or sign-out. A newer input interrupts the older work and drops its result. What {@code function}
     * throws goes to the error handler.
     *
     * <p>It catches up only while it is observed. {@link Store#get} never waits for it, and gives the last result. Only
     * for an earlier state that is {@linkplain Store#show shown} does the function run on the store's thread.
     */
    @SuppressWarnings({"unchecked", "NullAway"}) // Sluice's own work is a function of these very types.
    public final <R extends @Nullable Object> Selector<R> mapInBackground(
            Function<? super T, ? extends R> function, R meanwhile) {
        if (requireNonNull(function, "function") instanceof SlowWork<?, ?> work) {
            return new Background<>(this, (SlowWork<T, R>) work).result;
        }
        return new Background<>(this, new PlainWork<T, R>(function, meanwhile)).result.map(result -> result.value);
    }

    /** Returns a selector of whether this one is out of date, because it waits for work in the background. */
    public final Selector<Boolean> isCatchingUp() {
        return Background.isAnyBehindIn(this);
    }

    /**
     * Returns a selector of one part of this one's result, which does no work when only other parts change. Use one
     * constant {@code partition} for all keys: it is asked once per change, however many parts are observed.
     */
    public final <K, V extends @Nullable Object> Selector<V> part(Partition<T, K, V> partition, K key) {
        return new Part<>(definition, requireNonNull(partition, "partition"), requireNonNull(key, "key"));
    }

    /**
     * Returns a selector of the same result that calls {@code start} when it gains its first subscriber in a store, and
     * closes the returned subscription when it loses its last. Both happen on the store's thread, after the
     * notification, and may dispatch. A subscriber that goes and one that comes within one notification cause neither,
     * and nor does time travel.
     */
    public final Selector<T> whileObserved(Function<Store, Subscription> start) {
        return new Observed<>(definition, requireNonNull(start, "start"));
    }

    /** Returns a definition of the same result that keeps no work going, which may be this one. */
    Selector<T> withoutWork() {
        return this;
    }

    /** Returns the definitions that it reads, without the one that a flatMap chooses. */
    Selector<?>[] inputs() {
        return NO_INPUTS;
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // It is this selector's own result.
    T evaluate(State state) {
        return (T) new Evaluation(state).of(definition);
    }

    final void forEachSlice(Consumer<Slice<?>> found) {
        forEachRead(read -> {
            if (read instanceof Slice<?> slice) {
                found.accept(slice);
            }
            return true;
        });
    }

    /** Visits this definition, and the inputs of each for which the visitor returns true. */
    final void forEachRead(Predicate<Selector<?>> visitor) {
        Set<Selector<?>> visited = new HashSet<>();
        Deque<Selector<?>> open = new ArrayDeque<>();
        for (Selector<?> next = definition; next != null; next = open.poll()) {
            if (visited.add(next) && visitor.test(next)) {
                Selector<?>[] inputs = next.inputs();
                for (int i = inputs.length - 1; i >= 0; i--) {
                    open.push(inputs[i]);
                }
            }
        }
    }

    /** Returns whether {@code other} is this very selector. */
    @Override
    public final boolean equals(@Nullable Object other) {
        return this == other;
    }

    @Override
    public final int hashCode() {
        return System.identityHashCode(this);
    }

    @Override
    public String toString() {
        Set<String> names = new LinkedHashSet<>();
        forEachSlice(slice -> names.add("'" + slice.name() + "'"));
        return "a selector of " + String.join(", ", names);
    }

    /** A pure function of three values, called on any thread. */
    @FunctionalInterface
    public interface Function3<
            A extends @Nullable Object,
            B extends @Nullable Object,
            C extends @Nullable Object,
            R extends @Nullable Object> {
        /** Returns the result. */
        R apply(A a, B b, C c);
    }

    /** A pure function of four values, called on any thread. */
    @FunctionalInterface
    public interface Function4<
            A extends @Nullable Object,
            B extends @Nullable Object,
            C extends @Nullable Object,
            D extends @Nullable Object,
            R extends @Nullable Object> {
        /** Returns the result. */
        R apply(A a, B b, C c, D d);
    }

    /**
     * Splits a value into keyed parts, for {@link #part}. Both methods must be pure; they are called on any thread.
     *
     * @param <T> the whole
     * @param <K> the key of a part
     * @param <V> a part
     */
    public interface Partition<T extends @Nullable Object, K, V extends @Nullable Object> {
        /** Returns the part under {@code key}. */
        V get(T whole, K key);

        /** Reports at least every key whose part differs between two wholes. */
        void forEachChanged(T before, T after, Consumer<K> changed);
    }
}
