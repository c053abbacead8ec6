package sluice.async.internal.run;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.store.Reply;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.Lifecycle.Change;
import sluice.store.internal.Lifecycle.Phase;

/** The runs of one store. Store's thread only. */
public final class Runner {
    private static final Service<Runner> SERVICE = Service.of("async runner", Runner::new);

    public final Store store;
    final Lifecycle lifecycle;
    final LiveRuns live = new LiveRuns();
    private final Map<Definition<?, ?>, List<RunPart.Setting<?, ?>>> attached = new HashMap<>();
    private final List<Runnable> heldBack = new ArrayList<>();
    private @Nullable Run<?, ?> sender;
    private long lastRunId;

    private Runner(Store store) {
        this.store = store;
        this.lifecycle = Lifecycle.of(store);
        store.service(Sleeps.SERVICE); // Now, so that it cannot miss the closing.
        lifecycle.join(Phase.CANCEL, () -> cancelAll(all()), Change.RESET, Change.CLOSE);
        lifecycle.join(Phase.RELOAD, this::startHeldBack, Change.RESET);
    }

    public static Runner of(Store store) {
        return store.service(SERVICE);
    }

    /** Gives an action's runs in this store one more part, those under way too. Also while the store is built. */
    @SuppressWarnings("unchecked") // They are that action's runs.
    public <A extends @Nullable Object, R extends @Nullable Object> void attach(
            AsyncAction<A, R> action, RunPart.Setting<A, R> setting) {
        attached.computeIfAbsent(Definition.of(action), unused -> new ArrayList<>())
                .add(setting);
        runsOf(action, null).forEach(run -> ((Run<A, R>) run).add(setting));
    }

    <A extends @Nullable Object, R extends @Nullable Object> void start(
            Definition<A, R> definition, A given, Reply<R> reply, boolean held) {
        A argument = sender == null || given == null || definition.keepsArgument
                ? given
                : sender.through(given, RunPart::handedOn);
        if (lifecycle.isUnderWay(Change.RESET) && !lifecycle.isUnderWay(Change.CLOSE)) {
            // The reset would wipe its state while it runs.
            heldBack.add(() -> {
                try {
                    start(definition, argument, reply, true);
                } catch (RuntimeException | Error failure) {
                    reply.fail(failure);
                    throw failure;
                }
            });
        } else if (definition.condition.test(argument, store.state())) {
            definition.starter().start(this, definition, argument, reply, held);
        } else {
            reply.fail(new CancellationException("'" + definition + "' did not run: its condition does not hold"));
        }
    }

    private void startHeldBack() {
        List<Runnable> starts = List.copyOf(heldBack);
        heldBack.clear();
        starts.forEach(store::execute);
    }

    /** Makes a run for a starter, without opening it. */
    @SuppressWarnings("unchecked") // They were attached to this action.
    public <A extends @Nullable Object, R extends @Nullable Object> Run<A, R> create(
            Definition<A, R> definition, A argument, Reply<R> reply, RunPart.Setting<A, R> starters) {
        Run<A, R> run = new Run<>(this, ++lastRunId, definition, argument, reply);
        definition.settings().forEach(run::add);
        attached.getOrDefault(definition, List.of()).forEach(setting -> run.add((RunPart.Setting<A, R>) setting));
        run.add(starters);
        return run;
    }

    public List<Run<?, ?>> all() {
        return live.all();
    }

    /** Returns the runs of one key of an action, or with null all of them. */
    public Collection<Run<?, ?>> runsOf(AsyncAction<?, ?> action, @Nullable Object key) {
        return live.of(Definition.of(action), key);
    }

    /** Newest first, so that cancelling a run does not give the next in line its turn. */
    public static void cancelAll(Collection<Run<?, ?>> runs) {
        runs.stream().sorted(Run.BY_AGE.reversed()).toList().forEach(Run::cancel);
    }

    /** Returns the run whose worker sent the action that is being dispatched. */
    public @Nullable Run<?, ?> sender() {
        return sender;
    }

    /** Returns that run with its ancestry. */
    public Stream<Run<?, ?>> senders() {
        return sender == null ? Stream.empty() : sender.ancestry();
    }

    /** Dispatches on behalf of a run's worker, or of nobody. */
    public void sendFrom(@Nullable Run<?, ?> run, Runnable dispatch) {
        Run<?, ?> outer = sender;
        sender = run;
        try {
            dispatch.run();
        } finally {
            sender = outer;
        }
    }
}
