package sluice.bench.lists;

import static sluice.bench.Report.median;
import static sluice.bench.Report.onFx;

import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import javafx.application.Platform;

/** What a user sees of a sorted table of 100,000 rows, three of them selected, under 10,000 edits a second. */
public final class Frames {
    private static final int ROWS = 100_000;
    private static final int EDITS_A_SECOND = 10_000;
    private static final int ROUNDS = 5;
    private static final int MILLIS = 4000;

    private Frames() {}

    /** Hands edits to the FX thread as a store does: one pending task, which yields after 4 ms. */
    private static final class Drain implements Consumer<Item> {
        private final Queue<Item> waiting = new ConcurrentLinkedQueue<>();
        private final AtomicBoolean posted = new AtomicBoolean();
        private final Way way;
        private final AtomicInteger applied;

        Drain(Way way, AtomicInteger applied) {
            this.way = way;
            this.applied = applied;
        }

        @Override
        public void accept(Item edit) {
            waiting.add(edit);
            post();
        }

        private void post() {
            if (!waiting.isEmpty() && posted.compareAndSet(false, true)) {
                Platform.runLater(this::drain);
            }
        }

        private void drain() {
            long start = System.nanoTime();
            while (!waiting.isEmpty() && System.nanoTime() - start < 4_000_000) {
                way.edit(List.of(waiting.remove()));
                applied.incrementAndGet();
            }
            posted.set(false);
            post();
        }
    }

    /** Prints each way. */
    public static void report() throws InterruptedException {
        List<Item> rows = Item.many(ROWS, false);
        double[][][] figures = new double[Way.Maker.ALL.size()][3][ROUNDS];
        for (int round = -1; round < ROUNDS; round++) {
            for (int way = 0; way < Way.Maker.ALL.size(); way++) {
                double[] measured = measure(Way.Maker.ALL.get(way), rows);
                for (int figure = 0; figure < measured.length; figure++) {
                    figures[way][figure][Math.max(0, round)] = measured[figure];
                }
            }
        }
        System.out.println("\nFrames, with layout and painting (median of " + ROUNDS + " alternating rounds)");
        for (int way = 0; way < Way.Maker.ALL.size(); way++) {
            System.out.printf(
                    Locale.ROOT,
                    "  %-14s %5.1f frames a second, worst frame %,7.1f ms, %,7.0f edits a second%n",
                    Way.Maker.ALL.get(way).name(),
                    median(figures[way][0]),
                    median(figures[way][1]),
                    median(figures[way][2]));
        }
    }

    private static double[] measure(Way.Maker maker, List<Item> rows) throws InterruptedException {
        Screen screen = onFx(() -> new Screen(Screen.Kind.TABLE));
        Way way = onFx(() -> maker.make().apply(screen, rows));
        AtomicInteger applied = new AtomicInteger();
        Drain drain = new Drain(way, applied);
        WholeLists.time(() -> {
            way.show();
            way.sort(Item.Column.NUMBER);
            screen.selectThreeRows();
            if (way instanceof SluiceWay sluice) {
                sluice.store.on(SluiceWay.PUT, item -> applied.incrementAndGet());
            }
        });
        System.gc();
        Thread.sleep(500);
        FrameClock clock = onFx(FrameClock::new);
        WholeLists.time(clock::start);
        Edits edits = new Edits(
                ROWS,
                EDITS_A_SECOND,
                way instanceof SluiceWay sluice ? item -> sluice.store.dispatch(SluiceWay.PUT.with(item)) : drain);
        Thread.sleep(MILLIS);
        edits.stop();
        return onFx(() -> {
            double[] figures = {clock.eachSecond(), clock.worstMillis(), applied.get() / clock.seconds()};
            clock.stop();
            drain.waiting.clear();
            screen.requireSorted(Item.Column.NUMBER, ROWS);
            way.close();
            screen.close();
            return figures;
        });
    }
}
