package sluice.history;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.Session;
import sluice.store.Action;
import sluice.store.Feature;
import sluice.store.Middleware;
import sluice.store.Reset;
import sluice.store.Selector;
import sluice.store.Setup;
import sluice.store.SimpleAction;
import sluice.store.Slice;
import sluice.store.Store;

/**
 * Undo and redo for one slice. It is an immutable definition, usable on any thread; add it to the store, which adds the
 * slice too. A {@link Reset} or the end of a {@link Session} forgets all steps.
 *
 * @param <S> the slice's value
 */
public final class Undo<S> implements Feature {
    private record Steps<S>(List<S> past, List<S> future) {}

    private final Slice<S> slice;
    private final int limit;
    private final Duration groupWithin;
    private final Slice<Steps<S>> steps;
    private final SimpleAction undo;
    private final SimpleAction redo;
    private final Selector<Boolean> canUndo;
    private final Selector<Boolean> canRedo;

    private Undo(Slice<S> slice, int limit, Duration groupWithin) {
        this.slice = slice;
        this.limit = limit;
        this.groupWithin = groupWithin;
        this.steps = Slice.of("undo/" + slice.name(), new Steps<S>(List.of(), List.of()))
                .automatic();
        this.undo = steps.action("undo", same -> same);
        this.redo = steps.action("redo", same -> same);
        this.canUndo = steps.map(it -> !it.past.isEmpty());
        this.canRedo = steps.map(it -> !it.future.isEmpty());
    }

    /** Returns undo for a slice, with up to 100 steps and one step for each change. */
    public static <S> Undo<S> of(Slice<S> slice) {
        return new Undo<>(slice, 100, Duration.ZERO);
    }

    /** Returns a definition that keeps up to {@code mostSteps}. */
    public Undo<S> limit(int mostSteps) {
        if (mostSteps < 1) {
            throw new IllegalArgumentException("The limit must be at least 1: " + mostSteps);
        }
        return new Undo<>(slice, mostSteps, groupWithin);
    }

    /** Returns a definition in which a change less than {@code pause} after the one before joins its step. */
    public Undo<S> groupWithin(Duration pause) {
        if (pause.isNegative()) {
            throw new IllegalArgumentException("The pause must not be negative: " + pause);
        }
        return new Undo<>(slice, limit, pause);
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
        setup.add(slice, steps, new Recorder());
    }

    private static <S> List<S> plus(List<S> list, S last) {
        return Stream.concat(list.stream(), Stream.of(last)).toList();
    }

    private final class Recorder implements Middleware {
        private @Nullable S known;
        private @Nullable Instant lastEdit;

        @Override
        public void handle(Action action, Store store, Consumer<Action> next) {
            if (known == null) {
                known = store.get(slice);
            }
            next.accept(action);
            S before = requireNonNull(known);
            S now = store.get(slice);
            known = now;
            if (action instanceof Reset || action instanceof Session.Ended) {
                lastEdit = null;
                store.dispatch(steps.reset());
            } else if (action == undo || action == redo) {
                travel(store, action == undo, now);
            } else if (!now.equals(before)) {
                remember(store, before);
            }
        }

        private void remember(Store store, S before) {
            Instant now = store.now();
            boolean grouped = lastEdit != null
                    && !groupWithin.isZero()
                    && Duration.between(lastEdit, now).compareTo(groupWithin) < 0;
            lastEdit = now;
            if (!grouped) {
                List<S> past = store.get(steps).past;
                store.dispatch(steps.set(new Steps<>(
                        plus(past.subList(past.size() == limit ? 1 : 0, past.size()), before), List.of())));
            }
        }

        private void travel(Store store, boolean back, S now) {
            Steps<S> both = store.get(steps);
            List<S> from = back ? both.past : both.future;
            if (from.isEmpty()) {
                return;
            }
            S target = from.get(from.size() - 1);
            List<S> rest = List.copyOf(from.subList(0, from.size() - 1));
            List<S> other = plus(back ? both.future : both.past, now);
            lastEdit = null;
            store.dispatch(steps.set(back ? new Steps<>(rest, other) : new Steps<>(other, rest)));
            known = target;
            store.dispatch(slice.set(target));
        }
    }
}
