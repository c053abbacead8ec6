package sluice.bench.lists;

import static sluice.bench.Report.median;
import static sluice.bench.Report.onFx;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Predicate;
import sluice.bench.lists.Item.Column;
import sluice.bench.lists.Screen.Kind;

/** How long work on all of 100,000 shown rows holds the FX thread before layout. */
public final class WholeLists {
    private static final int ROWS = 100_000;
    private static final int WARM_UP = 2;
    private static final int ROUNDS = 5;
    static final List<String> TYPED = List.of("a", "ab", "abc", "ab", "a", "");
    private static final List<String> WORKS =
            List.of("show", "six keys", "sort", "six keys, sorted", "1,000 edits, sorted");

    private record Setting(String name, Kind kind, Column column, boolean nearlySorted, boolean selected) {}

    private static final List<Setting> SETTINGS = List.of(
            new Setting("numbers", Kind.TABLE, Column.NUMBER, false, false),
            new Setting("numbers, selection", Kind.TABLE, Column.NUMBER, false, true),
            new Setting("dates", Kind.TABLE, Column.DATE, false, false),
            new Setting("text", Kind.TABLE, Column.TEXT, false, false),
            new Setting("nearly sorted numbers", Kind.TABLE, Column.NUMBER, true, false),
            new Setting("nearly sorted text", Kind.TABLE, Column.TEXT, true, false),
            // With a selection, one round of a peer in a list view takes minutes.
            new Setting("ListView of numbers", Kind.LIST, Column.NUMBER, false, false),
            new Setting("ListView of text", Kind.LIST, Column.TEXT, false, false),
            new Setting("ListView by a plain comparator", Kind.LIST_BY_COMPARATOR, Column.NUMBER, false, false));

    private WholeLists() {}

    /** Prints the settings whose name is wanted. */
    public static void report(Predicate<String> wanted) {
        SETTINGS.stream()
                .filter(setting -> wanted.test("WholeLists: " + setting.name))
                .forEach(WholeLists::report);
    }

    private static void report(Setting setting) {
        List<Item> rows = Item.many(ROWS, setting.nearlySorted);
        double[][][] millis = new double[WORKS.size()][Way.Maker.ALL.size()][ROUNDS];
        for (int round = -WARM_UP; round < ROUNDS; round++) {
            for (int way = 0; way < Way.Maker.ALL.size(); way++) {
                double[] took = measure(setting, Way.Maker.ALL.get(way), rows, new Random(round));
                for (int work = 0; work < took.length; work++) {
                    millis[work][way][Math.max(0, round)] = took[work];
                }
            }
        }
        System.out.println("\nWholeLists: " + setting.name + " (median of " + ROUNDS + " alternating rounds)");
        for (int work = 0; work < WORKS.size(); work++) {
            System.out.printf(Locale.ROOT, "  %-20s", WORKS.get(work));
            for (int way = 0; way < Way.Maker.ALL.size(); way++) {
                System.out.printf(
                        Locale.ROOT, " %s %,8.1f ms,", Way.Maker.ALL.get(way).name(), median(millis[work][way]));
            }
            double fasterPeer = Math.min(median(millis[work][1]), median(millis[work][2]));
            System.out.printf(Locale.ROOT, " %.2fx the faster peer%n", median(millis[work][0]) / fasterPeer);
        }
    }

    private static double[] measure(Setting setting, Way.Maker maker, List<Item> rows, Random random) {
        Screen screen = onFx(() -> new Screen(setting.kind));
        Way way = onFx(() -> maker.make().apply(screen, rows));
        List<Item> edits =
                random.ints(1000, 0, ROWS).mapToObj(id -> Item.any(id, random)).toList();
        System.gc();
        double[] took = {
            time(way::show),
            type(setting, screen, way, rows),
            timeIn(setting, screen, () -> way.sort(setting.column)),
            type(setting, screen, way, rows),
            timeIn(setting, screen, () -> way.edit(edits))
        };
        time(() -> {
            screen.requireSorted(setting.column, ROWS);
            way.close();
            screen.close();
        });
        return took;
    }

    private static double type(Setting setting, Screen screen, Way way, List<Item> rows) {
        double millis = 0;
        for (String text : TYPED) {
            long expected = rows.stream().filter(Item.containing(text)).count();
            millis += timeIn(setting, screen, () -> way.search(text));
            time(() -> screen.requireSize(expected));
        }
        return millis;
    }

    private static double timeIn(Setting setting, Screen screen, Runnable work) {
        if (setting.selected) {
            time(screen::selectThreeRows);
        }
        return time(work);
    }

    static double time(Runnable work) {
        return onFx(() -> {
            long start = System.nanoTime();
            work.run();
            return (System.nanoTime() - start) / 1e6;
        });
    }
}
