package sluice.collection;

import static java.util.Comparator.comparing;
import static java.util.Comparator.naturalOrder;
import static java.util.Comparator.nullsFirst;
import static org.assertj.core.api.Assertions.assertThat;

import java.text.Collator;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sluice.store.Slice;
import sluice.testing.TestStore;

class RowOrderTest {
    record Row(int id, String name, LocalDate due, double price) {}

    record Twins(String name, Comparator<Row> fast, Comparator<Row> plain) {
        @Override
        public String toString() {
            return name;
        }
    }

    static final Slice<Entities<Integer, Row>> ROWS = Slice.of("rows", Entities.keyedBy(Row::id));
    static final Slice<Integer> HIDDEN = Slice.of("hidden", 0);
    static final List<String> SYLLABLES = List.of("a", "A", "ä", "b", "é", "e", "Z", "z", " ", "10", "9", "中");

    final Random random = new Random(1);
    final TestStore test = TestStore.of(ROWS, HIDDEN);

    @AfterEach
    void close() {
        test.close();
    }

    static Stream<Twins> twins() {
        Comparator<Row> name = comparing(Row::name, nullsFirst(Collator.getInstance()));
        Comparator<Row> due = comparing(Row::due, nullsFirst(naturalOrder()));
        Comparator<Row> price = comparing(Row::price);
        return Stream.of(
                new Twins("text", RowOrder.by(Row::name), name),
                new Twins("numbers", RowOrder.by(Row::price), price),
                new Twins("dates, reversed", RowOrder.by(Row::due).reversed(), due.reversed()),
                new Twins(
                        "two values",
                        RowOrder.by(Row::due)
                                .thenComparing(RowOrder.by(Row::name).reversed()),
                        due.thenComparing(name.reversed())),
                new Twins("a function next", RowOrder.by(Row::due).thenComparing(Row::name), due.thenComparing(name)),
                new Twins(
                        "primitives next",
                        RowOrder.by(Row::due)
                                .thenComparingDouble(Row::price)
                                .thenComparingLong(row -> row.id() % 3L)
                                .thenComparingInt(row -> -row.id()),
                        due.thenComparing(price)
                                .thenComparingLong(row -> row.id() % 3L)
                                .thenComparingInt(row -> -row.id())),
                new Twins(
                        "a plain comparator between, all reversed",
                        RowOrder.by(Row::due)
                                .thenComparing(price)
                                .thenComparing(RowOrder.by(Row::name))
                                .reversed(),
                        due.thenComparing(price).thenComparing(name).reversed()));
    }

    private Row any(int id) {
        StringBuilder name = new StringBuilder();
        random.ints(random.nextInt(5), 0, SYLLABLES.size()).forEach(at -> name.append(SYLLABLES.get(at)));
        return new Row(
                id,
                random.nextInt(20) == 0 ? null : name.toString(),
                random.nextInt(20) == 0 ? null : LocalDate.ofEpochDay(random.nextInt(30)),
                random.nextInt(40) / 4.0 - 5);
    }

    private void put(Stream<Row> rows) {
        test.dispatch(ROWS.set(test.get(ROWS).putAll(rows.toList())));
    }

    @ParameterizedTest
    @MethodSource("twins")
    void sortsLikeAPlainComparatorThroughEditsAndSearches(Twins twins) {
        EntitySelector<Integer, Row> found =
                EntitySelector.of(ROWS).where(HIDDEN.<Predicate<Row>>map(hidden -> row -> row.id() % 10 >= hidden));
        EntitySelector<Integer, Row> sorted = found.sortedBy(twins.fast);
        test.values(sorted);
        put(IntStream.range(0, 1500).mapToObj(this::any));
        for (int step = 0; step < 20; step++) {
            assertThat(test.get(sorted).asList())
                    .isEqualTo(test.get(found).asList().stream()
                            .sorted(twins.plain)
                            .toList());
            if (random.nextBoolean()) {
                test.dispatch(HIDDEN.set(random.nextInt(10)));
            } else {
                put(random.ints(random.nextBoolean() ? 2 : 150, 0, 1600).mapToObj(this::any));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("twins")
    void soDoesABatchThatEditsMovesAndRemovesAFewRowsInAHundred(Twins twins) {
        EntitySelector<Integer, Row> sorted = EntitySelector.of(ROWS).sortedBy(twins.fast);
        test.values(sorted);
        put(IntStream.range(0, 8000).mapToObj(this::any));
        Entities<Integer, Row> rows = test.get(ROWS);
        for (int step = 0; step < 50; step++) {
            rows = rows.put(any(random.nextInt(8100))).remove(random.nextInt(8000));
            rows = rows.move(random.nextInt(8000), random.nextInt(rows.size()));
        }
        test.dispatch(ROWS.set(rows));
        assertThat(test.get(sorted).asList())
                .isEqualTo(rows.stream().sorted(twins.plain).toList());
    }

    @Test
    void aWholeSortReadsEachValueAboutOnce() {
        AtomicInteger reads = new AtomicInteger();
        Comparator<Row> order = RowOrder.by(Row::name)
                .thenComparingDouble(row -> {
                    reads.incrementAndGet();
                    return row.price();
                })
                .reversed();
        put(IntStream.range(0, 5000).mapToObj(id -> new Row(id, "", null, random.nextDouble())));

        assertThat(test.get(EntitySelector.of(ROWS).sortedBy(order)).size()).isEqualTo(5000);
        assertThat(reads).hasValueBetween(5000, 5500);
    }

    @Test
    void textFollowsTheLocaleInWhichTheOrderWasMade() {
        Locale before = Locale.getDefault();
        try {
            Locale.setDefault(Locale.GERMAN);
            Comparator<String> german = RowOrder.by(text -> text);
            Locale.setDefault(Locale.forLanguageTag("sv"));
            Comparator<String> swedish = RowOrder.by(text -> text);

            assertThat(Stream.of("Zoo", "äpple", "bad").sorted(german)).containsExactly("äpple", "bad", "Zoo");
            assertThat(Stream.of("Zoo", "äpple", "bad").sorted(swedish)).containsExactly("bad", "Zoo", "äpple");
        } finally {
            Locale.setDefault(before);
        }
    }
}
