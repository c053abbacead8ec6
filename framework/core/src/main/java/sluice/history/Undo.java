package sluice.history;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.Session;
import sluice.async.internal.session.Ownership;
import sluice.store.Action;
import sluice.store.ActionType;
import sluice.store.Feature;
import sluice.store.Middleware;
import sluice.store.Reset;
import sluice.store.Selector;
import sluice.store.Setup;
import sluice.store.SimpleAction;
import sluice.store.Slice;
import sluice.store.Store;
import sluice.store.StoreException;
import sluice.store.internal.Checks;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.Lifecycle.Change;
import sluice.store.internal.Lifecycle.Phase;

/**
 * Undo and redo for one slice. It is an immutable definition, usable on any thread; add it to the store, which adds the
 * slice too. A {@link Reset} or the end of a {@link Session} forgets all steps.
 *
 * @param <S> the slice's value
 */
public final class Undo<S> implements Feature {
    private record Trail<S>(List<S> past, List<S> future) {}

    private final Slice<S> slice;
    private final int limit;
    private final Duration groupWithin;
    private final List<ActionType<?>> ignored;
    private final Slice<Trail<S>> steps;
    private final SimpleAction undo;
    private final SimpleAction redo;
    private final Selector<Boolean> canUndo;
    private final Selector<Boolean> canRedo;

    private Undo(Slice<S> slice, int limit, Duration groupWithin, List<ActionType<?>> ignored) {
        this.ignored = ignored;
        this.slice = slice;
        this.limit = limit;
        this.groupWithin = groupWithin;
        this.steps = Slice.of("undo/" + slice.name(), new Trail<S>(List.of(), List.of()))
                .automatic();
        this.undo = steps.action("undo", same -> same);
        this.redo = steps.action("redo", same -> same);
        this.canUndo = steps.map(it -> !it.past.isEmpty());
        this.canRedo = steps.map(it -> !it.future.isEmpty());
    }

    /** Returns undo for a slice, with up to 100 steps and one step for each change. */
    public static <S> Undo<S> of(Slice<S> slice) {
        return new Undo<>(slice, 100, Duration.ZERO, List.of());
    }

    /** Returns a definition that keeps up to {@code mostSteps}. */
    public Undo<S> limit(int mostSteps) {
        Checks.that(mostSteps >= 1, "The limit must be at least 1: " + mostSteps);
        return new Undo<>(slice, mostSteps, groupWithin, ignored);
    }

    /** Returns a definition in which a change less than {@code pause} after the one before joins its step. */
    public Undo<S> groupWithin(Duration pause) {
        Checks.notNegative(pause, "The pause");
        return new Undo<>(slice, limit, pause, ignored);
    }

    /**
     * Returns a definition that leaves these actions out of the steps, such as a change of selection or one that the
     * server has sent. They are applied to every step as well, so undo and redo do not take them back.
     */
    public Undo<S> ignoring(ActionType<?>... types) {
        return new Undo<>(
                slice,
                limit,
                groupWithin,
                Stream.concat(ignored.stream(), List.of(types).stream()).toList());
    }

    /** Like {@link #ignoring(ActionType...)}, for every instance of a class. */
    public Undo<S> ignoring(Class<? extends Action> event) {
        return ignoring(ActionType.of(event));
    }

    /** Returns the action that forgets all steps, and leaves the slice as it is. */
    public Action clear() {
        return steps.reset();
    }

    /** Returns the action that takes back the last step, if there is one. */
    public Action undo() {
        return undo;
    }

    /** Returns the action that repeats the last step taken back, unless the slice has changed since. */
    public Action redo() {
        return redo;
    }

    /** Returns a selector of whether there is a step to take back. */
    public Selector<Boolean> canUndo() {
        return canUndo;
    }

    /** Returns a selector of whether there is a step to repeat. */
    public Selector<Boolean> canRedo() {
        return canRedo;
    }

    @Override
    public void install(Setup setup) {
        Recorder recorder = new Recorder();
        Store store = setup.store();
        setup.add(slice, steps, recorder);
        // By phase, since a sign-out happens even if middleware keeps its event from the recorder.
        Ownership.lifecycleOf(store).join(Phase.RESUME, () -> recorder.forget(store), Change.RESET, Change.SIGN_OUT);
    }

    private static <S> List<S> plus(List<S> list, S last) {
        return Stream.concat(list.stream(), Stream.of(last)).toList();
    }

    private final class Recorder implements Middleware {
        private @Nullable S known;
        private @Nullable Instant lastEdit;

        /** The action that is passing, if what it has done is not yet accounted for. */
        private @Nullable Action passing;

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
            } else if (action == undo || action == redo) {
                travel(store, action == undo, now);
            } else if (ignored.stream().anyMatch(type -> type.matches(action))
                    && applied(action, before, store).equals(Optional.of(now))) {
                Trail<S> both = store.get(steps);
                Trail<S> carried =
                        new Trail<>(carried(both.past, action, now, store), carried(both.future, action, now, store));
                if (carried.past.size() < both.past.size()) {
                    lastEdit = null;
                }
                if (!carried.equals(both)) {
                    store.dispatch(steps.set(carried));
                }
            } else if (!now.equals(before)) {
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
                if (carried.isEmpty() || !carried.get(carried.size() - 1).equals(changed)) {
                    carried.add(changed);
                }
            }
            boolean reachesNow =
                    !carried.isEmpty() && carried.get(carried.size() - 1).equals(now);
            return List.copyOf(carried.subList(0, carried.size() - (reachesNow ? 1 : 0)));
        }

        private void remember(Store store, S before) {
            Instant now = store.now();
            boolean grouped = lastEdit != null
                    && !groupWithin.isZero()
                    && Duration.between(lastEdit, now).compareTo(groupWithin) < 0;
            lastEdit = now;
            if (!grouped) {
                List<S> past = store.get(steps).past;
                store.dispatch(steps.set(new Trail<>(
                        plus(past.subList(past.size() == limit ? 1 : 0, past.size()), before), List.of())));
            }
        }

        private void travel(Store store, boolean back, S now) {
            Trail<S> both = store.get(steps);
            List<S> from = back ? both.past : both.future;
            if (from.isEmpty()) {
                return;
            }
            S target = from.get(from.size() - 1);
            List<S> rest = List.copyOf(from.subList(0, from.size() - 1));
            List<S> other = plus(back ? both.future : both.past, now);
            lastEdit = null;
            store.dispatch(steps.set(back ? new Trail<>(rest, other) : new Trail<>(other, rest)));
            known = target;
            store.dispatch(slice.set(target));
        }
    }
}
