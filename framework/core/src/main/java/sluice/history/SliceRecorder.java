package sluice.history;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.history.Steps.Trail;
import sluice.store.Action;
import sluice.store.ActionType;
import sluice.store.Middleware;
import sluice.store.Slice;
import sluice.store.Store;
import sluice.store.StoreException;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.values.Same;

/** Notes the earlier values of one slice in one store. Store's thread only. */
final class SliceRecorder<S> implements Middleware {
    private final Slice<S> slice;
    private final Steps<S> trail;
    private final Slice<Trail<S>> steps;
    private final List<ActionType<?>> ignored;

    private @Nullable S known;
    private @Nullable Instant lastEdit;

    /** The action that is passing, if what it has done is not yet accounted for. */
    private @Nullable Action passing;

    SliceRecorder(Slice<S> slice, Steps<S> trail, List<ActionType<?>> ignored) {
        this.slice = slice;
        this.trail = trail;
        this.steps = trail.slice;
        this.ignored = ignored;
    }

    @Override
    public void handle(Action action, Store store, Consumer<Action> next) {
        if (known == null) {
            known = store.get(slice);
        }
        Action outer = passing;
        if (outer != null && known != store.get(slice)) {
            account(outer, store);
            outer = null;
        }
        passing = action;
        try {
            next.accept(action);
            if (passing == action) {
                account(action, store);
            }
        } finally {
            passing = outer;
        }
    }

    private void account(Action action, Store store) {
        S before = requireNonNull(known);
        S now = store.get(slice);
        known = now;
        passing = null;
        if (action == steps.reset()) {
            lastEdit = null;
        } else if (action == trail.undo || action == trail.redo) {
            travel(store, action == trail.undo, now);
        } else if (ignored.stream().anyMatch(type -> type.matches(action))
                && Same.as(applied(action, before, store), Optional.of(now))) {
            Trail<S> both = store.get(steps);
            Trail<S> carried =
                    new Trail<>(carried(both.past(), action, now, store), carried(both.future(), action, now, store));
            if (carried.past().size() < both.past().size()) {
                lastEdit = null;
            }
            if (!Same.as(carried, both)) {
                store.dispatch(steps.set(carried));
            }
        } else if (!Same.as(now, before)) {
            remember(store, before);
        }
    }

    void forget(Store store) {
        known = store.get(slice);
        store.dispatch(steps.reset());
        lastEdit = null;
    }

    private Optional<S> applied(Action action, S value, Store store) {
        try {
            return Optional.of(Lifecycle.of(store).reduced(slice, value, action));
        } catch (StoreException refused) {
            return Optional.empty();
        }
    }

    /** A step that the action makes equal to the next is no step any more. */
    private List<S> carried(List<S> values, Action action, S now, Store store) {
        List<S> carried = new ArrayList<>();
        for (S value : values) {
            S changed = applied(action, value, store).orElse(value);
            if (carried.isEmpty() || !Same.as(carried.get(carried.size() - 1), changed)) {
                carried.add(changed);
            }
        }
        boolean reachesNow = !carried.isEmpty() && Same.as(carried.get(carried.size() - 1), now);
        return List.copyOf(carried.subList(0, carried.size() - (reachesNow ? 1 : 0)));
    }

    private void remember(Store store, S before) {
        if (!trail.groups(lastEdit, store.now())) {
            trail.add(store, before);
        }
        lastEdit = store.now();
    }

    private void travel(Store store, boolean back, S now) {
        trail.take(store, back).ifPresent(target -> {
            lastEdit = null;
            trail.keep(store, back, now);
            known = target;
            store.dispatch(slice.set(target));
        });
    }
}
