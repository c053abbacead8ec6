package sluice.collection;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.collection.EntitiesTest.row;
import static sluice.collection.EntitySelectorTest.ALL;
import static sluice.collection.EntitySelectorTest.DESCENDING;
import static sluice.collection.EntitySelectorTest.LEAST;
import static sluice.collection.EntitySelectorTest.PUT;
import static sluice.collection.EntitySelectorTest.REMOVE;
import static sluice.collection.EntitySelectorTest.ROWS;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sluice.collection.EntitiesTest.Row;
import sluice.collection.EntitiesTest.RowId;
import sluice.collection.EntitySelector.Groups;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.testing.TestStore;

class GroupsTest {
    final TestStore test = TestStore.of(ROWS, LEAST, DESCENDING);

    @AfterEach
    void close() {
        test.close();
    }

    static <T> T last(List<T> values) {
        return values.get(values.size() - 1);
    }

    @ParameterizedTest
    @CsvSource({
        "1,false,false,false",
        "2,true,false,false",
        "3,false,true,false",
        "4,true,true,true",
        "5,false,true,true"
    })
    void groupsCountsAndSumsAlwaysEqualThoseOfStreams(long seed, boolean sorted, boolean large, boolean inBackground) {
        Random random = new Random(seed);
        Selector<Predicate<Row>> wanted = LEAST.map(least -> row -> row.value() >= least);
        Selector<Comparator<Row>> order = DESCENDING.map(down -> comparing(row -> row.value() % 4 * (down ? -1 : 1)));
        EntitySelector<RowId, Row> source = sorted ? ALL.where(wanted).sortedBy(order) : ALL.where(wanted);
        Groups<Integer, RowId, Row> groups =
                (inBackground ? source.inBackground() : source).groupedBy(row -> row.value() % 9);
        List<List<Entities<RowId, Row>>> each =
                IntStream.range(0, 10).mapToObj(groups::get).map(test::values).toList();
        List<Entities<Integer, Map.Entry<Integer, Integer>>> counts = test.values(groups.counts());
        List<Entities<Integer, Map.Entry<Integer, BigDecimal>>> sums = test.values(groups.sums(Row::value));
        List<Row> model = new ArrayList<>();
        for (int step = 0; step < (large ? 80 : 600); step++) {
            Entities<RowId, Row> rows = test.get(ROWS);
            for (int edits = large ? 0 : 1 + random.nextInt(3); edits > 0; edits--) {
                rows = EntitiesTest.edit(random, rows, model, 30, 7);
            }
            rows = large ? EntitySelectorTest.editMany(random, rows) : rows;
            test.dispatch(Action.batch(ROWS.set(rows), LEAST.set(step / 30 % 5), DESCENDING.set(step / 25 % 2 == 1)));
            Map<Integer, List<Row>> expected = rows.stream()
                    .filter(test.get(wanted))
                    .sorted(sorted ? test.get(order) : comparing(row -> 0))
                    .collect(groupingBy(row -> row.value() % 9, LinkedHashMap::new, toList()));
            for (int group = 0; group < 10; group++) {
                assertThat(last(each.get(group)).asList().equals(expected.getOrDefault(group, List.of())))
                        .isTrue();
            }
            assertThat(last(counts).asList())
                    .isEqualTo(expected.entrySet().stream()
                            .map(group ->
                                    Map.entry(group.getKey(), group.getValue().size()))
                            .toList());
            assertThat(last(sums).asList())
                    .isEqualTo(expected.entrySet().stream()
                            .map(group -> Map.entry(
                                    group.getKey(),
                                    BigDecimal.valueOf(group.getValue().stream()
                                            .mapToLong(Row::value)
                                            .sum())))
                            .toList());
        }
    }

    @Test
    void anEditLooksAtOneRowAndWakesOnlyItsOwnGroups() {
        test.dispatch(ROWS.set(EntitiesTest.EMPTY.putAll(
                IntStream.range(0, 20_000).mapToObj(id -> row(id, id % 100)).toList())));
        AtomicInteger looks = new AtomicInteger();
        Groups<Integer, RowId, Row> groups = ALL.groupedBy(row -> looks.incrementAndGet() * 0 + row.value() % 100);
        List<Integer> woken = new ArrayList<>();
        IntStream.range(0, 100).forEach(group -> test.values(groups.get(group).map(rows -> woken.add(group))));
        List<?> counts = test.values(groups.counts());
        List<?> sums = test.values(groups.sums(row -> looks.incrementAndGet() * 0 + row.value()));
        woken.clear();
        looks.set(0);
        test.dispatch(PUT.with(row(507, 107)));
        assertThat(woken).containsExactly(7);
        test.dispatch(PUT.with(row(507, 8)));
        assertThat(woken).containsExactlyInAnyOrder(7, 7, 8);
        assertThat(looks.get()).isLessThanOrEqualTo(8);
        assertThat(counts).hasSize(2);
        assertThat(sums).hasSize(3);
    }

    @Test
    void aSumKeepsNoTraceOfWhatHasGone() {
        List<BigDecimal> sums = test.values(ALL.sum(row -> switch (row.value()) {
            case 0 -> null;
            case 1 -> 0.1;
            case 2 -> 1e30;
            default -> new BigDecimal("99.80");
        }));
        test.dispatch(Action.batch(PUT.with(row(1, 1)), PUT.with(row(2, 1)), PUT.with(row(3, 0))));
        test.dispatch(PUT.with(row(4, 2)));
        test.dispatch(PUT.with(row(4, 3)));
        test.dispatch(REMOVE.with(row(4, 0).key()));
        assertThat(sums)
                .extracting(BigDecimal::toString)
                .containsExactly("0", "0.2", "1000000000000000000000000000000.2", "100", "0.2");
    }

    @Test
    void aNullGroupAndAnAmountThatIsNoNumberAreNamed() {
        test.dispatch(PUT.with(row(7, 1)));
        assertThatThrownBy(() -> test.get(ALL.<String>groupedBy(row -> null).counts()))
                .hasMessageContainingAll("id=7", "Optional");
        assertThatThrownBy(() -> test.get(ALL.sum(row -> Double.NaN))).hasMessageContainingAll("id=7", "NaN");
    }
}
