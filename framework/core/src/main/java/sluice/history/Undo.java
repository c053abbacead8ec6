package sluice.history;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sluice.async.Session;
import sluice.async.internal.session.Ownership;
import sluice.history.internal.Reversible;
import sluice.store.Action;
import sluice.store.ActionType;
import sluice.store.Feature;
import sluice.store.Reset;
import sluice.store.Selector;
import sluice.store.Setup;
import sluice.store.Slice;
import sluice.store.Store;
import sluice.store.internal.Checks;
import sluice.store.internal.Lifecycle.Change;
import sluice.store.internal.Lifecycle.Phase;

/**
 * Undo and redo for one slice, or for tables. It is an immutable definition, usable on any thread; add it to the store.
 * A {@link Reset} or the end of a {@link Session} forgets all steps.
 *
 * @param <S> the slice's value
 */
public final class Undo<S> implements Feature {
    private static final int USUAL_LIMIT = 100;

    /** What {@code Records} is to undo. It is not for applications to extend. */
    public abstract static class Table {
        /** For Sluice's own modules. */
        protected Table() {}

        /**
         * For Sluice's own modules, on any thread.
         *
         * @hidden
         */
        @SuppressWarnings({"InvalidBlockTag", "exports"})
        protected abstract void record(Store store, Consumer<Reversible> writes);
    }

    private interface Recording<S> {
        /** Returns what forgets all steps. */
        Runnable start(Setup setup, Steps<S> steps, List<ActionType<?>> ignored);
    }

    private final String name;
    private final Recording<S> recording;
    private final List<ActionType<?>> ignored;
    private final Steps<S> steps;
    private final Selector<Boolean> canUndo;
    private final Selector<Boolean> canRedo;

    private Undo(String name, Recording<S> recording, int limit, Duration groupWithin, List<ActionType<?>> ignored) {
        this.name = name;
        this.recording = recording;
        this.ignored = ignored;
        this.steps = new Steps<>(name, limit, groupWithin);
        this.canUndo = steps.slice.map(it -> !it.past().isEmpty());
        this.canRedo = steps.slice.map(it -> !it.future().isEmpty());
    }

    /** Returns undo for a slice, which it adds to the store, with up to 100 steps and one step for each change. */
    public static <S> Undo<S> of(Slice<S> slice) {
        Recording<S> recording = (setup, steps, ignored) -> {
            SliceRecorder<S> recorder = new SliceRecorder<>(slice, steps, ignored);
            setup.add(slice, steps.slice, recorder);
            return () -> recorder.forget(setup.store());
        };
        return new Undo<>(slice.name(), recording, USUAL_LIMIT, Duration.ZERO, List.of());
    }

    /**
     * Returns undo for the user's writes to some {@code Records}, with up to 100 steps, which are not saved. The writes
     * of one dispatch or batch are one step, as is the submit of a form.
     *
     * <p>A write that has not been sent is taken back. One that has gets its inverse, which leaves alone the fields
     * that someone else has changed since, and keeps a new row that someone has. A deleted row is inserted again, under
     * a new id if the server assigns those.
     *
     * <p>A new row also stays if the server has another that refers to it, and that has been loaded or pushed by the
     * time the delete is sent. The step is used up all the same, and its other changes are taken back.
     */
    public static Undo<?> of(Table first, Table... others) {
        List<Table> tables =
                Stream.concat(Stream.of(first), Stream.of(others)).distinct().toList();
        Recording<TableRecorder.Step> recording = (setup, steps, ignored) -> {
            Checks.that(ignored.isEmpty(), "Undo of tables has only the user's writes, so there is nothing to ignore");
            TableRecorder recorder = new TableRecorder(setup.store(), steps);
            setup.add(steps.slice, recorder);
            tables.forEach(table -> table.record(setup.store(), recorder::note));
            return recorder::forget;
        };
        return new Undo<>(
                "records/" + tables.stream().map(Table::toString).collect(Collectors.joining("+")),
                recording,
                USUAL_LIMIT,
                Duration.ZERO,
                List.of());
    }

    /** Returns a definition that keeps up to {@code mostSteps}. */
    public Undo<S> limit(int mostSteps) {
        Checks.that(mostSteps >= 1, "The limit must be at least 1: " + mostSteps);
        return new Undo<>(name, recording, mostSteps, steps.groupWithin, ignored);
    }

    /** Returns a definition in which a change less than {@code pause} after the one before joins its step. */
    public Undo<S> groupWithin(Duration pause) {
        Checks.notNegative(pause, "The pause");
        return new Undo<>(name, recording, steps.limit, pause, ignored);
    }

    /**
     * Returns a definition that leaves these actions out of the steps, such as a change of selection or one that the
     * server has sent. They are applied to every step as well, so undo and redo do not take them back.
     */
    public Undo<S> ignoring(ActionType<?>... types) {
        return new Undo<>(
                name,
                recording,
                steps.limit,
                steps.groupWithin,
                Stream.concat(ignored.stream(), List.of(types).stream()).toList());
    }

    /** Like {@link #ignoring(ActionType...)}, for every instance of a class. */
    public Undo<S> ignoring(Class<? extends Action> event) {
        return ignoring(ActionType.of(event));
    }

    /** Returns the action that forgets all steps, and changes nothing else. */
    public Action clear() {
        return steps.slice.reset();
    }

    /** Returns the action that takes back the last step, if there is one. */
    public Action undo() {
        return steps.undo;
    }

    /** Returns the action that repeats the last step taken back, unless there has been another step since. */
    public Action redo() {
        return steps.redo;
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
        Runnable forget = recording.start(setup, steps, ignored);
        // By phase, since a sign-out happens even if middleware keeps its event from the recorder.
        Ownership.lifecycleOf(setup.store()).join(Phase.RESUME, forget, Change.RESET, Change.SIGN_OUT);
    }
}
