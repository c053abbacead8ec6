package sluice.async;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The runs that have not ended, found by action, key or line, oldest first. Store's thread only. */
final class LiveRuns {
    private static final Comparator<Run<?, ?>> BY_AGE = Comparator.comparingLong(run -> run.id);

    private record Group(AsyncAction<?, ?> action, @Nullable Object key) {}

    private final Map<Group, NavigableSet<Run<?, ?>>> byAction = new LinkedHashMap<>();
    private final Map<Group, NavigableSet<Run<?, ?>>> byKey = new HashMap<>();
    private final NavigableSet<Run<?, ?>> writes = new TreeSet<>(BY_AGE);

    void add(Run<?, ?> run) {
        byAction.computeIfAbsent(new Group(run.action, null), unused -> new TreeSet<>(BY_AGE))
                .add(run);
        if (run.key != null) {
            byKey.computeIfAbsent(new Group(run.action, run.key), unused -> new TreeSet<>(BY_AGE))
                    .add(run);
        }
        if (run.write != null) {
            writes.add(run);
        }
    }

    void remove(Run<?, ?> run) {
        remove(byAction, new Group(run.action, null), run);
        remove(byKey, new Group(run.action, run.key), run);
        writes.remove(run);
    }

    private static void remove(Map<Group, NavigableSet<Run<?, ?>>> groups, Group group, Run<?, ?> run) {
        groups.computeIfPresent(group, (unused, runs) -> runs.remove(run) && runs.isEmpty() ? null : runs);
    }

    List<Run<?, ?>> all() {
        return byAction.values().stream().flatMap(Collection::stream).toList();
    }

    /** Returns the runs of one key of an action, or with null all of them. */
    NavigableSet<Run<?, ?>> of(AsyncAction<?, ?> action, @Nullable Object key) {
        return (key == null ? byAction : byKey).getOrDefault(new Group(action, key), Collections.emptyNavigableSet());
    }

    /** Returns the runs that an overlap rule compares with each other. */
    NavigableSet<Run<?, ?>> lineOf(AsyncAction<?, ?> action, @Nullable Object key) {
        return of(action, action.options.acrossKeys ? null : key);
    }

    /** Whoever waits for a run that stands in line waits for those ahead of it too. */
    void deepenAhead(Run<?, ?> run) {
        NavigableSet<Run<?, ?>> line = run.write != null ? writes : lineOf(run.action, run.key);
        if (run.depth() == 0 || run.hasEnded()) {
            return;
        }
        for (Run<?, ?> ahead : line.headSet(run, false).descendingSet()) {
            if (ahead.lineDepth >= run.depth()) {
                break;
            }
            ahead.lineDepth = run.depth();
            ahead.deepen(run.depth());
        }
        run.lineDepth = run.depth();
    }
}
