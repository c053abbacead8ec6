package sluice.store;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import sluice.store.internal.Insight;

/** One store's {@link Insight}. */
final class Insides implements Insight {
    /** The times of one store's selectors. Store's thread only. */
    static final class Stopwatch {
        private final Map<Selector<?>, long[]> times = new WeakHashMap<>();

        void note(Selector<?> step, long nanos) {
            long[] countSumWorst = times.computeIfAbsent(step, unused -> new long[3]);
            countSumWorst[0]++;
            countSumWorst[1] += nanos;
            countSumWorst[2] = Math.max(countSumWorst[2], nanos);
        }
    }

    private final Loop loop;

    Insides(Loop loop) {
        this.loop = loop;
    }

    @Override
    public boolean startsWork(Selector<?> selector) {
        return Observed.isReadBy(selector);
    }

    @Override
    public boolean isBookkeeping(Action action) {
        Handler<?, ?> handler = Handler.carriedBy(action);
        return handler != null && handler.slice().isAutomatic();
    }

    @Override
    public List<Selector<?>> stepsOf(Selector<?> selector) {
        List<Selector<?>> steps = new ArrayList<>();
        selector.forEachRead(steps::add);
        return steps;
    }

    @Override
    public Class<?> functionOf(Selector<?> step) {
        return step instanceof Derived<?> derived ? derived.function : step.getClass();
    }

    @Override
    public Set<Class<?>> functions() {
        Set<Class<?>> found = new HashSet<>();
        for (Graph graph : List.of(loop.views, loop.effects)) {
            for (Node node : graph.nodes()) {
                found.add(functionOf(node.selector));
                if (node.value instanceof Ruled ruled) {
                    found.add(ruled.rule().getClass());
                }
            }
        }
        return found;
    }

    @Override
    public void measure(boolean on) {
        loop.views.stopwatch = on ? new Stopwatch() : null;
        loop.effects.stopwatch = loop.views.stopwatch;
    }

    @Override
    public List<Cost> costs() {
        List<Cost> costs = new ArrayList<>();
        if (loop.views.stopwatch != null) {
            loop.views.stopwatch.times.forEach((step, time) -> costs.add(new Cost(step, time[0], time[1], time[2])));
        }
        return costs;
    }

    @Override
    public List<Class<?>> classesOf(Slice<?> slice) {
        return slice.declared;
    }
}
