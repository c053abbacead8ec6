package sluice.async;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.async.Options.Overlap;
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

    /** The runs that an overlap rule compares with each other. */
    private record Group(AsyncAction<?, ?> action, @Nullable Object key) {
        static Group of(AsyncAction<?, ?> action, @Nullable Object key) {
            return new Group(action, action.options.acrossKeys ? null : key);
        }
    }

    final Store store;
    final UnseenFailures unseenFailures;
    private final Lifecycle lifecycle;
    private final Expiry expiry;
    private final Map<AsyncAction<?, ?>, Set<Run<?, ?>>> byAction = new LinkedHashMap<>();
    private final Map<Group, Set<Run<?, ?>>> groups = new HashMap<>();
    private final List<Runnable> heldBack = new ArrayList<>();
    private @Nullable Run<?, ?> sender;
    private long lastRunId;

    private Runner(Store store) {
        this.store = store;
        this.unseenFailures = new UnseenFailures(store);
        this.lifecycle = Lifecycle.of(store);
        this.expiry = new Expiry(store);
        lifecycle.join(Phase.CANCEL, () -> cancelEach(all(), run -> true), Change.RESET, Change.CLOSE);
        lifecycle.join(Phase.RELOAD, this::startHeldBack, Change.RESET);
    }

    static Runner of(Store store) {
        return store.service(SERVICE);
    }

    @SuppressWarnings("unchecked") // A group holds the runs of one action.
    <A extends @Nullable Object, R extends @Nullable Object> void start(
            AsyncAction<A, R> action, A argument, Reply<R> reply) {
        Options<A, R> options = action.options;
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
        Set<Run<?, ?>> others = groups.getOrDefault(Group.of(action, options.keyOf(argument)), Set.of());
        if (options.overlap == Overlap.IGNORE
                && !others.isEmpty()
                && !others.iterator().next().isDebouncing()) {
            // The shared run may hold the user's data, and does not know whom it will be handed to.
            if (sender != null && !sender.boundary.tryBind(sender)) {
                reply.cancel(true);
            } else {
                ((Run<A, R>) others.iterator().next()).join(reply, sender);
            }
            return;
        }
        Run<A, R> run = create(action, argument, reply, null);
        run.preparePatches();
        if (options.overlap == Overlap.LATEST || options.debounce != null) {
            cancelEach(others, other -> options.overlap == Overlap.LATEST || other.isDebouncing());
        }
        open(run);
        run.afterDebounce(() -> offerTurn(run));
    }

    private void startHeldBack() {
        List<Runnable> starts = List.copyOf(heldBack);
        heldBack.clear();
        starts.forEach(store::execute);
    }

    private <A extends @Nullable Object, R extends @Nullable Object> void startOrFail(
            AsyncAction<A, R> action, A argument, Reply<R> reply) {
        try {
            start(action, argument, reply);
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
        byAction.computeIfAbsent(run.action, unused -> new LinkedHashSet<>()).add(run);
        if (run.write == null) {
            groups.computeIfAbsent(Group.of(run.action, run.key), unused -> new LinkedHashSet<>())
                    .add(run);
        }
        expiry.runStarted(run);
        run.open(sender);
    }

    private void offerTurn(Run<?, ?> run) {
        if (run.options.overlap != Overlap.IN_ORDER) {
            run.begin();
            return;
        }
        Set<Run<?, ?>> line = groups.getOrDefault(Group.of(run.action, run.key), Set.of());
        if (!line.isEmpty()) {
            // Whoever waits for this run waits for those ahead of it too.
            deepenAhead(run, line);
            line.iterator().next().begin();
        }
    }

    private static void deepenAhead(Run<?, ?> run, Set<Run<?, ?>> line) {
        if (run.depth() > 0 && !run.hasEnded()) {
            line.forEach(other -> other.deepen(run.depth()));
        }
    }

    void forget(Run<?, ?> run) {
        remove(byAction, run.action, run);
        remove(groups, Group.of(run.action, run.key), run);
    }

    private static <K> void remove(Map<K, Set<Run<?, ?>>> map, K key, Run<?, ?> run) {
        Set<Run<?, ?>> runs = map.get(key);
        if (runs != null && runs.remove(run) && runs.isEmpty()) {
            map.remove(key);
        }
    }

    void ended(Run<?, ?> run) {
        expiry.runEnded(run);
        if (run.write == null && run.options.overlap == Overlap.IN_ORDER) {
            offerTurn(run);
        }
    }

    List<Run<?, ?>> all() {
        return byAction.values().stream().flatMap(Set::stream).toList();
    }

    void cancel(AsyncAction<?, ?> action, Predicate<Run<?, ?>> which) {
        cancelEach(byAction.getOrDefault(action, Set.of()), which);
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
        cancel(action, run -> run.write == null);
        store.dispatch(action.states.clear);
    }

    /** Returns the run whose worker sent the action that is being dispatched. */
    @Nullable
    Run<?, ?> sender() {
        return sender;
    }

    /** Dispatches on behalf of a run's worker. */
    void sendFrom(Run<?, ?> run, Runnable dispatch) {
        Run<?, ?> outer = sender;
        setSender(run);
        try {
            dispatch.run();
        } finally {
            setSender(outer);
        }
    }

    private void setSender(@Nullable Run<?, ?> run) {
        sender = run;
        Sender.of(store).isFormerUsers = run != null && run.isFormerUsers;
    }
}
