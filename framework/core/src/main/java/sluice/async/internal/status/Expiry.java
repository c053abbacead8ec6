package sluice.async.internal.status;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.RunEvent;
import sluice.async.internal.run.Run;
import sluice.async.internal.run.RunPart;
import sluice.store.Action;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.Subscription;

/** The timers behind {@link AsyncAction#resetAfter}. */
public record Expiry<A extends @Nullable Object, R extends @Nullable Object>(Run<A, R> run, Duration delay)
        implements RunPart<A, R> {
    private record Target(
            AsyncAction<?, ?> action, @Nullable Object key) {}

    private static final Service<Map<Target, Subscription>> TIMERS =
            Service.of("expiry timers", store -> new HashMap<>());

    @Override
    public void opening(RunEvent.Pending<A, R> event) {
        stop(null);
        stop(run.key());
    }

    @Override
    public void ended(RunEvent<A, R> event) {
        RunStates<?, ?> states = RunStates.of(run.definition());
        Object key = run.key();
        if (!run.store().get(states.isPending)) {
            start(null, states.clearOverall);
        }
        if (key != null && !run.store().get(run.action().isPending(key))) {
            start(key, states.clearKey.with(key));
        }
    }

    private void start(@Nullable Object key, Action clear) {
        stop(key);
        Store store = run.store();
        Target target = new Target(run.action(), key);
        store.service(TIMERS).put(target, store.schedule(delay, () -> {
            store.service(TIMERS).remove(target);
            store.dispatch(clear);
            if (key == null) {
                Audience.of(store).tellIdle(target.action);
            }
        }));
    }

    private void stop(@Nullable Object key) {
        Optional.ofNullable(run.store().service(TIMERS).remove(new Target(run.action(), key)))
                .ifPresent(Subscription::close);
    }
}
