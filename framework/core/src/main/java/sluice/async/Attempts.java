package sluice.async;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.IdTable;
import sluice.async.internal.RunHooks;
import sluice.async.internal.run.Failures;
import sluice.store.Subscription;

/** Takes a run through its steps and its worker, with retries and repeats. Store's thread only. */
final class Attempts<A extends @Nullable Object, R extends @Nullable Object> {
    /** A waiting write is also the probe that finds out when the network is back. */
    private static final Duration LONGEST_OFFLINE_WAIT = Duration.ofSeconds(15);

    private final Run<A, R> run;
    private final Options<A, R> options;
    private Map<Worker<?, ?>, @Nullable Object> earlier = Map.of();
    private int index;
    private int attempt = 1;
    private @Nullable R result;
    private @Nullable Job job;
    private @Nullable Subscription pause;
    private @Nullable Subscription waitForId;

    /** While its merge runs. */
    private @Nullable Throwable conflict;

    private boolean unreachable;
    private boolean waitsForDisk;

    Attempts(Run<A, R> run) {
        this.run = run;
        this.options = run.options;
    }

    private boolean workerSucceeded() {
        return index > options.before.size();
    }

    private boolean atWorker() {
        return index == options.before.size();
    }

    void start() {
        if (pause != null) {
            RunHooks.of(run.store).retryBegins(run.action, run.argument);
        }
        pause = null;
        waitsForDisk = run.write != null && !run.write.isOnDisk();
        if (waitsForDisk) {
            return;
        }
        try {
            if (!run.server.prepare(this::start, wait -> waitForId = wait)) {
                return;
            }
        } catch (IdTable.LostException untilTheyAreRead) {
            failed(untilTheyAreRead);
            return;
        } catch (RuntimeException unsendable) {
            run.reject(unsendable);
            return;
        }
        Job next = new Job(
                run,
                conflict != null ? "merge" : atWorker() ? "" : "step " + index,
                attempt,
                earlier,
                bind(),
                this::succeeded,
                this::failed);
        job = next;
        if (run.hasWaited) {
            // Effects may yet store what the run or step before it has brought, such as a new revision.
            run.runner.lifecycle.whenSettled(next::start);
        } else {
            next.start();
        }
    }

    void goOnIfWaitingForDisk() {
        if (waitsForDisk) {
            start();
        }
    }

    void resubmit() {
        if (job != null) {
            job.submit();
        }
    }

    @SuppressWarnings("NullAway") // The result is set before any step after the worker.
    private Job.Body bind() {
        // A query's own steps look into its cache.
        A argument = run.runner.hooks.isLoader(run.action) ? run.argument : run.server.sent();
        if (workerSucceeded()) {
            Worker.After<? super A, R> step = options.after.get(index - options.before.size() - 1);
            R soFar = result;
            return context -> CompletableFuture.completedFuture(step.run(argument, soFar, context));
        }
        Worker<? super A, ?> worker = conflict != null
                ? options.merge
                : atWorker() ? run.store.service(run.action.worker()) : options.before.get(index);
        return worker instanceof Worker.Staged<? super A, ?> staged
                ? context -> requireNonNull(staged.start(argument, context), "The worker returned no stage")
                : context -> CompletableFuture.completedFuture(worker.run(argument, context));
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // From the worker on, each step returns R.
    private void succeeded(@Nullable Object value) {
        job = null;
        Throwable met = conflict;
        if (met != null) {
            conflict = null;
            ((Optional<A>) requireNonNull(value, "The merge returned null"))
                    .ifPresentOrElse(
                            merged -> {
                                run.server.merged(merged);
                                start();
                            },
                            () -> run.reject(met));
            return;
        }
        if (index < options.before.size()) {
            earlier = new HashMap<>(earlier);
            earlier.put(options.before.get(index), value);
        } else {
            result = run.runner.hooks.isLoader(run.action) && atWorker() ? run.server.fromServer((R) value) : (R) value;
        }
        if (atWorker() && !options.finished.test(result)) {
            attempt = 1;
            unreachable = false;
            pause = run.store.schedule(options.repeatEvery, this::start);
        } else if (++index > options.before.size() + options.after.size()) {
            run.fulfil(run.server.answered(result));
        } else {
            start();
        }
    }

    private void failed(Throwable error) {
        job = null;
        boolean merges = conflict == null && atWorker() && run.server.failed(error);
        conflict = merges ? error : null;
        if (merges) {
            start();
            return;
        }
        if (error instanceof CancellationException && run.write == null) {
            run.cancel();
            return;
        }
        boolean again =
                run.write != null ? run.write.outlasts(error, run) : atWorker() && options.retry.allows(attempt, error);
        if (!again) {
            run.reject(error);
        }
        if (run.hasEnded()) {
            return;
        }
        Instant now = run.store.now();
        Duration delay = options.retry.waitAfter(attempt, error, now.hashCode() * 31L + run.id * 1009 + attempt);
        unreachable = Failures.isUnreachable(error);
        if (run.write != null && unreachable && delay.compareTo(LONGEST_OFFLINE_WAIT) > 0) {
            delay = LONGEST_OFFLINE_WAIT;
        }
        attempt++;
        pause = run.store.schedule(delay, this::start);
        run.tell(new RunEvent.Retrying<>(run.action, run.id, run.argument, now, error, attempt, delay));
    }

    void retryNowIfUnreachable() {
        if (unreachable) {
            retryNow();
        }
    }

    void retryNow() {
        if (pause != null) {
            pause.close();
            start();
        }
    }

    void abort() {
        if (waitForId != null) {
            waitForId.close();
        }
        if (pause != null) {
            pause.close();
            pause = null;
        }
        if (job != null) {
            job.abort();
            job = null;
        }
    }
}
