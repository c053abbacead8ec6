package sluice.async;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.async.Options.Overlap;
import sluice.async.internal.IdTable;
import sluice.async.internal.RunHooks;
import sluice.async.internal.Sender;
import sluice.store.Reply;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.Lifecycle.Change;
import sluice.store.internal.Lifecycle.Phase;

/** The runs of one store, and the rules for how they overlap. Store's thread only. */
final class Runner {
    private static final Service<Runner> SERVICE = Service.of("async runner", Runner::new);

    final Store store;
    final UnseenFailures unseenFailures;

    final Lifecycle lifecycle;
    final RunHooks hooks;
    final IdTable ids;
    private final Expiry expiry;
    private final LiveRuns live = new LiveRuns();
    private final Sender sending;
    private final List<Runnable> heldBack = new ArrayList<>();

    private long lastRunId;

    private Runner(Store store) {
        this.store = store;
        this.unseenFailures = new UnseenFailures(store);
        store.service(Sleeps.SERVICE); // Now, so that it cannot miss the closing.
        this.lifecycle = Lifecycle.of(store);
        this.hooks = RunHooks.of(store);
        this.ids = IdTable.of(store);
        this.sending = Sender.of(store);
        this.expiry = new Expiry(store);
        lifecycle.join(Phase.CANCEL, () -> cancelEach(all(), run -> true), Change.RESET, Change.CLOSE);
        lifecycle.join(Phase.RELOAD, this::startHeldBack, Change.RESET);
    }

    static Runner of(Store store) {
        return store.service(SERVICE);
    }

    /** @param held whether anyone has the reply */
    @SuppressWarnings("unchecked") // A group holds the runs of one action.
    <A extends @Nullable Object, R extends @Nullable Object> void start(
            AsyncAction<A, R> action, A given, Reply<R> reply, boolean held) {
        Options<A, R> options = action.options;
        Run<?, ?> sender = sender();
        A argument = sender == null || hooks.isLoader(action) ? given : sender.server.handedOn(given);
        if (lifecycle.isUnderWay(Change.RESET) && !lifecycle.isUnderWay(Change.CLOSE)) {
            // The reset would wipe its state while it runs.
            heldBack.add(() -> startOrFail(action, argument, reply));
            return;
        }
        if (lifecycle.isUnderWay(Change.CLOSE) && !options.durable) {
            reply.fail(new CancellationException("'" + action + "' did not run: the store is closing"));
            return;
        }
        if (!options.condition.test(argument, store.state())) {
            reply.fail(new CancellationException("'" + action + "' did not run: its condition does not hold"));
            return;
        }
        if (options.durable) {
            WriteQueue.of(store).add(action, argument, reply);
            return;
        }
        NavigableSet<Run<?, ?>> others = live.lineOf(action, options.keyOf(argument));
        if (options.overlap == Overlap.IGNORE
                && !others.isEmpty()
                && !others.first().isDebouncing()) {
            // The shared run may hold the user's data, and does not know whom it will be handed to.
            if (sender != null && !sender.boundary.tryBind(sender)) {
                reply.cancel(true);
            } else if (held || !others.first().isWantedForGood) {
                others.first().isWantedForGood |= !held;
                ((Run<A, R>) others.first()).join(reply, sender);
            }
            return;
        }
        Run<A, R> run = create(action, argument, reply, null);
        run.preparePatches();
        if (options.overlap == Overlap.LATEST) {
            cancelEach(others, other -> true);
        } else if (!others.isEmpty() && others.last().isDebouncing()) {
            others.last().cancel(); // Each has cancelled the one before it.
        }
        open(run);
        run.afterDebounce(() -> offerTurn(run));
        run.hasWaited = true;
    }

    private void startHeldBack() {
        List<Runnable> starts = List.copyOf(heldBack);
        heldBack.clear();
        starts.forEach(store::execute);
    }

    private <A extends @Nullable Object, R extends @Nullable Object> void startOrFail(
            AsyncAction<A, R> action, A argument, Reply<R> reply) {
        try {
            start(action, argument, reply, true);
        } catch (RuntimeException | Error failure) {
            reply.fail(failure);
            throw failure;
        }
    }

    /** Makes a run without starting it, so that what the user's functions throw comes before any event. */
    <A extends @Nullable Object, R extends @Nullable Object> Run<A, R> create(
            AsyncAction<A, R> action, A argument, Reply<R> reply, @Nullable QueuedWrite write) {
        store.get(action.states.slice); // Adds it, so that it sees the events.
        return new Run<>(this, ++lastRunId, action, argument, reply, write);
    }

    void open(Run<?, ?> run) {
        live.add(run);
        expiry.runStarted(run);
        run.open(sender());
        if (run.write != null) {
            live.deepenAhead(run);
        }
    }

    private void offerTurn(Run<?, ?> run) {
        if (run.options.overlap != Overlap.IN_ORDER) {
            run.begin();
            return;
        }
        NavigableSet<Run<?, ?>> line = live.lineOf(run.action, run.key);
        if (!line.isEmpty()) {
            live.deepenAhead(run);
            line.first().begin();
        }
    }

    void forget(Run<?, ?> run) {
        live.remove(run);
    }

    void ended(Run<?, ?> run) {
        expiry.runEnded(run);
        if (run.write == null && run.options.overlap == Overlap.IN_ORDER) {
            offerTurn(run);
        }
    }

    List<Run<?, ?>> all() {
        return live.all();
    }

    /** Cancels the runs of one key of an action, or with null all of them. */
    void cancel(AsyncAction<?, ?> action, @Nullable Object key) {
        cancelEach(live.of(action, key), run -> true);
    }

    /** Newest first, so that cancelling a run does not give the next in line its turn. */
    void cancelEach(Collection<Run<?, ?>> runs, Predicate<Run<?, ?>> which) {
        runs.stream()
                .filter(which)
                .sorted(Comparator.comparingLong(run -> -run.id))
                .toList()
                .forEach(Run::cancel);
    }

    void reset(AsyncAction<?, ?> action) {
        cancelEach(live.of(action, null), run -> run.write == null);
        store.dispatch(action.states.clear);
        hooks.idle(action);
    }

    /** Returns the run whose worker sent the action that is being dispatched. */
    @Nullable
    Run<?, ?> sender() {
        return (Run<?, ?>) sending.origin;
    }

    /** Dispatches on behalf of a run's worker. */
    void sendFrom(Run<?, ?> run, Runnable dispatch) {
        Sender.Origin outer = sending.origin;
        sending.origin = run;
        try {
            dispatch.run();
        } finally {
            sending.origin = outer;
        }
    }
}
