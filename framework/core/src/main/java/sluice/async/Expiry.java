package sluice.async;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.RunHooks;
import sluice.store.Action;
import sluice.store.Store;
import sluice.store.Subscription;

/** The timers behind {@link AsyncAction#resetAfter}. Store's thread only. */
final class Expiry {
    private record Target(
            AsyncAction<?, ?> action, @Nullable Object key) {}

    private final Store store;
    private final Map<Target, Subscription> timers = new HashMap<>();

    Expiry(Store store) {
        this.store = store;
    }

    void runStarted(Run<?, ?> run) {
        if (run.options.resetAfter != null) {
            stop(new Target(run.action, null));
            stop(new Target(run.action, run.key));
        }
    }

    void runEnded(Run<?, ?> run) {
        Duration delay = run.options.resetAfter;
        if (delay == null) {
            return;
        }
        if (!store.get(run.action.isPending())) {
            start(new Target(run.action, null), delay, run.action.states.clearOverall);
        }
        if (run.key != null && !store.get(run.action.isPending(run.key))) {
            start(new Target(run.action, run.key), delay, run.action.states.clearKey.with(run.key));
        }
    }

    private void start(Target target, Duration delay, Action clear) {
        stop(target);
        timers.put(target, store.schedule(delay, () -> {
            timers.remove(target);
            store.dispatch(clear);
            if (target.key == null) {
                RunHooks.of(store).idle(target.action);
            }
        }));
    }

    private void stop(Target target) {
        Subscription timer = timers.remove(target);
        if (timer != null) {
            timer.close();
        }
    }
}
