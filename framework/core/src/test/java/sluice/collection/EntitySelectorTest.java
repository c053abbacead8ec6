package sluice.collection;

import static java.util.Comparator.comparing;
import static org.assertj.core.api.Assertions.assertThat;
import static sluice.collection.EntitiesTest.row;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.collection.EntitiesTest.Row;
import sluice.collection.EntitiesTest.RowId;
import sluice.store.Action;
import sluice.store.ActionCreator;
import sluice.store.Selector;
import sluice.store.Slice;
import sluice.testing.TestStore;

class EntitySelectorTest {
    static final Slice<Entities<RowId, Row>> ROWS = Slice.of("rows", EntitiesTest.EMPTY);
    static final ActionCreator<Row> PUT = ROWS.action("put", Entities::put);
    static final ActionCreator<RowId> REMOVE = ROWS.action("remove", Entities::remove);
    static final Slice<Integer> LEAST = Slice.of("least", 0);
    static final Slice<Boolean> DESCENDING = Slice.of("descending", false);
    static final EntitySelector<RowId, Row> ALL = EntitySelector.of(ROWS);

    final TestStore test = TestStore.of(ROWS, LEAST, DESCENDING);

    @AfterEach
    void close() {
        test.close();
    }

    @Test
    void byKeyWakesForItsOwnEntityAlone() {
        test.dispatch(ROWS.set(EntitiesTest.rows(1000)));
        List<Integer> woken = new ArrayList<>();
        IntStream.range(0, 1001)
                .forEach(id ->
                        test.store().subscribe(ALL.byKey(row(id, 0).key()).map(row -> woken.add(id)), any -> {}));
        woken.clear();
        test.dispatch(PUT.with(row(7, 1)));
        test.dispatch(REMOVE.with(row(3, 0).key()));
        test.dispatch(PUT.with(row(1000, 1)));
        test.dispatch(ROWS.set(test.get(ROWS).move(row(9, 0).key(), 500)));
        assertThat(woken).containsExactly(7, 3, 1000);
    }

    @Test
    void anEditTestsOneEntityAndComparesLogarithmically() {
        test.dispatch(ROWS.set(EntitiesTest.rows(20_000)));
        AtomicInteger tests = new AtomicInteger();
        AtomicInteger comparisons = new AtomicInteger();
        EntitySelector<RowId, Row> view = ALL.where(
                        row -> tests.incrementAndGet() > 0 && row.key().id() % 2 == 0)
                .sortedBy((a, b) -> comparisons.incrementAndGet() * 0 + b.value() - a.value());
        List<Entities<RowId, Row>> values = test.values(view);
        List<Integer> counts = test.values(view.count());
        tests.set(0);
        comparisons.set(0);
        test.dispatch(PUT.with(row(5000, 9)));
        test.dispatch(PUT.with(row(5001, 9)));
        assertThat(tests).hasValue(2);
        assertThat(comparisons.get()).isBetween(1, 60);
        assertThat(values).hasSize(2);
        assertThat(values.get(1).at(0)).isEqualTo(row(5000, 9));
        assertThat(counts).containsExactly(10_000);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void chainedViewsAlwaysEqualFilteringAndSortingAfresh(long seed) {
        Random random = new Random(seed);
        Comparator<Row> byThirds = comparing(row -> row.value() % 3);
        Selector<Predicate<Row>> wanted = LEAST.map(least -> row -> row.value() >= least);
        Selector<Comparator<Row>> order =
                DESCENDING.map(down -> down ? comparing(Row::value).reversed() : comparing(Row::value));
        EntitySelector<RowId, Row> observed = ALL.where(wanted)
                .sortedBy(order)
                .where(row -> row.value() != 11)
                .sortedBy(byThirds);
        EntitySelector<RowId, Row> pulled = ALL.where(wanted);
        List<Entities<RowId, Row>> values = test.values(observed);
        List<Row> model = new ArrayList<>();
        for (int step = 0; step < 700; step++) {
            Entities<RowId, Row> before = values.get(values.size() - 1);
            Entities<RowId, Row> rows = test.get(ROWS);
            for (int edits = random.nextInt(10) == 0 ? 60 : 1 + random.nextInt(3); edits > 0; edits--) {
                rows = EntitiesTest.edit(random, rows, model, 200, 50);
            }
            test.dispatch(Action.batch(ROWS.set(rows), LEAST.set(step / 70), DESCENDING.set(step / 45 % 2 == 1)));
            List<Row> filtered = model.stream().filter(test.get(wanted)).toList();
            List<Row> expected = filtered.stream()
                    .sorted(test.get(order))
                    .filter(row -> row.value() != 11)
                    .sorted(byThirds)
                    .toList();
            Entities<RowId, Row> after = values.get(values.size() - 1);
            assertThat(after.asList()).isEqualTo(expected);
            assertThat(EntitiesTest.replay(before.asList(), after.changesFrom(before)))
                    .isEqualTo(expected);
            if (step % 5 == 0) {
                assertThat(test.get(pulled).asList()).isEqualTo(filtered);
            }
        }
    }

    @Test
    void aSortedResultIsAnOrdinaryCollection() {
        test.dispatch(Action.batch(PUT.with(row(1, 5)), PUT.with(row(2, 3))));
        assertThat(test.get(ALL.sortedBy(comparing(Row::value))).put(row(3, 0)).put(row(2, 9)))
                .containsExactly(row(2, 9), row(1, 5), row(3, 0));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void longViewsStayRightThroughSearchesBatchesAndReloads(long seed) {
        Random random = new Random(seed);
        Selector<Predicate<Row>> wanted = LEAST.map(least -> row -> row.value() >= least);
        Comparator<Row> byValue = comparing(Row::value);
        Selector<Comparator<Row>> order = DESCENDING.map(down -> down ? byValue.reversed() : byValue);
        Comparator<Row> bySevenths = comparing(row -> row.value() % 7);
        List<Entities<RowId, Row>> sortedLast = test.values(ALL.where(wanted).sortedBy(order));
        List<Entities<RowId, Row>> sortedTwice =
                test.values(ALL.sortedBy(order).where(wanted).sortedBy(bySevenths));
        List<Entities<RowId, Row>> inBackground =
                test.values(ALL.where(wanted).sortedBy(order).inBackground());
        for (int step = 0; step < 130; step++) {
            Entities<RowId, Row> before = sortedLast.get(sortedLast.size() - 1);
            test.dispatch(Action.batch(
                    ROWS.set(editMany(random, test.get(ROWS))),
                    LEAST.set(random.nextBoolean() ? test.get(LEAST) : random.nextInt(4) * random.nextInt(340)),
                    DESCENDING.set(step / 45 % 2 == 1)));
            List<Row> expected = test.get(ROWS).stream()
                    .filter(test.get(wanted))
                    .sorted(test.get(order))
                    .toList();
            assertHolds(random, sortedLast, expected);
            assertHolds(random, inBackground, expected);
            assertHolds(
                    random, sortedTwice, expected.stream().sorted(bySevenths).toList());
            assertThat(EntitiesTest.replay(
                                    before.asList(),
                                    sortedLast.get(sortedLast.size() - 1).changesFrom(before))
                            .equals(expected))
                    .isTrue();
        }
    }

    /** Returns the rows after no, a few or very many edits, or after a reload. */
    static Entities<RowId, Row> editMany(Random random, Entities<RowId, Row> rows) {
        if (rows.isEmpty() || random.nextInt(40) == 0) {
            boolean presorted = random.nextBoolean();
            return EntitiesTest.EMPTY.putAll(IntStream.range(0, 6000)
                    .mapToObj(id -> row(id, presorted && id % 50 > 0 ? id / 6 : random.nextInt(1000)))
                    .toList());
        }
        Entities<RowId, Row> edited = rows;
        for (int edits = new int[] {0, 0, 1, 3, 40, 170, 500}[random.nextInt(7)]; edits > 0; edits--) {
            Row row = row(random.nextInt(6500), random.nextInt(1000));
            edited = switch (random.nextInt(8)) {
                case 0 -> edited.remove(row.key());
                case 1 -> edited.move(row.key(), random.nextInt(edited.size()));
                default -> edited.put(row);
            };
        }
        return edited;
    }

    private static void assertHolds(Random random, List<Entities<RowId, Row>> values, List<Row> expected) {
        Entities<RowId, Row> view = values.get(values.size() - 1);
        assertThat(view.asList().equals(expected)).isTrue();
        List<RowId> keys = expected.stream().map(Row::key).toList();
        for (int i = 0; i < 10; i++) {
            RowId key = row(random.nextInt(6500), 0).key();
            assertThat(view.indexOf(key)).isEqualTo(keys.indexOf(key));
            assertThat(view.containsKey(key)).isEqualTo(keys.contains(key));
        }
    }

    @Test
    void rowsThatASearchHidesAndShowsAgainAreNotComparedAgain() {
        test.dispatch(ROWS.set(EntitiesTest.EMPTY.putAll(IntStream.range(0, 20_000)
                .mapToObj(id -> row(id, id * 7919 % 1000))
                .toList())));
        AtomicInteger comparisons = new AtomicInteger();
        List<Integer> counts = test.values(ALL.where(LEAST.<Predicate<Row>>map(least -> row -> row.value() >= least))
                .sortedBy((a, b) -> comparisons.incrementAndGet() * 0 + a.value() - b.value())
                .count());
        comparisons.set(0);
        List.of(500, 990, 100, 0).forEach(least -> test.dispatch(LEAST.set(least)));
        assertThat(counts).containsExactly(20_000, 10_000, 200, 18_000, 20_000);
        assertThat(comparisons).hasValue(0);
    }

    @Test
    void nearlySortedRowsNeedFewComparisons() {
        test.dispatch(ROWS.set(EntitiesTest.EMPTY.putAll(IntStream.range(0, 20_000)
                .mapToObj(id -> row(id, id % 100 == 0 ? id * 7919 % 20_000 : id))
                .toList())));
        AtomicInteger comparisons = new AtomicInteger();
        assertThat(test.get(ALL.sortedBy((a, b) -> comparisons.incrementAndGet() * 0 + a.value() - b.value()))
                        .asList())
                .isSortedAccordingTo(comparing(Row::value));
        assertThat(comparisons.get()).isLessThan(2 * 20_000);
    }

    @Test
    void aComparatorNeverSeesARowThatTheFilterBeforeItKeepsOut() {
        test.dispatch(ROWS.set(EntitiesTest.rows(500).putAll(List.of(row(7, 2), row(8, 1), row(9, 3)))));
        EntitySelector<RowId, Row> view = ALL.where(row -> row.value() != 0)
                .sortedBy(comparing(row -> 6 / row.value()))
                .where(row -> row.value() != 2);
        List<Entities<RowId, Row>> values = test.values(view);
        test.dispatch(ROWS.set(test.get(ROWS)
                .putAll(IntStream.range(100, 400).mapToObj(id -> row(id, 6)).toList())));
        assertThat(values.get(1).get(row(3, 0).key())).isEmpty();
        assertThat(values.get(1).get(row(7, 0).key())).isEmpty();
        assertThat(values.get(1).indexOf(row(8, 0).key())).isEqualTo(301);
    }

    @Test
    void aFilteredResultIsAnOrdinaryCollection() {
        test.dispatch(Action.batch(PUT.with(row(1, 5)), PUT.with(row(2, 0)), PUT.with(row(3, 4)), PUT.with(row(4, 0))));
        Entities<RowId, Row> edited = test.get(ALL.where(row -> row.value() > 0))
                .put(row(2, 9))
                .put(row(3, 8))
                .remove(row(1, 0).key())
                .remove(row(4, 0).key());
        assertThat(edited).containsExactly(row(3, 8), row(2, 9));
        assertThat(edited.containsKey(row(4, 0).key())).isFalse();
        assertThat(edited.replaceAll(List.of(row(4, 0), row(2, 9)))).containsExactly(row(4, 0), row(2, 9));
    }
}
