package sluice.persist;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static sluice.persist.BackEnd.savingIn;
import static sluice.persist.BackEnd.stored;

import com.google.gson.Gson;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import com.google.gson.reflect.TypeToken;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.json.Json;
import sluice.query.Query;
import sluice.store.Action;
import sluice.store.Slice;
import sluice.testing.TestStore;

/** Entities are saved by row. */
class RowsTest {
    record Title(String text) {}

    record Row(long id, Title title) {
        Row(long id, String title) {
            this(id, new Title(title));
        }
    }

    static final Entities<Long, Row> NO_ROWS = Entities.keyedBy(Row::id);
    static final Slice<Entities<Long, Row>> ROWS = Slice.of("rows", NO_ROWS);
    static final Query<String, Entities<Long, Row>> FOUND = Query.of("found", (term, context) -> NO_ROWS);

    @TempDir
    Path folder;

    final List<String> written = new ArrayList<>();

    private Persistence saved(Persistence.Builder builder, Migration... migrations) {
        JsonSerializer<Title> counting = (title, type, context) -> {
            written.add(title.text);
            return new Gson().toJsonTree(title);
        };
        return builder.json(Json.of(Json.gsonBuilder()
                        .registerTypeAdapter(Title.class, counting)
                        .registerTypeAdapterFactory(Json.entities(Row.class, Row::id))
                        .create()))
                .slice(ROWS, new TypeToken<>() {}, migrations)
                .query(FOUND, String.class, new TypeToken<>() {}, migrations)
                .build();
    }

    private TestStore launch(Migration... migrations) {
        return TestStore.of(saved(savingIn(folder), migrations));
    }

    private static Entities<Long, Row> rows(int count) {
        return NO_ROWS.putAll(LongStream.range(0, count)
                .mapToObj(id -> new Row(id, "row " + id))
                .toList());
    }

    @Test
    void onlyTheRowsThatHaveChangedAreWrittenAndReadBackAfterARestartToo() {
        try (TestStore test = launch()) {
            test.dispatch(Action.batch(ROWS.set(rows(1200)), FOUND.setData("all", rows(1200))));
        }
        written.clear();

        try (TestStore test = launch()) {
            test.dispatch(ROWS.set(test.get(ROWS)
                    .put(new Row(5, "edited"))
                    .put(new Row(-1, "new"))
                    .move(7L, 900)
                    .remove(8L)));
            test.dispatch(
                    FOUND.patch("all", all -> all.put(new Row(9, "patched"))).commit());
        }

        assertThat(written).containsExactlyInAnyOrder("edited", "new", "row 7", "patched");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void anyEditsComeBackInTheirOrder(int seed) {
        Random random = new Random(seed);
        Map<String, String> files = Map.of();
        Entities<Long, Row> rows = NO_ROWS;
        for (int launch = 0; launch < 8; launch++) {
            try (WatchedDisk disk = new WatchedDisk(files);
                    TestStore test = TestStore.of(saved(disk.savingIn("/data")))) {
                assertThat(test.get(ROWS)).containsExactlyElementsOf(rows);
                for (int commit = 0; commit < 60; commit++) {
                    for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
                        test.dispatch(ROWS.set(edited(test, random, launch)));
                    }
                    test.advance(ofSeconds(1));
                }
                rows = test.get(ROWS);
                files = disk.files();
            }
        }
    }

    /** Every other launch puts row after row into one gap, until there is none. */
    private static Entities<Long, Row> edited(TestStore test, Random random, int launch) {
        Entities<Long, Row> all = test.get(ROWS);
        Row row = new Row(random.nextLong(), "new");
        if (all.size() < 3 || launch % 2 == 1) {
            return all.put(row).move(row.id, Math.min(all.size(), launch % 4 == 1 ? 1 : Math.max(0, all.size() - 1)));
        }
        long any = all.keyAt(random.nextInt(all.size()));
        List<Row> shuffled = new ArrayList<>(all.asList());
        Collections.shuffle(shuffled, random);
        return switch (random.nextInt(40)) {
            case 0 -> NO_ROWS.putAll(shuffled);
            case 1 -> test.get(EntitySelector.of(ROWS).sortedBy(Comparator.comparing(Row::id)));
            case 2 -> all.removeIf(one -> one.id % 3 == 0);
            default ->
                List.of(
                                all.remove(any),
                                all.put(new Row(any, "edit " + random.nextInt())),
                                all.move(any, random.nextInt(all.size())),
                                all.put(row).move(row.id, random.nextInt(all.size())),
                                all.put(row).move(row.id, 0))
                        .get(random.nextInt(5));
        };
    }

    @Test
    void aMigrationGetsAllRowsAsOneArrayAndRunsOnce() {
        try (TestStore test = launch()) {
            test.dispatch(Action.batch(ROWS.set(rows(3)), FOUND.setData("all", rows(2))));
        }
        List<Integer> sizes = new ArrayList<>();
        Migration dropsTheFirst = old -> {
            sizes.add(old.getAsJsonArray().size());
            old.getAsJsonArray().remove(0);
            old.getAsJsonArray()
                    .get(0)
                    .getAsJsonObject()
                    .get("title")
                    .getAsJsonObject()
                    .add("text", new JsonPrimitive("first"));
            return old;
        };
        try (TestStore test = launch(dropsTheFirst)) {
            test.dispatch(ROWS.set(test.get(ROWS).put(new Row(9, "new"))));
            test.dispatch(FOUND.setData("other", NO_ROWS));
        }

        try (TestStore test = launch(dropsTheFirst)) {
            assertThat(test.get(ROWS)).containsExactly(new Row(1, "first"), new Row(2, "row 2"), new Row(9, "new"));
            assertThat(test.get(FOUND.data("all")).orElseThrow()).containsExactly(new Row(1, "first"));
            assertThat(test.get(FOUND.data("other"))).contains(NO_ROWS);
        }
        assertThat(sizes).containsExactly(3, 2);
    }

    @Test
    void aListMayBecomeEntitiesAndAListAgainWithoutAMigration() {
        Slice<List<Row>> list = Slice.of("rows", List.of());
        Persistence asList = savingIn(folder).slice(list, new TypeToken<>() {}).build();
        try (TestStore test = TestStore.of(asList)) {
            test.dispatch(list.set(rows(2).asList()));
        }
        try (TestStore test = launch()) {
            test.dispatch(ROWS.set(test.get(ROWS).put(new Row(2, "row 2"))));
        }
        try (TestStore test = TestStore.of(asList)) {
            assertThat(test.get(list)).isEqualTo(rows(3).asList());
            test.dispatch(list.set(rows(1).asList()));
        }

        try (TestStore test = launch()) {
            assertThat(test.get(ROWS)).isEqualTo(rows(1));
        }
    }

    @Test
    void aRowThatWouldNotComeBackLeavesItsPartAsItWasAndStopsNoOther() {
        record Measure(long id, double value) {}
        Slice<Entities<Long, Measure>> measures = Slice.of("measures", Entities.keyedBy(Measure::id));
        Launches app = new Launches();
        try (TestStore test = app.launch(saved(savingIn(folder).slice(measures, new TypeToken<>() {})))) {
            test.dispatch(measures.set(measures.initial().put(new Measure(1, 0.5))));
            test.advance(ofSeconds(1));

            test.dispatch(Action.batch(
                    measures.set(measures.initial().put(new Measure(2, Double.NaN))), ROWS.set(rows(1))));
            app.reporting(() -> test.advance(ofSeconds(100)));
            assertThat(app.errors).singleElement().asString().contains("slice.measures", "in the row 2", "NaN");
            assertThat(stored(folder, "slice.measures")).contains("0.5");
            assertThat(stored(folder, "slice.rows")).contains("row 0");

            test.dispatch(measures.set(measures.initial().put(new Measure(2, 0.25))));
        }
        assertThat(stored(folder, "slice.measures")).contains("0.25").doesNotContain("0.5");
    }

    @Test
    void longAndNonLatinNamesSaveApart() {
        String name = "Заказы, которые ещё не отправлены покупателям, 注文の一覧 ".repeat(3);
        Slice<String> one = Slice.of(name + 1, "");
        Slice<String> other = Slice.of(name + 2, "");
        Persistence saved = savingIn(folder)
                .slice(one, String.class)
                .slice(other, String.class)
                .build();
        try (TestStore test = TestStore.of(saved)) {
            test.dispatch(Action.batch(one.set("one"), other.set("other")));
        }

        try (TestStore test = TestStore.of(saved)) {
            assertThat(List.of(test.get(one), test.get(other))).containsExactly("one", "other");
        }
    }
}
