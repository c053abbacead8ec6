package sluice.store;

import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sluice.store.Background.Progress;
import sluice.store.Background.Standing;
import sluice.store.internal.background.Cancellation;
import sluice.store.internal.background.PureCode;
import sluice.store.internal.background.SelectorWorkers;
import sluice.store.internal.background.SlowWork.Fit;

/**
 * Keeps a worker on a background selector whenever its present value is behind, while it is observed. Store's thread
 * only.
 */
final class CatchUp<I extends @Nullable Object, R> implements Subscription {
    /** A function that ignores interrupts runs on when it is cancelled, and must not use up the threads. */
    private static final int MOST_THREADS = 4;
    /** How often a result is held back for lacking edits, before it is shown without them. */
    private static final int MOST_CHASES = 8;

    private final Store store;
    private final Background<I, R> background;
    private final Watch<Progress<I, R>> watch;
    private @Nullable Job current;
    private int threads;
    private boolean closed;

    CatchUp(Store store, Background<I, R> background) {
        this.store = store;
        this.background = background;
        this.watch = store.followPresent(background.progress, this::follow);
    }

    private void follow(Progress<I, R> now) {
        Standing<R> standing = store.state().get(background.standing);
        if (standing.era == now.era) {
            standing.shown = now.shown;
        } else {
            publish(new Standing<>(now.era, now.shown));
        }
        if (current != null && (!now.behind || !current.serves(now))) {
            cancel();
        }
        startIfDue(now);
    }

    private void startIfDue(Progress<I, R> now) {
        if (now.behind && !now.waiting && current == null && threads < MOST_THREADS) {
            start(new Job(now, 0, () -> background.work.compute(now.input, now.shown)));
        }
    }

    private void publish(Standing<R> standing) {
        store.slices.memories.keep(background.progress, standing);
        store.execute(() -> store.loop.signal(background.standing));
    }

    private void start(Job job) {
        current = job;
        threads++;
        store.service(SelectorWorkers.KEY).run(job.task, () -> ended(job));
    }

    private void ended(Job job) {
        boolean wasFull = threads == MOST_THREADS;
        threads--;
        if (closed) {
            return;
        }
        Progress<I, R> now = watch.value();
        if (current != job) {
            // Otherwise nothing waits for this thread, and a result that is on its way in would be computed again.
            if (wasFull) {
                startIfDue(now);
            }
            return;
        }
        current = null;
        R result = job.result;
        if (result != null) {
            arrived(result, job.chases, now);
        } else if (job.failure != null && !job.task.isCancelled()) {
            store.loop.errors.threw("Computing " + background.result + " in the background", job.failure);
            publish(new Standing<>(now.era, now.shown, job.input));
        }
    }

    private void arrived(R result, int chases, Progress<I, R> now) {
        R fresh = background.keptUp(now.input, result, now.waiting);
        boolean lacksEditsOnShow = background.work.fit(fresh, now.input) == Fit.STALE
                && background.work.fit(now.shown, now.input) != Fit.STALE;
        if (lacksEditsOnShow && chases < MOST_CHASES) {
            start(new Job(now, chases + 1, () -> background.work.chase(now.input, fresh)));
        } else {
            publish(new Standing<>(now.era, fresh));
        }
    }

    private void cancel() {
        if (current != null) {
            current.task.cancel(true);
            current = null;
        }
    }

    @Override
    public void close() {
        closed = true;
        watch.close();
        cancel();
    }

    /** Its outcome is written on the worker, and read once the store's queue has brought word of it. */
    private final class Job {
        final int era;
        final I input;
        final int chases;
        final FutureTask<?> task;

        @Nullable
        R result;

        @Nullable
        Throwable failure;

        Job(Progress<I, R> progress, int chases, Supplier<R> work) {
            this.era = progress.era;
            this.input = progress.input;
            this.chases = chases;
            this.task = new FutureTask<>(() -> compute(work), true);
        }

        boolean serves(Progress<I, R> now) {
            return era == now.era && !background.work.outdates(input, now.input);
        }

        private void compute(Supplier<R> work) {
            PureCode pure = PureCode.enter();
            try {
                result = Cancellation.allowIn(work);
            } catch (Throwable thrown) {
                failure = thrown;
            } finally {
                pure.exit();
            }
        }
    }
}
