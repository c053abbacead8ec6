package sluice.bench.records;

import static sluice.bench.Report.median;
import static sluice.bench.saving.Saving.print;
import static sluice.bench.saving.Saving.require;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sluice.async.Outbox;
import sluice.bench.Memory;
import sluice.bench.records.TimedThread.Micros;
import sluice.bench.saving.Saving;
import sluice.collection.Entities;
import sluice.fx.FxStore;
import sluice.persist.Persistence;
import sluice.records.Changes;
import sluice.records.Records;
import sluice.sqlite.Sqlite;
import sluice.store.Action;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.testing.TestStore;

/** What Records costs on the FX thread, in the heap and on disk. */
public final class RecordCosts {
    private static final List<String> STEPS = List.of("a push", "an edit", "a refusal", "an id assignment");
    private static final int EACH = 500;
    private static final int QUEUED = 10_000;
    private static final int ROUNDS = 5;
    private static final int WARM_UP = 40;

    private RecordCosts() {}

    /** Prints the figures. */
    public static void report() throws Exception {
        Path root = Files.createTempDirectory("sluice-records");
        try {
            System.out.println("\nRecords");
            heap(root.resolve("heap"));
            steps(Optional.of(root.resolve("steps")));
            steps(Optional.empty());
            opening(root);
            byCursor(root.resolve("cursor"));
        } finally {
            Saving.deleteAll(root);
        }
    }

    private static void heap(Path folder) {
        ShownTable first =
                new ShownTable(Optional.of(folder.resolve("first"))); // Pays for the classes and the threads.
        long before = Memory.used();
        try (first;
                ShownTable table = new ShownTable(Optional.of(folder))) {
            // With an id and an edit, the shown rows are no longer the confirmed collection itself.
            table.server.answers.release();
            table.store.run(table.items.insert(Item.of(0))).join();
            table.store.run(table.items.refetch()).join();
            table.store.run(table.items.insert(Item.of(0)));
            table.until(Outbox.waiting().map(count -> count == 1));
            print("%d bytes of heap a row, its record and text included", (Memory.used() - before) / ShownTable.ROWS);
        }
    }

    private static void steps(Optional<Path> folder) {
        print(folder.isPresent() ? "on SQLite:" : "in memory:");
        Micros[][][] micros = new Micros[2][STEPS.size()][ROUNDS];
        Random random = new Random(1);
        try (ShownTable table = new ShownTable(folder)) {
            for (int round = -WARM_UP; round < ROUNDS; round++) {
                for (int behind = 0; behind < (round < -1 ? 1 : 2); behind++) {
                    Micros[] times = round(table, random, behind * QUEUED);
                    for (int step = 0; step < times.length; step++) {
                        micros[behind][step][Math.max(0, round)] = times[step];
                    }
                }
            }
        }
        for (int step = 0; step < STEPS.size(); step++) {
            Micros alone = medianOf(micros[0][step]);
            Micros behind = medianOf(micros[1][step]);
            print(
                    "%-17s %5.1f us of the FX thread to show, %5.1f us in all; with %,d more edits queued %.2fx and %.2fx",
                    STEPS.get(step),
                    alone.showing(),
                    alone.all(),
                    QUEUED,
                    behind.showing() / alone.showing(),
                    behind.all() / alone.all());
        }
    }

    private static Micros medianOf(Micros[] rounds) {
        return new Micros(
                median(Stream.of(rounds).mapToDouble(Micros::showing).toArray()),
                median(Stream.of(rounds).mapToDouble(Micros::all).toArray()));
    }

    /** The writes that are answered stand at the head of the line, and the others behind them. */
    private static Micros[] round(ShownTable table, Random random, int queued) {
        Records<Long, Item> items = table.items;
        Iterator<Long> keys =
                random.longs(1, ShownTable.ROWS).distinct().boxed().iterator();
        Supplier<Action> edit = () -> {
            int score = random.nextInt(1_000_000) + 2_000_000;
            return items.update(keys.next(), item -> item.withScore(score));
        };
        queue(table, EACH, edit);
        queue(table, EACH, () -> items.insert(Item.of(random.nextInt(1000)).withId(table.ids.temporary())));
        queue(table, queued, edit);

        Runnable push = () -> table.dispatch(items.put(table.store
                        .get(items.atHand())
                        .get(keys.next())
                        .orElseThrow()
                        .withScore(random.nextInt(1_000_000))
                        .next())
                .commit());
        Micros pushing = table.microsEach(EACH, () -> IntStream.range(0, EACH).forEach(i -> push.run()));
        Micros refusing = table.microsEach(EACH, () -> answer(table, queued + EACH));
        Micros assigning = table.microsEach(EACH, () -> answer(table, queued));
        Micros editing =
                table.microsEach(EACH, () -> IntStream.range(0, EACH).forEach(i -> table.dispatch(edit.get())));
        require(table.store.get(items.unsaved()).size() == queued + 2 * EACH);

        List<Action> discards = table.store.get(items.unsaved()).stream()
                .map(row -> items.discard(row.key()))
                .toList();
        table.store.dispatch(Action.batch(discards));
        table.until(items.unsaved().map(Entities::isEmpty));
        return new Micros[] {pushing, editing, refusing, assigning};
    }

    private static void queue(ShownTable table, int count, Supplier<Action> write) {
        CountDownLatch saved = new CountDownLatch(count);
        Subscription counting = table.store.on(table.items.writes().queued(), event -> saved.countDown());
        table.dispatch(Action.batch(Stream.generate(write).limit(count).toList()));
        try {
            saved.await();
        } catch (InterruptedException interrupted) {
            throw new IllegalStateException(interrupted);
        }
        counting.close();
    }

    private static void answer(ShownTable table, int left) {
        table.server.answers.release(EACH);
        table.until(Outbox.waiting().map(count -> count == left));
    }

    private static void opening(Path root) {
        int[] sizes = {100, ShownTable.ROWS};
        double[][] held = new double[2][15];
        double[][] untilThere = new double[2][15];
        for (int round = -6; round < held[0].length; round++) {
            for (int size = 0; size < 2; size++) {
                Records<Long, Item> items = Records.of("items", Item.class, Item::id, new GatedServer(sizes[size]));
                Persistence saved = Sqlite.persistence(root.resolve("rows-" + size))
                        .records(items)
                        .build();
                TimedThread thread = new TimedThread();
                List<Store> store = new ArrayList<>();
                boolean fills = round == -6;
                long start = System.nanoTime();
                held[size][Math.max(0, round)] = thread.during(() -> {
                            thread.run(() -> store.add(
                                    FxStore.builder().thread(thread).add(saved).build()));
                            store.get(0).dispatch(fills ? items.refetch() : Action.batch());
                            TimedThread.until(
                                    store.get(0),
                                    items.state().map(state -> state.data().isPresent()));
                        })
                        .all();
                untilThere[size][Math.max(0, round)] = (System.nanoTime() - start) / 1e6;
                require(store.get(0).get(items.atHand()).size() == sizes[size]);
                store.get(0).close();
            }
        }
        print(
                "opening holds the FX thread for %.2f ms with 100 rows, and %.2f ms with 100,000 (%.2fx), which are there after %.0f ms",
                median(held[0]) / 1e3, median(held[1]) / 1e3, median(held[1]) / median(held[0]), median(untilThere[1]));
    }

    private static void byCursor(Path folder) throws IOException {
        Records<Long, Item> items = Records.of("items", Item.class, Item::id, new GatedServer(0))
                .changesSince((cursor, context) -> {
                    int turn = cursor.map(Integer::parseInt).orElse(0);
                    List<Item> rows = turn == 0
                            ? Item.upTo(ShownTable.ROWS)
                            : List.of(
                                    Item.of(turn).next(),
                                    Item.of(ShownTable.ROWS - turn).next());
                    return new Changes<>(rows, List.of(), String.valueOf(turn + 1), false);
                });
        try (TestStore test = TestStore.of(Sqlite.persistence(folder)
                .records(items)
                .saveAfter(Duration.ZERO)
                .build())) {
            test.dispatch(items.refetch());
            long before = Saving.written();
            IntStream.range(0, EACH).forEach(i -> test.dispatch(items.refetch()));
            require(test.get(items.atHand()).get((long) EACH).orElseThrow().version() == 2);
            print("two changed rows of 100,000, by cursor, write %,d bytes", (Saving.written() - before) / EACH);
        }
    }
}
