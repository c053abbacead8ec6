package sluice.collection;

import java.util.function.Function;
import sluice.collection.Step.Input;
import sluice.collection.Step.Made;
import sluice.store.Selector;

/** Makes selectors of steps. */
final class Steps {
    private Steps() {}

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
