package sluice.async;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.ids.Creating;
import sluice.async.internal.ids.Versioning;
import sluice.async.internal.outbox.WriteQueue;
import sluice.async.internal.run.Overlap;
import sluice.async.internal.run.Runner;
import sluice.async.internal.run.Start;
import sluice.async.internal.status.Audience;
import sluice.async.internal.status.Busy;
import sluice.async.internal.status.RunStates;
import sluice.store.Action;
import sluice.store.ActionType;
import sluice.store.Command;
import sluice.store.Selector;
import sluice.store.Service;
import sluice.store.SimpleAction;
import sluice.store.State;
import sluice.store.Store;
import sluice.store.internal.Checks;
import sluice.store.internal.Instruction;
import sluice.store.internal.Settings;

/**
 * Slow work with everything around it: status, retries, overlap, optimistic patches. It is an immutable definition,
 * usable on any thread and with any number of stores, and need not be added to one.
 *
 * <p>Each setting returns a new action, so use the finished constant everywhere. Workers and steps run in the
 * background; all other functions given here run on the store's thread, and must be quick and pure.
 *
 * @param <A> the argument
 * @param <R> the result
 */
public final class AsyncAction<A extends @Nullable Object, R extends @Nullable Object> {
    private final Options<A, R> options;
    private final RunStates<A, R> states;
    private final Service<Worker<A, R>> worker;

    AsyncAction(Options<A, R> options) {
        this.options = options;
        this.worker = Service.of(options.name + " worker", store -> options.worker);
        this.states = new RunStates<>(this, options, options.keepsData);
        options.takenBy(this, states);
    }

    /** Declares an action. Its name must be unique among the async actions of a store. */
    public static <A extends @Nullable Object, R extends @Nullable Object> AsyncAction<A, R> of(
            String name, Worker<A, R> worker) {
        return new AsyncAction<>(new Options<>(name, worker));
    }

    /** Declares an action that needs no argument. Start it {@code with(NONE)}. */
    public static <R extends @Nullable Object> AsyncAction<None, R> of(String name, Worker.Task<R> task) {
        requireNonNull(task, "task");
        return of(name, (None none, AsyncContext context) -> task.run(context));
    }

    private AsyncAction<A, R> changed(Consumer<Options<A, R>> change) {
        return options.changed(copy -> change.accept((Options<A, R>) copy));
    }

    /** Retries the worker, but not the steps around it. By default it is not retried. */
    public AsyncAction<A, R> retry(Retry retry) {
        return changed(it -> it.retry = requireNonNull(retry, "retry").backoff);
    }

    /** Repeats the worker, 3 s after each result, until one is {@code finished}. The run stays pending meanwhile. */
    public AsyncAction<A, R> repeatUntil(Predicate<? super R> finished) {
        return repeatUntil(finished, options.repeatEvery);
    }

    /** Like {@link #repeatUntil(Predicate)}, with another pause. */
    public AsyncAction<A, R> repeatUntil(Predicate<? super R> finished, Duration pause) {
        return changed(it -> {
            it.finished = requireNonNull(finished, "finished");
            it.repeatEvery = Checks.positive(pause, "pause");
        });
    }

    /**
     * Keeps a state for each key besides the overall one, and applies overlap and debounce per key. Of the keys with no
     * run under way, the 256 that finished last are remembered.
     */
    public AsyncAction<A, R> keyedBy(Function<? super A, ?> key) {
        return changed(it -> it.key = requireNonNull(key, "key"));
    }

    /** Applies overlap and debounce to all runs together, although the action is keyed. */
    public AsyncAction<A, R> overlapAcrossKeys() {
        return changed(it -> it.acrossKeys = true);
    }

    /** Makes a new run cancel the older ones. Right for reads; a cancelled write is lost work. */
    public AsyncAction<A, R> latest() {
        return changed(it -> it.overlap = Overlap.LATEST);
    }

    /**
     * Starts no run while one is under way. The handle of such a dispatch gets that run's outcome, and the run is
     * cancelled only with all its handles.
     */
    public AsyncAction<A, R> ignoreWhileRunning() {
        return changed(it -> it.overlap = Overlap.IGNORE);
    }

    /** Makes a run wait, as pending, until the older ones have ended. */
    public AsyncAction<A, R> inOrder() {
        return changed(it -> it.overlap = Overlap.IN_ORDER);
    }

    /** Makes a run wait, as pending, before it works. A newer run within that time cancels it. */
    public AsyncAction<A, R> debounce(Duration pause) {
        return changed(it -> it.debounce = Checks.positive(pause, "debounce"));
    }

    /** Rejects a run with {@link TimeoutException} this long after it began to work, steps and retries included. */
    public AsyncAction<A, R> timeout(Duration limit) {
        return changed(it -> it.timeout = Checks.positive(limit, "timeout"));
    }

    /** Starts a run only if the condition holds. Otherwise there are no events, and the handle is cancelled. */
    public AsyncAction<A, R> onlyIf(BiPredicate<? super A, State> condition) {
        return changed(it -> it.condition = requireNonNull(condition, "condition"));
    }

    /** Returns the state to idle this long after the last run has ended. A newer run voids the timer. */
    public AsyncAction<A, R> resetAfter(Duration delay) {
        return changed(it -> it.resetAfter = Checks.notNegative(delay, "resetAfter"));
    }

    /** Keeps no result in the action's own state: for large ones that a slice stores, and for secrets. */
    public AsyncAction<A, R> withoutData() {
        return changed(it -> it.keepsData = false);
    }

    /**
     * Keeps the argument and the result out of logs, the inspector and DevTools, and its calls out of error messages,
     * as for a password. So it is {@link #withoutData} too. A form with a secret field hides the argument and events of
     * the action that it submits to by itself.
     *
     * @throws IllegalStateException if the action is durable
     */
    public AsyncAction<A, R> secret() {
        return withoutData().changed(it -> it.declaredSecret = true);
    }

    /** Adds a step before the worker. Later steps and the worker read its result by {@link AsyncContext#resultOf}. */
    public AsyncAction<A, R> before(Worker<? super A, ?> step) {
        return changed(it -> it.before = Settings.plus(it.before, step));
    }

    /** Adds a step after the worker, which is handed the result so far and returns the one to go on with. */
    public AsyncAction<A, R> after(Worker.After<? super A, R> step) {
        return changed(it -> it.after = Settings.plus(it.after, step));
    }

    /** Replaces the error of a rejected run, after retrying has seen the original. */
    public AsyncAction<A, R> mapError(UnaryOperator<Throwable> mapper) {
        return changed(it -> it.mapError = requireNonNull(mapper, "mapper"));
    }

    /**
     * Adds a patch that shows from the dispatch on. It vanishes if the run fails or is cancelled. On success it is
     * confirmed, unless the action has {@link #updates}, which then take its place.
     */
    public AsyncAction<A, R> optimistic(Function<? super A, ? extends Patch> patch) {
        return changed(it -> it.optimistic = Settings.plus(it.optimistic, patch));
    }

    /** Adds a patch made from the argument and the result, confirmed on success with no reload and no flicker. */
    public AsyncAction<A, R> updates(BiFunction<? super A, ? super R, ? extends Patch> patch) {
        return changed(it -> it.updates = Settings.plus(it.updates, patch));
    }

    /** Adds tags to {@link Invalidate} when a run that began has ended: after a failure too, the cache may be wrong. */
    public AsyncAction<A, R> invalidates(Function<? super A, ? extends Collection<?>> tags) {
        return changed(it -> it.invalidates = Settings.plus(it.invalidates, tags));
    }

    /** Like {@link #invalidates(Function)}, with tags that are the same for every argument. */
    public AsyncAction<A, R> invalidates(String... tags) {
        List<String> all = List.of(tags);
        return invalidates(argument -> all);
    }

    /** Adds tags to {@link Invalidate} that follow from the result, when a run is fulfilled. */
    public AsyncAction<A, R> invalidatesByResult(BiFunction<? super A, ? super R, ? extends Collection<?>> tags) {
        return changed(it -> it.invalidatesByResult = Settings.plus(it.invalidatesByResult, tags));
    }

    /**
     * Puts each run in the {@link Outbox}: on disk before it is sent, sent in order with all other durable runs, and
     * tried until it succeeds or is refused, across restarts. Delivery is at least once. Cancelling a handle only ends
     * the waiting for it; {@link #cancel()} and {@link Outbox#discard} discard writes.
     *
     * @throws IllegalStateException if the action also has a setting that drops runs
     */
    public AsyncAction<A, R> durable() {
        return changed(it -> it.durable = true);
    }

    /**
     * Declares that its worker sends nothing to the server, as an export or a print does. It gets {@link ServerIds} as
     * the store knows them, and so need not wait for a record's create.
     *
     * @throws IllegalStateException if the action also assigns ids or is versioned
     */
    public AsyncAction<A, R> local() {
        return changed(it -> it.local = true);
    }

    /**
     * Declares that a run creates a record whose id the server assigns. If it is refused or cancelled, the work that
     * refers to that record fails with {@link ServerIds.NotCreatedException}. A run whose id has a create under way, or
     * one that has succeeded, is rejected at once.
     *
     * @param temporary reads the {@link ServerIds#temporary} id from the argument. The worker gets it unchanged.
     * @param real reads the server's id from the result
     */
    public <I> AsyncAction<A, R> assigns(
            ServerIds<I> ids, Function<? super A, I> temporary, Function<? super R, I> real) {
        return changed(it -> it.assigns = new Creating.Assigns<>(
                requireNonNull(ids, "ids"),
                ids.kind,
                requireNonNull(temporary, "temporary"),
                requireNonNull(real, "real")));
    }

    /**
     * Declares that a run writes a record on condition of its version; see {@link AsyncContext#version}. Where this
     * client's own writes have replaced that version, the latest of theirs is sent, so that queued edits do not
     * conflict with each other. On a create it only notes the first version. Versions and keys count by their
     * {@code toString}.
     *
     * @param records names the kind of record, and is the same for all actions that write it
     * @param key reads the record's id from the argument
     * @param base reads the version that the argument is based on
     * @param made reads the new version from the result, or gives null
     */
    public AsyncAction<A, R> versioned(
            String records,
            Function<? super A, ?> key,
            Function<? super A, ?> base,
            Function<? super R, ? extends @Nullable Object> made) {
        return changed(it -> it.versioned = new Versioning.Versioned<>(
                requireNonNull(records, "records"),
                requireNonNull(key, "key"),
                requireNonNull(base, "base"),
                requireNonNull(made, "made")));
    }

    /**
     * Sets a step for a {@link RetryHint#isConflict conflict}. It returns the argument to send in its place, based on
     * the other side's version, or nothing to give up. That, or the eleventh conflict, rejects the run. A durable run
     * stores the new argument before it is sent. Events keep the first, and so do optimistic patches, so add
     * {@link #updates}.
     */
    public AsyncAction<A, R> onConflict(Worker<A, Optional<A>> merge) {
        return changed(it -> it.merge = requireNonNull(merge, "merge"));
    }

    /** Returns the command that starts a run, for {@link Store#dispatch} or {@link Store#run}. */
    public Command<R> with(A argument) {
        return new Start<>(options, argument);
    }

    /** Returns the action that cancels all runs, queued and stuck durable ones too. */
    public Action cancel() {
        return Instruction.of(name() + "/cancel", store -> {
            WriteQueue.of(store).discardStuck(this);
            Runner.cancelAll(Runner.of(store).runsOf(this, null));
        });
    }

    /** Returns the action that cancels the runs of one key. */
    public Action cancel(Object key) {
        requireNonNull(key, "key");
        states.requireKeyed();
        return Instruction.of(
                name() + "/cancel", store -> Runner.cancelAll(Runner.of(store).runsOf(this, key)));
    }

    /** Returns the action that cancels all runs but durable ones, and returns the state to idle. */
    public Action reset() {
        return Instruction.of(name() + "/reset", store -> {
            if (!options.durable) {
                Runner.cancelAll(Runner.of(store).runsOf(this, null));
            }
            store.dispatch(states.clear);
            Audience.of(store).tellIdle(this);
        });
    }

    /** Returns the action that replaces the data in the overall state, and leaves the status as it is. */
    public Action setData(R data) {
        return states.setData.with(data);
    }

    /** Returns a selector of the overall state. While it is observed, failures count as seen and are not logged. */
    public Selector<AsyncState<R>> state() {
        return states.state;
    }

    /**
     * Returns a selector of the state of one key, as given by {@link #keyedBy} and compared by {@code equals}.
     *
     * @throws IllegalStateException if the action is not keyed
     */
    public Selector<AsyncState<R>> state(Object key) {
        return Audience.showing(this, key, states.ofKey(key));
    }

    /** Returns a selector of whether any run is under way. */
    public Selector<Boolean> isPending() {
        return states.isPending;
    }

    /** Returns a selector of whether a run of one key is under way, which wakes for that key alone. */
    public Selector<Boolean> isPending(Object key) {
        return states.ofKey(key).map(AsyncState::isPending);
    }

    /** Returns a selector of {@link AsyncState#status}. */
    public Selector<AsyncState.Status> status() {
        return states.status;
    }

    /** Returns a selector of {@link AsyncState#data}. */
    public Selector<Optional<R>> data() {
        return states.data;
    }

    /** Returns a selector of {@link AsyncState#error}. While it is observed, failures are not logged. */
    public Selector<Optional<Throwable>> error() {
        return states.error;
    }

    /** Returns a selector of {@link AsyncState#progress}. */
    public Selector<Double> progress() {
        return states.progress;
    }

    /** Returns the type of all events of this action's runs. */
    public ActionType<RunEvent<A, R>> events() {
        return ActionType.of(RunEvent.class, this);
    }

    /** Returns the type of the event that begins a run. */
    public ActionType<RunEvent.Pending<A, R>> pending() {
        return ActionType.of(RunEvent.Pending.class, this);
    }

    /** Returns the type of the event that says a durable run is on disk. */
    public ActionType<RunEvent.Queued<A, R>> queued() {
        return ActionType.of(RunEvent.Queued.class, this);
    }

    /** Returns the type of the event that ends a run with a result. */
    public ActionType<RunEvent.Fulfilled<A, R>> fulfilled() {
        return ActionType.of(RunEvent.Fulfilled.class, this);
    }

    /** Returns the type of the event that ends a run with an error. While it is handled, failures are not logged. */
    public ActionType<RunEvent.Rejected<A, R>> rejected() {
        return ActionType.of(RunEvent.Rejected.class, this);
    }

    /** Returns the type of the event that ends a cancelled run. */
    public ActionType<RunEvent.Cancelled<A, R>> cancelled() {
        return ActionType.of(RunEvent.Cancelled.class, this);
    }

    /**
     * Returns the type of the event that returns the whole state to idle: at a {@link #reset}, or as a session ends.
     */
    public ActionType<SimpleAction> resets() {
        return states.clear;
    }

    /** Returns the type of every action's {@link #fulfilled} event, for a store-wide handler. */
    @SuppressWarnings("unchecked")
    public static ActionType<RunEvent.Fulfilled<?, ?>> anyFulfilled() {
        return ActionType.of((Class<RunEvent.Fulfilled<?, ?>>) (Class<?>) RunEvent.Fulfilled.class);
    }

    /** Returns the type of every action's {@link #rejected} event, for a store-wide handler. */
    @SuppressWarnings("unchecked")
    public static ActionType<RunEvent.Rejected<?, ?>> anyRejected() {
        return ActionType.of((Class<RunEvent.Rejected<?, ?>>) (Class<?>) RunEvent.Rejected.class);
    }

    /**
     * Returns a selector of whether any action, query or table is at work, as for one spinner. A durable write counts
     * only while it is being sent, and not while it waits.
     */
    public static Selector<Boolean> anyLoading() {
        return Busy.IS_ANY;
    }

    /** Returns the key of the worker, so that a test can add {@code worker().replacedBy(fake)} to a store. */
    public Service<Worker<A, R>> worker() {
        return worker;
    }

    /** Returns the name. */
    public String name() {
        return options.name;
    }

    @Override
    public String toString() {
        return options.name;
    }
}
