package sluice.bench.saving;

import static sluice.bench.Report.median;

import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Stream;
import sluice.collection.Entities;
import sluice.persist.Persistence;
import sluice.sqlite.Sqlite;
import sluice.store.ActionCreator;
import sluice.store.Slice;
import sluice.store.Store;
import sluice.testing.TestStore;

/** What saving on SQLite costs, beside plain JDBC. Bytes are those that Linux counts for the process. */
public final class Saving {
    static final Slice<Entities<Long, Line>> LINES = Slice.of("lines", Entities.keyedBy(Line::id));

    private static final ActionCreator<Line> PUT = LINES.action("put", Entities::put);
    private static final int ROUNDS = 9;
    private static final int WARM_UP = 4;
    private static final int EDITS = 1000;

    private Saving() {}

    /** Prints the figures. */
    public static void report() throws Exception {
        Path root = Files.createTempDirectory("sluice-saving");
        try {
            System.out.println("\nSaving");
            for (int rows : new int[] {1000, 100_000}) {
                edit(Files.createDirectory(root.resolve("rows-" + rows)), rows);
            }
            open(root.resolve("rows-100000"));
            Queues.report(root);
            SmallHeap.report(root);
        } finally {
            deleteAll(root);
        }
    }

    /** Deletes a folder with all that is in it. */
    public static void deleteAll(Path root) throws IOException {
        try (Stream<Path> all = Files.walk(root)) {
            for (Path file : all.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }

    private static Persistence saved(Path folder) {
        return Sqlite.persistence(folder)
                .slice(LINES, new TypeToken<>() {})
                .saveAfter(Duration.ZERO)
                .build();
    }

    /** A dispatch on a TestStore returns once the commit has ended on its own thread, and the store has heard of it. */
    private static void edit(Path folder, int rows) throws Exception {
        double[] ours = new double[ROUNDS];
        double[] plain = new double[ROUNDS];
        double[] onStoreThread = new double[ROUNDS];
        double[] ourBytes = new double[ROUNDS];
        double[] plainBytes = new double[ROUNDS];
        try (TestStore test = TestStore.of(saved(folder));
                PlainJdbc jdbc = new PlainJdbc(folder.resolve("plain.db"))) {
            test.dispatch(LINES.set(LINES.initial().putAll(Line.upTo(rows))));
            jdbc.putAll(Line.upTo(rows));
            long version = 0;
            for (int round = -WARM_UP; round < ROUNDS; round++) {
                int at = Math.max(0, round);
                long bytes = written();
                long processor = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
                long start = System.nanoTime();
                for (int i = 0; i < EDITS; i++) {
                    test.dispatch(PUT.with(Line.of(++version * 7919 % rows, version)));
                }
                ours[at] = (System.nanoTime() - start) / 1e3 / EDITS;
                onStoreThread[at] =
                        (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - processor) / 1e3 / EDITS;
                ourBytes[at] = (double) (written() - bytes) / EDITS;
                bytes = written();
                start = System.nanoTime();
                for (int i = 0; i < EDITS; i++) {
                    jdbc.put(Line.of(++version * 7919 % rows, version));
                }
                plain[at] = (System.nanoTime() - start) / 1e3 / EDITS;
                plainBytes[at] = (double) (written() - bytes) / EDITS;
            }
        }
        print(
                "one edit beside %,d rows: %.0f us and %,.0f bytes; JDBC %.0f us and %,.0f bytes (%.2fx); store's thread %.1f us",
                rows,
                median(ours),
                median(ourBytes),
                median(plain),
                median(plainBytes),
                median(ours) / median(plain),
                median(onStoreThread));
    }

    private static void open(Path folder) throws Exception {
        double[] ours = new double[ROUNDS];
        double[] plain = new double[ROUNDS];
        for (int round = -WARM_UP; round < ROUNDS; round++) {
            int at = Math.max(0, round);
            long start = System.nanoTime();
            try (Store store = Store.builder().add(saved(folder)).build()) {
                ours[at] = (System.nanoTime() - start) / 1e6;
                require(store.get(LINES).size() == 100_000);
            }
            start = System.nanoTime();
            try (PlainJdbc jdbc = new PlainJdbc(folder.resolve("plain.db"))) {
                require(jdbc.readAll().size() == 100_000);
                plain[at] = (System.nanoTime() - start) / 1e6;
            }
        }
        print(
                "opening 100,000 rows: %.0f ms; JDBC with Gson %.0f ms (%.2fx)",
                median(ours), median(plain), median(ours) / median(plain));
    }

    /** Returns the bytes that this process has written. */
    public static long written() throws IOException {
        return Files.readAllLines(Path.of("/proc/self/io")).stream()
                .filter(line -> line.startsWith("wchar:"))
                .mapToLong(
                        line -> Long.parseLong(line.substring("wchar:".length()).strip()))
                .sum();
    }

    /** Throws unless the work has been done. */
    public static void require(boolean isRight) {
        if (!isRight) {
            throw new IllegalStateException("The work that was measured has not been done");
        }
    }

    /** Prints one line of figures. */
    @SuppressWarnings("AnnotateFormatMethod")
    public static void print(String format, Object... values) {
        System.out.println("  " + String.format(Locale.ROOT, format, values));
    }
}
