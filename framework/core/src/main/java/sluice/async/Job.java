package sluice.async;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.Delivery;
import sluice.async.internal.WorkerContext;
import sluice.async.internal.run.Failures;
import sluice.store.Action;
import sluice.store.Command;
import sluice.store.Reply;
import sluice.store.Service;
import sluice.store.State;
import sluice.store.Store;
import sluice.store.Subscription;

/** One call of a worker or step on a background thread, and its view of the store. */
final class Job implements AsyncContext, WorkerContext {
    /** Beyond this, deepening stops: it would go on for ever if runs waited for each other in a circle. */
    static final int DEEPEST = 15;

    interface Body {
        CompletionStage<?> start(AsyncContext context) throws Exception;
    }

    private final Run<?, ?> run;
    private final Store store;
    private final String step;
    private final int attempt;
    private final Map<Worker<?, ?>, @Nullable Object> earlier;
    private final Body body;
    private final Consumer<@Nullable Object> onSuccess;
    private final Consumer<Throwable> onFailure;
    private final AtomicBoolean claimed = new AtomicBoolean();
    private final AtomicReference<@Nullable Double> unreported = new AtomicReference<>();
    private final Set<Runnable> aborts = new LinkedHashSet<>();
    private volatile @Nullable State atTurn;
    private volatile int depth;
    private volatile boolean needsFreshData;
    private volatile @Nullable String version;
    private volatile @Nullable String idempotencyKey;
    private volatile @Nullable Object serverArgument;
    private boolean started;
    private boolean shielded;

    Job(
            Run<?, ?> run,
            String step,
            int attempt,
            Map<Worker<?, ?>, @Nullable Object> earlier,
            Body body,
            Consumer<@Nullable Object> onSuccess,
            Consumer<Throwable> onFailure) {
        this.run = run;
        this.store = run.store;

        this.step = step;
        this.attempt = attempt;
        this.earlier = earlier;
        this.body = body;
        this.onSuccess = onSuccess;
        this.onFailure = onFailure;
    }

    /** Notes the state of its turn, and sets off. */
    void start() {
        atTurn = store.state();
        needsFreshData = run.runner.hooks.needsFreshData(run.action, run.argument);
        version = run.server.version();
        idempotencyKey = run.server.idempotencyKey();
        serverArgument = run.server.sent();
        started = true;
        submit();
    }

    /** A job runs once however often it is submitted. */
    void submit() {
        depth = run.depth();
        if (started && !claimed.get()) {
            store.workers().execute(depth, () -> {
                if (claimed.compareAndSet(false, true) && !run.aborted) {
                    interruptibly(this::work);
                }
            });
        }
    }

    private void interruptibly(Runnable task) {
        Subscription interrupt = onCancel(Thread.currentThread()::interrupt);
        try {
            task.run();
        } finally {
            interrupt.close();
            Thread.interrupted(); // The thread's next task must not inherit it.
        }
    }

    private void work() {
        try {
            if (run.write != null) {
                run.write.delivery.uploads.begin(run.write.queue.storage.copiesOf(requireNonNull(run.writeId)));
            }
            CompletionStage<?> stage = body.start(this);
            onCancel(() -> cancel(stage));
            stage.whenComplete(this::done);
        } catch (Throwable failure) {
            done(null, failure);
        } finally {
            atTurn = null;
        }
    }

    /** Has a stage cancelled with the run, and lets go of it once it is done. */
    static <T extends @Nullable Object> CompletionStage<T> cancelledWith(
            AsyncContext context, CompletionStage<T> stage) {
        Subscription abort = context.onCancel(() -> cancel(stage));
        stage.whenComplete((result, error) -> abort.close());
        return stage;
    }

    private static void cancel(CompletionStage<?> stage) {
        if (stage instanceof Future<?> future) {
            try {
                future.cancel(true);
            } catch (UnsupportedOperationException minimalStage) {
                // It cannot be stopped; its result is ignored.
            }
        }
    }

    private void done(@Nullable Object value, @Nullable Throwable error) {
        if (run.aborted) {
            return;
        }
        if (run.write != null && !step.isEmpty()) {
            run.write.delivery.uploads.keepChanges();
        }
        store.execute(() -> {
            try {
                if (run.hasEnded()) {
                    return;
                }
                if (error == null) {
                    onSuccess.accept(value);
                } else {
                    onFailure.accept(Failures.unwrapped(error));
                }
            } catch (RuntimeException | Error fromPredicate) {
                run.reject(fromPredicate);
            }
        });
    }

    /** Under the lock, so that no interrupt reaches a thread that has moved on. */
    synchronized void abort() {
        List<Runnable> due = shielded ? List.of() : List.copyOf(aborts);
        aborts.clear();
        for (Runnable abort : due) {
            try {
                abort.run();
            } catch (RuntimeException failure) {
                store.report(failure);
            }
        }
    }

    @Override
    public synchronized void shield() {
        if (run.aborted) {
            throw new CancellationException("'" + run.action + "' was cancelled");
        }
        shielded = true;
    }

    @Override
    public synchronized Subscription onCancel(Runnable abort) {
        if (run.aborted && !shielded) {
            abort.run();
            return () -> {};
        }
        aborts.add(abort);
        return () -> {
            synchronized (this) {
                aborts.remove(abort);
            }
        };
    }

    @Override
    public State state() {
        return store.state();
    }

    @Override
    public <T> T service(Service<T> key) {
        return store.service(key);
    }

    @Override
    public void dispatch(Action action) {
        requireNonNull(action, "action");
        atTurn = null;
        store.execute(() -> {
            if (!run.aborted) {
                run.runner.sendFrom(run, () -> store.dispatch(action));
            }
        });
    }

    @Override
    public <T extends @Nullable Object> CompletableFuture<T> run(Command<T> command) {
        return start(command, false);
    }

    private <T extends @Nullable Object> CompletableFuture<T> start(Command<T> command, boolean awaited) {
        requireNonNull(command, "command");
        atTurn = null;
        if (run.aborted) {
            throw new CancellationException("'" + run.action + "' was cancelled");
        }
        Reply<T> child = store.run(new ChildCommand<>(run, command, awaited));
        run.children.add(child);
        child.whenDone(() -> run.children.remove(child));
        if (run.aborted) {
            child.cancel(true);
        }
        return child;
    }

    @Override
    public <T extends @Nullable Object> T await(Command<T> command) throws Exception {
        return await(start(command, true));
    }

    @Override
    public <T extends @Nullable Object> T await(CompletionStage<T> stage) throws Exception {
        atTurn = null;
        CompletableFuture<T> future = stage.toCompletableFuture();
        if (!future.isDone() && store.isStoreThread()) {
            throw new IllegalStateException("Waiting on the store's own thread would deadlock");
        }
        store.workers().waitFor(future);
        try {
            return future.get();
        } catch (ExecutionException failed) {
            Throwable cause = Failures.unwrapped(failed);
            if (cause instanceof Error error) {
                throw error;
            }
            throw cause instanceof Exception exception ? exception : failed;
        }
    }

    @Override
    public <T extends @Nullable Object> List<T> awaitAll(List<? extends Command<? extends T>> commands)
            throws Exception {
        List<CompletableFuture<? extends T>> running = new ArrayList<>();
        commands.forEach(command -> running.add(start(command, true)));
        CompletableFuture<?> all = CompletableFuture.allOf(running.toArray(new CompletableFuture<?>[0]));
        running.forEach(one -> one.whenComplete((value, error) -> {
            if (error != null) {
                all.completeExceptionally(error);
            }
        }));
        try {
            await(all);
        } finally {
            running.forEach(one -> one.cancel(true));
        }
        List<T> results = new ArrayList<>();
        running.forEach(one -> results.add(one.join()));
        return Collections.unmodifiableList(results);
    }

    @Override
    public void progress(double fraction) {
        if (fraction != -1 && !(fraction >= 0 && fraction <= 1)) {
            throw new IllegalArgumentException("Progress must be from 0 to 1, or -1 if unknown: " + fraction);
        }
        if (unreported.getAndSet(fraction) == null) {
            store.execute(() -> run.progress(requireNonNull(unreported.getAndSet(null))));
        }
    }

    @Override
    @SuppressWarnings({"unchecked", "NullAway"}) // Results are stored under their own steps.
    public <T extends @Nullable Object> T resultOf(Worker<?, T> step) {
        Checks.that(
                earlier.containsKey(step),
                "That step has not run. Give the same instance to before(...) of '" + run.action + "'.");
        return (T) earlier.get(step);
    }

    @Override
    public boolean isCancelled() {
        return run.aborted;
    }

    @Override
    public int attempt() {
        return attempt;
    }

    @Override
    public long runId() {
        return run.id;
    }

    @Override
    public AsyncAction<?, ?> action() {
        return run.action;
    }

    @Override
    public Instant now() {
        return store.now();
    }

    @Override
    public Executor executor() {
        return task -> store.workers().execute(depth, () -> interruptibly(task));
    }

    @Override
    public Optional<String> idempotencyKey() {
        return Optional.ofNullable(idempotencyKey);
    }

    @Override
    public Optional<String> version() {
        return Optional.ofNullable(step.isEmpty() ? version : null);
    }

    @Override
    public @Nullable Object serverArgument() {
        return serverArgument;
    }

    @Override
    public void bindToSession() {
        run.boundary.bind(run);
    }

    @Override
    public @Nullable Delivery delivery() {
        for (Run<?, ?> served = run; served != null; served = served.parent) {
            if (served.write != null) {
                return served.write.delivery;
            }
        }
        return null;
    }

    @Override
    public void keepConfidential() {
        run.isConfidential = true;
    }

    @Override
    public boolean isConfidential() {
        return run.isConfidential;
    }

    @Override
    public boolean needsFreshData() {
        return needsFreshData;
    }

    @Override
    public String step() {
        return step;
    }

    @Override
    public State stateAtTurn() {
        return requireNonNullElse(atTurn, store.state());
    }

    @Override
    public State stateForRequest() {
        State state = stateAtTurn();
        atTurn = null;
        return state;
    }

    @Override
    @SuppressWarnings("unchecked") // Each key has values of one type.
    public <T> T remembered(Object key, Supplier<T> first) {
        return (T) run.memory.computeIfAbsent(key, unused -> first.get());
    }
}
