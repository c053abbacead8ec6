package sluice.query;

import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import sluice.store.Store;
import sluice.store.Workers;

/** Reports each patch that throws once, however often it is replayed. Any thread, inside a selector too. */
final class FailedPatches {
    private final Store store;
    private final Set<Object> reported = Collections.newSetFromMap(new WeakHashMap<>());

    FailedPatches(Store store) {
        this.store = store;
    }

    synchronized void report(Object patch, Query<?, ?> query, RuntimeException failure) {
        if (reported.add(patch)) {
            // From another thread, since a selector may not use the store.
            store.workers()
                    .execute(
                            Workers.CHORES,
                            () -> store.report(new IllegalStateException(
                                    "A patch of '" + query + "' failed, and was passed over: " + failure, failure)));
        }
    }
}
