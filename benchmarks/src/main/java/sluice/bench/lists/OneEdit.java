package sluice.bench.lists;

import static sluice.bench.Report.onFx;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.scene.control.MultipleSelectionModel;
import javafx.scene.control.SelectionMode;
import sluice.bench.Report;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.fx.FxStore;
import sluice.store.ActionCreator;
import sluice.store.Selector;
import sluice.store.Slice;
import sluice.store.Store;

/** What one edited row costs beside a large selection, and beneath selectors of a growing collection. */
public final class OneEdit {
    private static final int ROWS = 100_000;
    private static final int WARM_UP = 10;
    private static final int ROUNDS = 21;
    private static final int EDITS = 1000;

    private OneEdit() {}

    /** Prints both. */
    public static void report() {
        System.out.println("\nOneEdit: of 100,000 rows (median of " + ROUNDS + " alternating rounds)");
        for (Screen.Kind kind : List.of(Screen.Kind.TABLE, Screen.Kind.LIST)) {
            reportSelection(kind, false);
        }
        reportSelection(Screen.Kind.TABLE, true);
        reportSelectors();
    }

    /** The first rows by price are selected. One of those gets a new name, or one far below them a new price. */
    private static void reportSelection(Screen.Kind kind, boolean byCells) {
        List<Item> rows = Item.many(ROWS, false);
        List<Selecting> both = onFx(
                () -> List.of(new Selecting(kind, rows, 3, byCells), new Selecting(kind, rows, ROWS / 2, byCells)));
        for (boolean selected : List.of(false, true)) {
            double[] micros =
                    alternate(both.size(), (way, random) -> both.get(way).time(random, selected));
            System.out.printf(
                    Locale.ROOT,
                    "  %-32s 3 selected %,8.1f us, 50,000 selected %,8.1f us, %.2fx%n",
                    kind + (byCells ? " by cells" : "") + (selected ? ", a selected row" : ", another row"),
                    micros[0],
                    micros[1],
                    micros[1] / micros[0]);
        }
        WholeLists.time(() -> both.forEach(Selecting::close));
    }

    private static final class Selecting {
        private static final Slice<Set<Integer>> SELECTED = Slice.ofSet("selected", Integer.class);

        private final Screen screen;
        private final SluiceWay way;
        private final MultipleSelectionModel<Item> model;
        private final int count;

        Selecting(Screen.Kind kind, List<Item> rows, int count, boolean byCells) {
            this.screen = new Screen(kind);
            this.way = new SluiceWay(screen, rows);
            this.model = screen.isTable ? screen.table.getSelectionModel() : screen.list.getSelectionModel();
            this.count = count;
            way.show();
            way.sort(Item.Column.NUMBER);
            model.setSelectionMode(SelectionMode.MULTIPLE);
            way.store.add(SELECTED);
            way.store.dispatch(SELECTED.set(
                    screen.items().subList(0, count).stream().map(Item::id).collect(Collectors.toSet())));
            way.items.bindMultipleSelection(SELECTED, SELECTED::set);
            screen.table.getSelectionModel().setCellSelectionEnabled(byCells);
            if (byCells) {
                screen.table
                        .getSelectionModel()
                        .selectRange(
                                0,
                                screen.table.getColumns().get(0),
                                count - 1,
                                screen.table.getColumns().get(0));
            }
        }

        double time(Random random, boolean selected) {
            List<Item> edits = IntStream.range(0, EDITS)
                    .mapToObj(i ->
                            screen.items().get(selected ? random.nextInt(count) : ROWS - 1 - random.nextInt(ROWS / 3)))
                    .map(row -> new Item(
                            row.id(),
                            "" + random.nextInt(),
                            selected ? row.price() : random.nextDouble(700, 1000),
                            row.day()))
                    .toList();
            long start = System.nanoTime();
            edits.forEach(row -> way.store.dispatch(SluiceWay.PUT.with(row)));
            return (System.nanoTime() - start) / 1e3 / EDITS;
        }

        void close() {
            if (model.getSelectedIndices().size() != count) {
                throw new IllegalStateException(
                        model.getSelectedIndices().size() + " rows are selected, and not " + count);
            }
            way.close();
            screen.close();
        }
    }

    private static void reportSelectors() {
        Slice<Entities<Integer, Item>> items = Slice.of("items", Entities.keyedBy(Item::id));
        ActionCreator<Item> put = items.action("put", Entities::put);
        EntitySelector<Integer, Item> all = EntitySelector.of(items);
        Comparator<Item> byPrice = Item.Column.NUMBER.order;
        List<Integer> sizes = List.of(1000, 1_000_000);
        List<Entities<Integer, Item>> rows = sizes.stream()
                .map(size -> SluiceWay.prepare(Item.many(size, false)))
                .toList();
        Map<String, Selector<?>> selectors = new TreeMap<>(Map.of(
                "sortedBy, limit",
                all.sortedBy(byPrice).limit(10),
                "mapEach",
                all.mapEach(Item::name),
                "min",
                all.min(byPrice),
                "max",
                all.max(byPrice)));
        selectors.forEach((name, selector) -> {
            List<Store> stores = onFx(() -> rows.stream()
                    .map(its -> {
                        Store store = FxStore.builder().add(items).build();
                        store.dispatch(items.set(its));
                        store.subscribe(selector, value -> {});
                        return store;
                    })
                    .toList());
            double[] micros = alternate(stores.size(), (way, random) -> {
                List<Item> edits = random.ints(EDITS, 0, sizes.get(way))
                        .mapToObj(id -> Item.any(id, random))
                        .toList();
                long start = System.nanoTime();
                edits.forEach(row -> stores.get(way).dispatch(put.with(row)));
                return (System.nanoTime() - start) / 1e3 / EDITS;
            });
            stores.forEach(Store::close);
            System.out.printf(
                    Locale.ROOT,
                    "  %-32s 1,000 rows %,8.1f us, 1,000,000 rows %,8.1f us, %.2fx%n",
                    name,
                    micros[0],
                    micros[1],
                    micros[1] / micros[0]);
        });
    }

    private static double[] alternate(int ways, ToDoubleBiFunction<Integer, Random> time) {
        double[][] micros = new double[ways][ROUNDS];
        for (int round = -WARM_UP; round < ROUNDS; round++) {
            for (int way = 0; way < ways; way++) {
                int now = way;
                Random random = new Random(round);
                micros[way][Math.max(0, round)] = onFx(() -> time.applyAsDouble(now, random));
            }
        }
        return Stream.of(micros).mapToDouble(Report::median).toArray();
    }
}
