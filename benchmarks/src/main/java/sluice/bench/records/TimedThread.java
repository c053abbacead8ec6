package sluice.bench.records;

import static sluice.bench.Report.onFx;

import java.util.concurrent.locks.LockSupport;
import javafx.application.Platform;
import sluice.store.Selector;
import sluice.store.Store;
import sluice.store.StoreThread;

/** The FX thread, with a count of the time that a store's work takes on it. */
final class TimedThread implements StoreThread {
    private long nanos;
    private long nanosOfShowing;
    private boolean shows;

    /**
     * Microseconds of the FX thread.
     *
     * @param showing in the turns that have changed what the user sees
     * @param all with those that commit and send
     */
    record Micros(double showing, double all) {
        Micros per(int steps) {
            return new Micros(showing / steps, all / steps);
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
        nanosOfShowing += shows ? taken : 0;
        return nanos;
    }

    /** Returns the microseconds that are counted while some work is done. */
    Micros during(Runnable work) {
        Micros before = onFx(() -> new Micros(nanosOfShowing / 1e3, nanos / 1e3));
        work.run();
        return onFx(() -> new Micros(nanosOfShowing / 1e3 - before.showing, nanos / 1e3 - before.all));
    }

    static void until(Store store, Selector<Boolean> condition) {
        while (!store.get(condition)) {
            LockSupport.parkNanos(1_000_000);
        }
        onFx(() -> true);
    }
}
