package sluice.async.internal.run;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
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
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.Worker;
import sluice.store.Action;
import sluice.store.Command;
import sluice.store.Reply;
import sluice.store.Service;
import sluice.store.State;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Checks;

/** One call of a worker or step on a background thread, and its view of the store. */
public final class Job implements AsyncContext {
    interface Body {
        CompletionStage<?> start(AsyncContext context) throws Exception;
    }

    private static final ThreadLocal<@Nullable Job> CURRENT = new ThreadLocal<>();

    public final Run<?, ?> run;
    public final Call<?> call;
    private final Store store;
    private final Map<Worker<?, ?>, @Nullable Object> earlier;
    private final Body body;
    private final Consumer<@Nullable Object> onSuccess;
    private final AtomicBoolean claimed = new AtomicBoolean();
    private final AtomicReference<@Nullable Double> unreported = new AtomicReference<>();
    private final Set<Runnable> aborts = new LinkedHashSet<>();
    private final Map<String, Integer> counts = new HashMap<>(0);
    private volatile @Nullable State atTurn;
    private volatile int depth;
    volatile boolean isDone;
    private boolean started;
    private boolean shielded;

    Job(
            Run<?, ?> run,
            Call<?> call,
            Map<Worker<?, ?>, @Nullable Object> earlier,
            Body body,
            Consumer<@Nullable Object> onSuccess) {
        this.run = run;
        this.call = call;
        this.store = run.store();
        this.earlier = earlier;
        this.body = body;
        this.onSuccess = onSuccess;
    }

    /** Returns what Sluice's own workers can reach beyond a context. */
    public static Job of(AsyncContext context) {
        return (Job) context;
    }

    /** Returns the one of a store that this thread is working on, for code that is handed no context. */
    public static Optional<Job> current(Store store) {
        return Optional.ofNullable(CURRENT.get()).filter(job -> job.store == store);
    }

    /** Notes the state of its turn, and sets off. */
    void start() {
        atTurn = store.state();
        started = true;
        submit();
    }

    /** A job runs once however often it is submitted. */
    void submit() {
        depth = run.family().depth;
        if (started && !claimed.get()) {
            store.workers().execute(depth, () -> {
                if (claimed.compareAndSet(false, true) && !run.isAborted()) {
                    interruptibly(this::work);
                }
            });
        }
    }

    private void interruptibly(Runnable task) {
        Subscription interrupt = onCancel(Thread.currentThread()::interrupt);
        Job outer = CURRENT.get();
        CURRENT.set(this);
        try {
            task.run();
        } finally {
            CURRENT.set(outer);
            interrupt.close();
            Thread.interrupted(); // The thread's next task must not inherit it.
        }
    }

    private void work() {
        try {
            call.first.run();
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
    public static <T extends @Nullable Object> CompletionStage<T> cancelledWith(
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
        isDone = true;
        if (run.isAborted()) {
            return;
        }
        call.last.run();
        store.execute(() -> {
            try {
                if (run.hasEnded()) {
                    return;
                }
                if (error == null) {
                    onSuccess.accept(value);
                } else {
                    run.attempts().failed(Failures.unwrapped(error));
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
        if (run.isAborted()) {
            throw run.cancellation();
        }
        shielded = true;
    }

    @Override
    public synchronized Subscription onCancel(Runnable abort) {
        if (run.isAborted() && !shielded) {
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
            if (!run.isAborted()) {
                run.runner().sendFrom(run, () -> store.dispatch(action));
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
        if (run.isAborted()) {
            throw run.cancellation();
        }
        Reply<T> child = store.run(new ChildCommand<>(run, command, awaited));
        run.family().commands.add(child);
        child.whenDone(() -> run.family().commands.remove(child));
        if (run.isAborted()) {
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
                "That step has not run. Give the same instance to before(...) of '" + run.action() + "'.");
        return (T) earlier.get(step);
    }

    @Override
    public boolean isCancelled() {
        return run.isAborted();
    }

    @Override
    public int attempt() {
        return call.attempt;
    }

    @Override
    public long runId() {
        return run.id();
    }

    @Override
    public AsyncAction<?, ?> action() {
        return run.action();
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
        return Optional.ofNullable(call.idempotencyKey);
    }

    @Override
    public Optional<String> version() {
        call.offeredVersion(true);
        return Optional.ofNullable(call.version);
    }

    @Override
    public void bindToSession() {
        if (!run.mayShare()) {
            throw new CancellationException("'" + run.action() + "' belongs to a session that has ended");
        }
    }

    /** Returns the state of the moment when it got its turn, until it waits or acts, and then the present. */
    public State stateAtTurn() {
        return requireNonNullElse(atTurn, store.state());
    }

    /** Like {@link #stateAtTurn}, for a request, which counts as acting. */
    public State stateForRequest() {
        State state = stateAtTurn();
        atTurn = null;
        return state;
    }

    /** Returns a name with how often this call has asked for it. */
    public synchronized String numbered(String name) {
        return name + "#" + counts.merge(name, 1, Integer::sum);
    }

    /** Returns what the run keeps under a key from one attempt to the next. */
    @SuppressWarnings("unchecked") // Each key has values of one type.
    public <T> T remembered(Object key, Supplier<T> first) {
        return (T) run.attempts().memory.computeIfAbsent(key, unused -> first.get());
    }
}
