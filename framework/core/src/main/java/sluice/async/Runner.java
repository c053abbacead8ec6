package sluice.async;

import java.time.Instant;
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
import sluice.store.Middleware;
import sluice.store.Reply;
import sluice.store.Reset;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.Subscription;

/** The runs of one store, and the rules for how they overlap. Store's thread only. */
final class Runner implements AutoCloseable {
    private static final Service<Runner> SERVICE = Service.of("async runner", Runner::new);

    /** The runs that an overlap rule compares with each other. */
    private record Group(AsyncAction<?, ?> action, @Nullable Object key) {
        static Group of(AsyncAction<?, ?> action, @Nullable Object key) {
            return new Group(action, action.options.acrossKeys ? null : key);
        }
    }

    final Store store;
    final UnseenFailures unseenFailures;
    final Expiry expiry;
    final Sessions sessions = new Sessions(this);
    final WriteQueue outbox = new WriteQueue(this);
    final Map<Poll, Subscription> polls = new HashMap<>();
    private final Map<AsyncAction<?, ?>, Set<Run<?, ?>>> byAction = new LinkedHashMap<>();
    private final Map<Group, Set<Run<?, ?>>> groups = new HashMap<>();
    /** The run whose worker sent the action that is being dispatched. */
    @Nullable
    Run<?, ?> sender;

    /** When the network's return was last acted on. */
    @Nullable
    Instant lastRestored;

    private long lastRunId;
    private boolean closed;

    private Runner(Store store) {
        this.store = store;
        this.unseenFailures = new UnseenFailures(store);
        this.expiry = new Expiry(store);
        Middleware resets = (action, unused, next) -> {
            if (action instanceof Reset) {
                outbox.whileParked(() -> {
                    cancelEach(all(), run -> true);
                    next.accept(action);
                });
            } else {
                next.accept(action);
            }
        };
        store.add(resets);
    }

    static Runner of(Store store) {
        return store.service(SERVICE);
    }

    @SuppressWarnings("unchecked") // A group holds the runs of one action.
    <A extends @Nullable Object, R extends @Nullable Object> void start(
            AsyncAction<A, R> action, A argument, Reply<R> reply) {
        Options<A, R> options = action.options;
        if (closed) {
            reply.fail(new CancellationException("'" + action + "' did not run: the store is closing"));
            return;
        }
        if (!options.condition.test(argument, store.state())) {
            reply.fail(new CancellationException("'" + action + "' did not run: its condition does not hold"));
            return;
        }
        if (options.durable) {
            outbox.add(action, argument, reply);
            return;
        }
        Set<Run<?, ?>> others = groups.getOrDefault(Group.of(action, options.keyOf(argument)), Set.of());
        if (options.overlap == Overlap.IGNORE
                && !others.isEmpty()
                && !others.iterator().next().isDebouncing()) {
            // The shared run may hold the user's data, and does not know whom it will be handed to.
            if (sender != null && !sessions.tryBind(sender)) {
                reply.cancel(true);
            } else {
                ((Run<A, R>) others.iterator().next()).join(reply, sender);
            }
            return;
        }
        Run<A, R> run = create(action, argument, reply, null);
        if (options.overlap == Overlap.LATEST || options.debounce != null) {
            cancelEach(others, other -> options.overlap == Overlap.LATEST || other.isDebouncing());
        }
        open(run);
        run.afterDebounce(() -> offerTurn(run));
    }

    /** Makes a run without starting it. Whatever the user's functions throw comes from here, before any event. */
    <A extends @Nullable Object, R extends @Nullable Object> Run<A, R> create(
            AsyncAction<A, R> action, A argument, Reply<R> reply, @Nullable String writeId) {
        store.get(action.states.slice); // Adds it, so that it sees the events.
        return new Run<>(this, ++lastRunId, action, argument, reply, writeId);
    }

    void open(Run<?, ?> run) {
        byAction.computeIfAbsent(run.action, unused -> new LinkedHashSet<>()).add(run);
        if (!run.options.durable) {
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
        if (run.options.durable) {
            outbox.ended(run);
        } else if (run.options.overlap == Overlap.IN_ORDER) {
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
        cancel(action, run -> !run.options.durable);
        store.dispatch(action.states.clear);
    }

    /** Dispatches on behalf of a run's worker. */
    void sendFrom(Run<?, ?> run, Runnable dispatch) {
        Run<?, ?> outer = sender;
        sender = run;
        try {
            dispatch.run();
        } finally {
            sender = outer;
        }
    }

    @Override
    public void close() {
        closed = true;
        List.copyOf(polls.values()).forEach(Subscription::close);
        polls.clear();
        outbox.close();
        cancelEach(all(), run -> true);
    }
}
