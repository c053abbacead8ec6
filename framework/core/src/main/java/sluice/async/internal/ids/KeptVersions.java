package sluice.async.internal.ids;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sluice.async.Outbox;
import sluice.async.internal.outbox.WriteQueue;
import sluice.async.internal.run.Definition;
import sluice.async.internal.run.RunPart;
import sluice.async.internal.run.Runner;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.Subscription;

/** Bounds the versions that a store keeps, but never at the cost of one that a write needs. Store's thread only. */
final class KeptVersions {
    static final Service<KeptVersions> SERVICE = Service.of("kept versions", KeptVersions::new);

    private static final int MOST_RECORDS = 1000;

    private final Store store;
    /** How many open runs are based on each record and version. */
    private final Map<List<String>, Integer> bases = new HashMap<>();

    private int dropAbove = MOST_RECORDS + MOST_RECORDS / 10;

    private KeptVersions(Store store) {
        this.store = store;
    }

    Subscription use(String record, String version) {
        List<String> base = List.of(record, version);
        bases.merge(base, 1, Integer::sum);
        return () -> bases.computeIfPresent(base, (unused, count) -> count == 1 ? null : count - 1);
    }

    boolean isInUse(String record, String version) {
        return bases.containsKey(List.of(record, version));
    }

    /** Drops many at a time, so that neither the search nor the save comes with each write. */
    Assigned bounded(Assigned known) {
        if (known.versions().size() <= dropAbove) {
            return known;
        }
        Assigned less = known;
        List<Optional<Outbox.Write<?>>> writes = WriteQueue.of(store).waiting();
        if (!writes.contains(Optional.empty())) { // One that cannot be read may need any.
            Set<String> needed = recordsOf(writes);
            Runner.of(store)
                    .all()
                    .forEach(run -> Optional.ofNullable(run.part(Versioning.class))
                            .ifPresent(part -> needed.add(part.ownRecord())));
            known.versions().stream()
                    .skip(known.versions().size() - MOST_RECORDS)
                    .forEach(newest -> needed.add(newest.record()));
            less = known.without(List.of(), needed);
        }
        dropAbove = less.versions().size() + less.versions().size() / 10;
        return less;
    }

    static Set<String> recordsOf(List<Optional<Outbox.Write<?>>> writes) {
        Set<String> records = new HashSet<>();
        writes.forEach(write -> note(write.orElseThrow(), records));
        return records;
    }

    private static <A extends @Nullable Object> void note(Outbox.Write<A> write, Set<String> records) {
        for (RunPart.Setting<A, ?> setting : Definition.of(write.action()).settings()) {
            if (setting instanceof Versioning.Versioned<A, ?> versioned) {
                records.add(versioned.record(write.argument(), write.user()));
            }
        }
    }
}
