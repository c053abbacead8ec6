package sluice.collection;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.store.Selector;
import sluice.store.internal.Insight;
import sluice.store.internal.background.SlowWork;
import sluice.store.internal.values.Same;

/**
 * One operation of an {@link EntitySelector}, which repairs its last result after a few edits and builds a new one
 * after many. It has no state.
 *
 * @param <R> its rule: what it takes besides the entities, such as a predicate
 * @param <T> its result
 */
abstract class Step<K, V, R, T> implements SlowWork<Step.Input<K, V, R>, Step.Made<K, V, R, T>> {
    /** As many edits as a step in the background still makes on the store's thread. */
    private static final int FEW = 128;

    /** Not a record: it is new only when a part has changed, so comparing the parts again would be waste. */
    static final class Input<K, V, R> implements Insight.Ruled {
        final Entities<K, V> source;
        final R rule;

        Input(Entities<K, V> source, R rule) {
            this.source = source;
            this.rule = requireNonNull(rule, "The selector of a predicate, comparator or joined collection gave null");
        }

        @Override
        public Object rule() {
            return rule;
        }
    }

    /** A result with what it was made from. */
    static final class Made<K, V, R, T> {
        final Entities<K, V> source;
        final R rule;
        final T result;

        Made(Input<K, V, R> input, T result) {
            this.source = input.source;
            this.rule = input.rule;
            this.result = result;
        }
    }

    /** Looks at every entity. {@code earlier} may have had any rule. */
    abstract T build(Entities<K, V> source, R rule, @Nullable Made<K, V, R, T> earlier);

    /** Returns null if building is cheaper, or if more than {@code most} entities are affected. */
    abstract @Nullable T repair(Made<K, V, R, T> earlier, List<Edit<K, V>> edits, Input<K, V, R> now, int most);

    /** Returns whether a result under one rule can be repaired into one under the other. */
    boolean follows(R before, R after) {
        return Same.as(before, after);
    }

    @Override
    public final Made<K, V, R, T> compute(Input<K, V, R> input, @Nullable Made<K, V, R, T> earlier) {
        return repairedOrBuilt(input, earlier, 16 + input.source.size() / 32);
    }

    @Override
    public final Made<K, V, R, T> chase(Input<K, V, R> input, Made<K, V, R, T> late) {
        return repairedOrBuilt(input, late, 16 + input.source.size());
    }

    private Made<K, V, R, T> repairedOrBuilt(Input<K, V, R> input, @Nullable Made<K, V, R, T> earlier, int most) {
        Made<K, V, R, T> repaired = earlier == null ? null : repaired(input, earlier, most);
        return repaired != null ? repaired : new Made<>(input, build(input.source, input.rule, earlier));
    }

    final @Nullable Made<K, V, R, T> repaired(Input<K, V, R> input, Made<K, V, R, T> earlier, int most) {
        List<Edit<K, V>> edits =
                follows(earlier.rule, input.rule) ? Edit.between(earlier.source, input.source, most) : null;
        T result = edits == null ? null : repair(earlier, edits, input, most);
        return result == null ? null : new Made<>(input, result);
    }

    @Override
    public final Made<K, V, R, T> placeholder(Input<K, V, R> like) {
        return compute(new Input<>(like.source.none(), like.rule), null);
    }

    @Override
    public final Made<K, V, R, T> keepUp(Input<K, V, R> input, Made<K, V, R, T> earlier) {
        Made<K, V, R, T> exact = repaired(input, earlier, FEW);
        if (exact == null && input.source.size() <= FEW) {
            exact = repaired(input, placeholder(input), FEW);
        }
        if (exact != null) {
            return exact;
        }
        return follows(earlier.rule, input.rule) ? earlier : keepUpWithData(input, earlier);
    }

    /** So that the user's edits show while a new search or sort is under way. */
    @Override
    public Made<K, V, R, T> keepUpWithData(Input<K, V, R> input, Made<K, V, R, T> earlier) {
        Made<K, V, R, T> repaired =
                earlier.source == input.source ? null : repaired(new Input<>(input.source, earlier.rule), earlier, FEW);
        return repaired == null ? earlier : repaired;
    }

    @Override
    public final Fit fit(Made<K, V, R, T> made, Input<K, V, R> input) {
        if (made.source != input.source) {
            return Fit.STALE;
        }
        if (Same.as(made.rule, input.rule)) {
            return Fit.EXACT;
        }
        return follows(made.rule, input.rule) ? Fit.STALE : Fit.SAME_DATA;
    }

    @Override
    public final boolean outdates(Input<K, V, R> older, Input<K, V, R> newer) {
        return !follows(older.rule, newer.rule);
    }

    static <K, V, R> Selector<Input<K, V, R>> input(Selector<Entities<K, V>> source, R rule) {
        return source.map(entities -> new Input<>(entities, rule));
    }

    static <K, V, R> Selector<Input<K, V, R>> input(Selector<Entities<K, V>> source, Selector<? extends R> rule) {
        return Selector.combine(source, rule, (entities, current) -> new Input<K, V, R>(entities, current));
    }

    /** @param part picks from the step's result what it does not keep for itself alone */
    static <K, V, R, T, P> Selector<P> take(
            Step<K, V, R, T> step, Selector<Input<K, V, R>> input, boolean inBackground, Function<T, P> part) {
        Selector<Made<K, V, R, T>> made = inBackground
                ? step.inBackgroundOf(input)
                : input.mapIncrementally(step, (before, earlier, now) -> step.compute(now, earlier));
        return made.map(now -> part.apply(now.result));
    }
}
