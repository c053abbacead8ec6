package sluice.async;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import sluice.async.internal.Housekeeping;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.Subscription;

/** Logs the failures that nothing else would show. Store's thread only. */
final class UnseenFailures {
    private static final System.Logger LOG = System.getLogger("sluice.async");

    private final Store store;
    private final Map<AsyncAction<?, ?>, Integer> watchers = new HashMap<>();

    UnseenFailures(Store store) {
        this.store = store;
    }

    Subscription watch(AsyncAction<?, ?> action) {
        watchers.merge(action, 1, Integer::sum);
        return () -> watchers.computeIfPresent(action, (unused, count) -> count == 1 ? null : count - 1);
    }

    void logIfUnseen(AsyncAction<?, ?> action, Collection<? extends Reply<?>> replies, Throwable error) {
        boolean seen = watchers.containsKey(action)
                || replies.stream().anyMatch(Reply::isObserved)
                || store.isHandled(action.rejected())
                || (store.isHandled(AsyncAction.anyRejected()) && !(action.options.worker instanceof Housekeeping));
        if (!seen) {
            LOG.log(
                    System.Logger.Level.WARNING,
                    "'" + action.name() + "' failed, and nothing observes its failure",
                    error);
        }
    }
}
