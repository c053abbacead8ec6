package sluice.query;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One query in one store: its arguments, and the pending patches that are for all of them. Store's thread only. */
final class CachedQuery<A, R> {
    final Query<A, R> query;
    final Map<A, CachedArgument<A, R>> arguments = new LinkedHashMap<>();
    final Spares<A, R> spares = new Spares<>();
    private final Map<Long, List<QueryPatch<A, R>>> forAll = new LinkedHashMap<>();

    /** Whether data of an argument that is not cached may have changed. */
    boolean wasChanged;

    CachedQuery(Query<A, R> query) {
        this.query = query;
    }

    void addPatch(long runId, QueryPatch<A, R> patch) {
        forAll.computeIfAbsent(runId, unused -> new ArrayList<>()).add(patch);
    }

    void removePatches(long runId) {
        forAll.remove(runId);
    }

    void clearPatches() {
        forAll.clear();
    }

    /** Lays the pending patches over an argument that has come after them. */
    void cover(CachedArgument<A, R> cached) {
        cached.edit(entry -> {
            CacheEntry<A, R> covered = entry;
            for (Map.Entry<Long, List<QueryPatch<A, R>>> run : forAll.entrySet()) {
                for (QueryPatch<A, R> patch : run.getValue()) {
                    covered = covered.show(run.getKey(), patch.editFor(cached));
                }
            }
            return covered;
        });
    }
}
