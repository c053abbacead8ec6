package sluice.async.internal.status;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import sluice.async.AsyncAction;
import sluice.async.internal.run.Run;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.Subscription;

/** Who looks at the actions of one store. Store's thread only, but for {@link #onIdle}. */
public final class Audience {
    private static final System.Logger LOG = System.getLogger("sluice.async");
    private static final Service<Audience> SERVICE = Service.of("audience of runs", store -> new Audience());

    private final Map<AsyncAction<?, ?>, Integer> watchers = new HashMap<>();
    private final List<Consumer<AsyncAction<?, ?>>> onIdle = new CopyOnWriteArrayList<>();

    public static Audience of(Store store) {
        return store.service(SERVICE);
    }

    /** Adds what is told when an action's state is returned to idle. */
    public void onIdle(Consumer<AsyncAction<?, ?>> listener) {
        onIdle.add(listener);
    }

    public void tellIdle(AsyncAction<?, ?> action) {
        onIdle.forEach(listener -> listener.accept(action));
    }

    Subscription watch(AsyncAction<?, ?> action) {
        watchers.merge(action, 1, Integer::sum);
        return () -> watchers.computeIfPresent(action, (unused, count) -> count == 1 ? null : count - 1);
    }

    void logIfUnseen(Run<?, ?> run, Throwable error) {
        boolean seen = watchers.containsKey(run.action())
                || run.isObserved()
                || run.store().isHandled(run.action().rejected())
                || (run.store().isHandled(AsyncAction.anyRejected()) && !run.definition().isSluices);
        if (!seen) {
            LOG.log(
                    System.Logger.Level.WARNING,
                    "'" + run.action() + "' failed, and nothing observes its failure",
                    error);
        }
    }
}
