package sluice.bench.lists;

import static sluice.bench.Report.median;
import static sluice.bench.Report.onFx;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import javafx.application.Platform;
import sluice.collection.Entities;
import sluice.store.Store;
import sluice.store.StoreThread;

/** Searching and sorting 1,000,000 rows in the background, three of them selected, under 1,000 edits a second. */
public final class Million {
    private static final int ROWS = 1_000_000;
    private static final int ROUNDS = 5;

    /** Times all that the store does on the FX thread, and all that is handed to it here. */
    private static final class TimedFxThread implements StoreThread {
        private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        double longest;

        /** In processor time, which leaves out the collector's pauses and waiting for a core. */
        double busiest;

        @Override
        public boolean isCurrent() {
            return Platform.isFxApplicationThread();
        }

        @Override
        public void post(Runnable task) {
            Platform.runLater(() -> {
                long start = System.nanoTime();
                long used = threads.getCurrentThreadCpuTime();
                task.run();
                busiest = Math.max(busiest, (threads.getCurrentThreadCpuTime() - used) / 1e6);
                longest = Math.max(longest, (System.nanoTime() - start) / 1e6);
            });
        }
    }

    private final TimedFxThread thread = new TimedFxThread();
    private final Screen screen = onFx(() -> new Screen(Screen.Kind.TABLE));
    private final SluiceWay way;
    private final Map<String, double[][]> figures;
    private final int round;

    private Million(Entities<Integer, Item> rows, Map<String, double[][]> figures, int round) {
        this.way = onFx(() -> new SluiceWay(screen, rows, Store.builder().thread(thread), true));
        this.figures = figures;
        this.round = round;
    }

    /** Prints each work. */
    public static void report() throws InterruptedException {
        Entities<Integer, Item> rows = SluiceWay.prepare(Item.many(ROWS, false));
        Map<String, double[][]> figures = new LinkedHashMap<>();
        for (int round = -1; round < ROUNDS; round++) {
            new Million(rows, figures, Math.max(0, round)).run();
        }
        System.out.println("\nMillion (median and greatest of " + ROUNDS + " rounds)");
        figures.forEach((work, each) -> System.out.printf(
                Locale.ROOT,
                "  %-18s done in %,6.0f ms; FX thread held for %5.1f ms, %5.1f at most (%4.1f of processor time); worst frame %4.0f ms, %4.0f at most%n",
                work,
                median(each[0]),
                median(each[1]),
                DoubleStream.of(each[1]).max().orElseThrow(),
                DoubleStream.of(each[3]).max().orElseThrow(),
                median(each[2]),
                DoubleStream.of(each[2]).max().orElseThrow()));
    }

    private void run() throws InterruptedException {
        System.gc();
        measure("show", List.of(way::show));
        WholeLists.time(screen::selectThreeRows);
        Map<Integer, Item> sent = new ConcurrentHashMap<>();
        Edits edits = new Edits(ROWS, 1000, item -> {
            sent.put(item.id(), item);
            way.store.dispatch(SluiceWay.PUT.with(item));
        });
        List<Runnable> keys = WholeLists.TYPED.stream()
                .<Runnable>map(text -> () -> way.search(text))
                .toList();
        measure("six keys", keys);
        measure("sort by number", List.of(() -> way.sort(Item.Column.NUMBER)));
        measure("six keys, sorted", keys);
        measure("sort by date", List.of(() -> way.sort(Item.Column.DATE)));
        measure("sort by text", List.of(() -> way.sort(Item.Column.TEXT)));
        edits.stop();
        awaitRows();
        WholeLists.time(() -> {
            screen.requireSorted(Item.Column.TEXT, ROWS);
            if (!screen.items().containsAll(sent.values())) {
                throw new IllegalStateException("An edit was lost");
            }
            way.close();
            screen.close();
        });
    }

    private void measure(String work, List<Runnable> steps) throws InterruptedException {
        FrameClock clock = onFx(FrameClock::new);
        WholeLists.time(() -> {
            thread.longest = 0;
            thread.busiest = 0;
            clock.start();
        });
        for (Runnable step : steps) {
            thread.post(step);
            awaitRows();
        }
        double[][] each = figures.computeIfAbsent(work, unused -> new double[4][ROUNDS]);
        WholeLists.time(() -> {
            clock.stop();
            each[0][round] = clock.seconds() * 1000;
            each[1][round] = thread.longest;
            each[2][round] = clock.worstMillis();
            each[3][round] = thread.busiest;
        });
    }

    private void awaitRows() throws InterruptedException {
        do {
            Thread.sleep(5);
        } while (onFx(() -> way.items.isCatchingUp().get()));
    }
}
