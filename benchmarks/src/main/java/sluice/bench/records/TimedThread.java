package sluice.bench.records;

import static sluice.bench.Report.onFx;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import javafx.application.Platform;
import sluice.store.Selector;
import sluice.store.Store;
import sluice.store.StoreThread;

/** The FX thread, with a count of the time that a store's work takes on it. */
final class TimedThread implements StoreThread {
    private final List<Long> showing = new ArrayList<>();
    private long nanos;
    private boolean shows;

    /**
     * Microseconds of the FX thread.
     *
     * @param showing in the median turn of those that have changed what the user sees
     * @param all in all turns, with those that commit and send
     */
    record Micros(double showing, double all) {
        Micros per(int steps) {
            return new Micros(showing, all / steps);
        }
    }

    /** Says that this turn changes what the user sees. */
    void noteShowing() {
        shows = true;
    }

    @Override
    public boolean isCurrent() {
        return Platform.isFxApplicationThread();
    }

    @Override
    public void post(Runnable task) {
        Platform.runLater(() -> timed(task));
    }

    /** Runs a task in a turn of its own, and waits for it. */
    void run(Runnable task) {
        onFx(() -> timed(task));
    }

    private long timed(Runnable task) {
        long start = System.nanoTime();
        shows = false;
        task.run();
        long taken = System.nanoTime() - start;
        nanos += taken;
        if (shows) {
            showing.add(taken);
        }
        return nanos;
    }

    /** Returns the microseconds that are counted while some work is done. */
    Micros during(Runnable work) {
        long before = onFx(() -> {
            showing.clear();
            return nanos;
        });
        work.run();
        return onFx(() -> new Micros(
                showing.stream().sorted().skip(showing.size() / 2).findFirst().orElse(0L) / 1e3,
                (nanos - before) / 1e3));
    }

    static void until(Store store, Selector<Boolean> condition) {
        while (!store.get(condition)) {
            LockSupport.parkNanos(1_000_000);
        }
        onFx(() -> true);
    }
}
