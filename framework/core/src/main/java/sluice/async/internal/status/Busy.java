package sluice.async.internal.status;

import java.util.HashSet;
import java.util.Set;
import sluice.async.internal.run.Run;
import sluice.store.Selector;
import sluice.store.Service;
import sluice.store.internal.Selectors;

/** The runs of one store that a user may be waiting for. Store's thread only. */
public final class Busy {
    private static final Selectors.PerStore<Boolean> FLAG = Selectors.perStore(false);
    private static final Service<Set<Run<?, ?>>> RUNS = Service.of("busy runs", store -> new HashSet<>());

    public static final Selector<Boolean> IS_ANY = FLAG.selector();

    private Busy() {}

    static void add(Run<?, ?> run) {
        Set<Run<?, ?>> runs = run.store().service(RUNS);
        if (runs.add(run) && runs.size() == 1) {
            FLAG.set(run.store(), true);
        }
    }

    /** It counts again with its next attempt. */
    public static void remove(Run<?, ?> run) {
        Set<Run<?, ?>> runs = run.store().service(RUNS);
        if (runs.remove(run) && runs.isEmpty()) {
            FLAG.set(run.store(), false);
        }
    }
}
