package sluice.collection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.store.Selector;
import sluice.store.Slice;
import sluice.testing.TestStore;

class TopRowsTest {
    record Row(int id, int score) {}

    static final Comparator<Row> BY_SCORE = Comparator.comparingInt(Row::score);
    static final Slice<Entities<Integer, Row>> ROWS = Slice.of("rows", Entities.keyedBy(Row::id));
    static final EntitySelector<Integer, Row> ALL = EntitySelector.of(ROWS);

    static Entities<Integer, Row> rows(int count, Random random) {
        return ROWS.initial()
                .putAll(IntStream.range(0, count)
                        .mapToObj(id -> new Row(id, random.nextInt(count)))
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 31, 32, 33, 1024, 1025, 1500})
    void theyAgreeWithStreamsUnderRandomEdits(int most) {
        Random random = new Random(most);
        EntitySelector<Integer, Row> top = ALL.sortedBy(BY_SCORE).limit(most);
        EntitySelector<Integer, Integer> even = top.mapEach(Row::score).where(score -> score % 2 == 0);
        EntitySelector<Integer, Row> first = ALL.limit(most);
        Selector<Optional<Row>> least = ALL.min(BY_SCORE);
        Selector<Optional<Row>> greatest = ALL.max(BY_SCORE);
        try (TestStore test = TestStore.of(ROWS)) {
            List.of(even, first, least, greatest).forEach(test::values);
            Entities<Integer, Row> now = rows(1500, random);
            for (int step = 0; step < 150; step++) {
                int id = random.nextInt(1600);
                now = random.nextInt(3) == 0 ? now.remove(id) : now.put(new Row(id, random.nextInt(1500)));
                test.dispatch(ROWS.set(now));

                List<Row> expected = now.stream().sorted(BY_SCORE).limit(most).toList();
                assertThat(test.get(top).asList()).isEqualTo(expected);
                assertThat(test.get(top).get(id)).isEqualTo(now.get(id).filter(expected::contains));
                assertThat(test.get(even).asList())
                        .isEqualTo(expected.stream()
                                .map(Row::score)
                                .filter(score -> score % 2 == 0)
                                .toList());
                assertThat(test.get(least)).isEqualTo(now.stream().min(BY_SCORE));
                assertThat(test.get(greatest)).isEqualTo(now.stream().max(BY_SCORE));
                Entities<Integer, Row> copy =
                        ROWS.initial().putAll(now.stream().limit(most).toList());
                assertThat(test.get(first).remove(most - 1).put(new Row(id, 0)))
                        .isEqualTo(copy.remove(most - 1).put(new Row(id, 0)));
            }
        }
    }

    @Test
    void anEditCostsAFewCallsHoweverManyRowsThereAre() {
        AtomicInteger calls = new AtomicInteger();
        Comparator<Row> counting = (one, other) -> {
            calls.incrementAndGet();
            return BY_SCORE.compare(one, other);
        };
        try (TestStore test = TestStore.of(ROWS)) {
            test.dispatch(ROWS.set(rows(20_000, new Random(1))));
            test.values(ALL.sortedBy(counting).limit(10_000).mapEach(row -> calls.incrementAndGet()));
            List<Optional<Row>> least = test.values(ALL.min(counting));
            calls.set(0);
            test.dispatch(ROWS.set(test.get(ROWS).put(new Row(7, -1))));

            assertThat(least).last().isEqualTo(Optional.of(new Row(7, -1)));
            assertThat(calls).hasValueBetween(1, 300);
        }
    }

    @Test
    void aNegativeLimitIsRefused() {
        assertThatThrownBy(() -> ALL.limit(-1)).hasMessageContaining("negative");
    }
}
