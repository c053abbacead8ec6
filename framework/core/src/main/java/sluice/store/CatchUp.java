package sluice.store;

import java.util.Optional;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;
import sluice.store.Background.Delivery;
import sluice.store.Background.Progress;
import sluice.store.internal.Cancellation;

/** Keeps a worker on a background selector whenever it is behind, while it is observed. Store's thread only. */
final class CatchUp<I extends @Nullable Object, R> implements Subscription {
    /** A function that ignores interrupts runs on when it is cancelled, and must not use up the threads. */
    private static final int MOST_THREADS = 4;

    private final Store store;
    private final Background<I, R> background;
    private final Watch<Progress<I, R>> watch;
    private @Nullable Job current;
    private @Nullable Delivery<I, R> delivered;
    private int threads;
    private boolean closed;

    CatchUp(Store store, Background<I, R> background) {
        this.store = store;
        this.background = background;
        this.watch = store.subscribe(background.progress, now -> follow(now));
    }

    private void follow(Progress<I, R> now) {
        if (current != null && (!now.behind || !isOfUse(current.era, current.input, now))) {
            cancel();
        }
        if (now.behind && current == null && threads < MOST_THREADS) {
            R further = delivered != null && isOfUse(delivered.era, delivered.input, now) ? delivered.result : null;
            start(new Job(now.era, now.input, further != null ? further : now.shown));
        } else if (!now.behind && delivered != null && (delivered.result != null || delivered.input != now.input)) {
            // It would keep old data alive. A failure stays for as long as its input, which is not tried again.
            deliver(null);
        }
    }

    private boolean isOfUse(int era, I input, Progress<I, R> now) {
        return era == now.era && !background.work.outdates(input, now.input);
    }

    private void start(Job job) {
        current = job;
        threads++;
        store.workers().execute(Workers.CHORES, () -> {
            job.task.run();
            store.execute(() -> ended(job));
        });
    }

    private void ended(Job job) {
        threads--;
        if (current == job) {
            current = null;
            if (job.failure != null) {
                store.loop.errors.threw("Computing " + background.result + " in the background", job.failure);
            }
            deliver(new Delivery<>(job.era, job.input, job.result));
        } else if (current == null && !closed) {
            follow(watch.value());
        }
    }

    private void deliver(@Nullable Delivery<I, R> delivery) {
        delivered = delivery;
        store.execute(() -> {
            store.slices.memories.deliveries.compute(background, (same, old) -> delivered == null ? null : Optional.of(delivered));
            store.loop.signal(background.delivered);
        });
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
        if (delivered != null) {
            deliver(null);
        }
    }

    /** Its outcome is written on the worker, and read once the store's queue has brought word of it. */
    private final class Job {
        final int era;
        final I input;
        final FutureTask<?> task;

        @Nullable
        R result;

        @Nullable
        Throwable failure;

        Job(int era, I input, @Nullable R earlier) {
            this.era = era;
            this.input = input;
            this.task = new FutureTask<>(() -> compute(earlier), true);
        }

        private void compute(@Nullable R earlier) {
            PureCode pure = PureCode.enter();
            try {
                result = Cancellation.allowIn(() -> background.work.compute(input, earlier));
            } catch (Throwable thrown) {
                failure = thrown;
            } finally {
                pure.exit();
            }
        }
    }
}
