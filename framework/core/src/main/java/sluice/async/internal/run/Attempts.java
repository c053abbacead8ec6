package sluice.async.internal.run;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.RetryHint;
import sluice.async.RunEvent;
import sluice.async.Worker;
import sluice.store.Subscription;

/** Takes a run through its steps and its worker, with retries and repeats. Store's thread only. */
public final class Attempts<A extends @Nullable Object, R extends @Nullable Object> {
    /** A step that is to give another argument. */
    private record Detour<A extends @Nullable Object>(
            String step, Worker<A, Optional<A>> worker, UnaryOperator<A> taken, Throwable reason) {}

    /** What its worker keeps from one attempt to the next. Any thread. */
    final Map<Object, Object> memory = new ConcurrentHashMap<>(0);

    private final Run<A, R> run;
    private final Definition<A, R> definition;
    private A argument;
    private Map<Worker<?, ?>, @Nullable Object> earlier = Map.of();
    private int index;
    private int attempt = 1;
    private @Nullable R result;
    private @Nullable Job job;
    private @Nullable Subscription pause;
    private @Nullable Subscription wait;
    private @Nullable Detour<A> detour;
    private boolean unreachable;

    Attempts(Run<A, R> run) {
        this.run = run;
        this.definition = run.definition();
        this.argument = run.argument();
    }

    /** Returns the run's argument, or what has replaced it. */
    public A argument() {
        return argument;
    }

    public boolean atWorker() {
        return detour == null && index == definition.before.size();
    }

    /** Returns the number of the present attempt, from 1. */
    public int number() {
        return attempt;
    }

    /** Calls the worker or step whose turn it is, if all parts let it go. */
    public void start() {
        pause = null;
        try {
            if (!run.parts().stream().allMatch(RunPart::mayAttempt)) {
                return;
            }
        } catch (RuntimeException unsendable) {
            run.reject(unsendable);
            return;
        }
        Call<A> call = new Call<>(detour != null ? detour.step : atWorker() ? "" : "step " + index, attempt, argument);
        Job next = new Job(run, call, earlier, bind(call), this::succeeded);
        job = next;
        Runnable setOff = () -> {
            if (!run.hasEnded()) {
                run.parts().forEach(part -> part.outgoing(call));
                next.start();
            }
        };
        if (run.isInOwnDispatch()) {
            setOff.run();
        } else {
            // Effects may yet store what the run or step before it has brought, such as a new revision.
            run.runner().lifecycle.whenSettled(setOff);
        }
    }

    /** Notes what a part waits for, so that it ends with the run. */
    public void waitFor(Subscription waiting) {
        wait = waiting;
    }

    void resubmit() {
        if (job != null) {
            job.submit();
        }
    }

    @SuppressWarnings("NullAway") // The result is set before any step after the worker.
    private Job.Body bind(Call<A> call) {
        if (index > definition.before.size()) {
            Worker.After<? super A, R> step = definition.after.get(index - definition.before.size() - 1);
            R soFar = result;
            return context -> CompletableFuture.completedFuture(step.run(call.argument, soFar, context));
        }
        Worker<? super A, ?> worker = detour != null
                ? detour.worker
                : atWorker() ? run.store().service(run.action().worker()) : definition.before.get(index);
        return worker instanceof Worker.Staged<? super A, ?> staged
                ? context -> requireNonNull(staged.start(call.argument, context), "The worker returned no stage")
                : context -> CompletableFuture.completedFuture(worker.run(call.argument, context));
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // From the worker on, each step returns R.
    private void succeeded(@Nullable Object value) {
        job = null;
        if (detour != null) {
            comeBack(detour, (Optional<A>) requireNonNull(value, "The " + detour.step + " returned null"));
        } else if (index < definition.before.size()) {
            earlier = new HashMap<>(earlier);
            earlier.put(definition.before.get(index++), value);
            start();
        } else if (atWorker() && !definition.finished.test((R) value)) {
            attempt = 1;
            unreachable = false;
            pause = run.store().schedule(definition.repeatEvery, this::start);
        } else {
            boolean isFinal = ++index > definition.before.size() + definition.after.size();
            result = run.through((R) value, (part, soFar) -> part.incoming(soFar, isFinal));
            if (isFinal) {
                run.fulfil(result);
            } else {
                start();
            }
        }
    }

    /** Runs a step that gives the worker another argument. If it gives none, the run is rejected for {@code reason}. */
    public void replaceArgument(String step, Worker<A, Optional<A>> worker, UnaryOperator<A> taken, Throwable reason) {
        detour = new Detour<>(step, worker, taken, reason);
        start();
    }

    private void comeBack(Detour<A> from, Optional<A> other) {
        detour = null;
        if (other.isPresent()) {
            argument = from.taken.apply(other.get());
            run.parts().forEach(part -> part.replaced(argument));
            start();
        } else {
            run.reject(from.reason);
        }
    }

    /** Ends the present attempt with an error. */
    public void failed(Throwable error) {
        job = null;
        RetryHint hint = Failures.of(run.store()).hintOf(error);
        if (run.parts().stream().anyMatch(part -> part.failed(error, hint))) {
            return;
        }
        if (error instanceof CancellationException) {
            run.cancel();
        } else if (index == definition.before.size() && definition.retry.allows(attempt, error, hint)) {
            retry(error, hint, UnaryOperator.identity());
        } else {
            run.reject(error);
        }
    }

    /** Tries again, after what {@code limit} makes of the action's wait. A detour that has failed is left. */
    public void retry(Throwable error, RetryHint hint, UnaryOperator<Duration> limit) {
        if (run.hasEnded()) {
            return;
        }
        detour = null;
        Instant now = run.store().now();
        Duration delay = limit.apply(
                definition.retry.waitAfter(attempt, hint, now.hashCode() * 31L + run.id() * 1009 + attempt));
        unreachable = hint.isUnreachable();
        attempt++;
        pause = run.store().schedule(delay, this::start);
        run.tell(new RunEvent.Retrying<>(run.action(), run.id(), run.argument(), now, error, attempt, delay));
    }

    public void retryNowIfUnreachable() {
        if (unreachable) {
            retryNow();
        }
    }

    public void retryNow() {
        if (pause != null) {
            pause.close();
            start();
        }
    }

    void abort() {
        Stream.of(wait, pause).filter(Objects::nonNull).forEach(Subscription::close);
        pause = null;
        if (job != null) {
            job.abort();
            job = null;
        }
    }
}
