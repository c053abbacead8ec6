package sluice.async;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.outbox.Delivery;
import sluice.async.internal.run.Job;
import sluice.async.internal.run.Sleeps;
import sluice.store.Action;
import sluice.store.Command;
import sluice.store.Service;
import sluice.store.State;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Checks;

/** What a worker can reach while it runs. Usable on any thread; only the waiting methods need a background one. */
public sealed interface AsyncContext permits Job {
    /** Returns the store's current state. */
    State state();

    /** Returns the instance of a service; see {@link Store#service}. */
    <T> T service(Service<T> key);

    /** Queues an action. Once the run is cancelled this does nothing, so a late worker cannot change the state. */
    void dispatch(Action action);

    /** Starts a command that is cancelled if this run is cancelled or rejected. */
    <T extends @Nullable Object> CompletableFuture<T> run(Command<T> command);

    /** Runs a command, waits for it, and returns its result or throws its own exception. */
    <T extends @Nullable Object> T await(Command<T> command) throws Exception;

    /** Waits for a stage, making room for another worker, and returns its result or throws its own exception. */
    <T extends @Nullable Object> T await(CompletionStage<T> stage) throws Exception;

    /** Runs commands at once and returns their results in order. The first failure is thrown and cancels the rest. */
    <T extends @Nullable Object> List<T> awaitAll(List<? extends Command<? extends T>> commands) throws Exception;

    /**
     * Waits on the store's clock, so that a test needs no real time. It holds its thread, as {@code await} does. It
     * throws if the run is cancelled meanwhile, or the store closes.
     */
    default void sleep(Duration time) throws Exception {
        service(Sleeps.SERVICE).sleep(this, Checks.notNegative(time, "time"));
    }

    /** Reports progress from 0 to 1, or -1 if unknown. Call it as often as you like: only the latest is dispatched. */
    void progress(double fraction);

    /**
     * Returns what a step given to {@link AsyncAction#before} returned in this run.
     *
     * @throws IllegalArgumentException if that step has not run
     */
    <T extends @Nullable Object> T resultOf(Worker<?, T> step);

    /** Returns whether the run was cancelled or timed out. */
    boolean isCancelled();

    /** Runs a quick {@code abort} when the run is cancelled, or now if it was: for work that ignores interrupts. */
    Subscription onCancel(Runnable abort);

    /**
     * Lets the rest of this worker finish undisturbed, for a step that must not stop half way. A cancellation still
     * ends the run, but no longer interrupts the thread or aborts its calls.
     *
     * @throws CancellationException if the run is cancelled already
     */
    void shield();

    /** Returns the number of this attempt, from 1. */
    int attempt();

    /** Returns the id that this run's {@link RunEvent}s carry. */
    long runId();

    /** Returns the action being run. */
    AsyncAction<?, ?> action();

    /** Returns the time on the store's clock. */
    Instant now();

    /** Returns an executor for the blocking parts of a {@link Worker.Staged} worker. */
    Executor executor();

    /**
     * Returns, for a durable action, the key that stays the same over all attempts and restarts. Only a merge after a
     * conflict changes it.
     */
    Optional<String> idempotencyKey();

    /**
     * Returns, for the worker of a {@link AsyncAction#versioned} action, the version to send. HTTP sends it as
     * If-Match, with the call that writes the record. A create has none, nor has a write whose version is null.
     */
    default Optional<String> version() {
        return Optional.empty();
    }

    /**
     * Returns where to read a file that the argument of a durable run names: the copy from when it was queued. That is
     * for a client of your own; HTTP uploads use it by themselves. Any other file stands for itself.
     */
    default Path contentOf(Path file) {
        Delivery delivery = Delivery.of(this);
        return delivery == null ? file : delivery.uploads.contentOf(file);
    }

    /**
     * Marks the run as the signed-in user's: when the {@link Session} ends, it is cancelled and its action's state is
     * cleared. Call this after reading a credential and before using it.
     *
     * @throws CancellationException if a session has ended since the run was dispatched
     */
    void bindToSession();
}
