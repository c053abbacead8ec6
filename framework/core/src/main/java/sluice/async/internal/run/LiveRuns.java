package sluice.async.internal.run;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The runs that have not ended, found by action, key or line, oldest first. Store's thread only. */
final class LiveRuns {
    private record Group(Definition<?, ?> action, @Nullable Object key) {}

    private final Map<Group, NavigableSet<Run<?, ?>>> byAction = new LinkedHashMap<>();
    private final Map<Group, NavigableSet<Run<?, ?>>> byKey = new HashMap<>();

    void add(Run<?, ?> run) {
        byAction.computeIfAbsent(new Group(run.definition(), null), unused -> new TreeSet<>(Run.BY_AGE))
                .add(run);
        if (run.key() != null) {
            byKey.computeIfAbsent(new Group(run.definition(), run.key()), unused -> new TreeSet<>(Run.BY_AGE))
                    .add(run);
        }
    }

    void remove(Run<?, ?> run) {
        remove(byAction, new Group(run.definition(), null), run);
        remove(byKey, new Group(run.definition(), run.key()), run);
    }

    private static void remove(Map<Group, NavigableSet<Run<?, ?>>> groups, Group group, Run<?, ?> run) {
        groups.computeIfPresent(group, (unused, runs) -> runs.remove(run) && runs.isEmpty() ? null : runs);
    }

    List<Run<?, ?>> all() {
        return byAction.values().stream().flatMap(Collection::stream).toList();
    }

    NavigableSet<Run<?, ?>> of(Definition<?, ?> action, @Nullable Object key) {
        return (key == null ? byAction : byKey).getOrDefault(new Group(action, key), Collections.emptyNavigableSet());
    }

    /** Returns the runs that an overlap rule compares with each other. */
    NavigableSet<Run<?, ?>> lineOf(Definition<?, ?> action, @Nullable Object key) {
        return of(action, action.acrossKeys ? null : key);
    }
}
