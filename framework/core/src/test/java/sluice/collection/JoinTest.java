package sluice.collection;

import static java.util.Comparator.comparing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.collection.EntitiesTest.row;
import static sluice.collection.EntitySelectorTest.ALL;
import static sluice.collection.EntitySelectorTest.PUT;
import static sluice.collection.EntitySelectorTest.ROWS;
import static sluice.collection.GroupsTest.last;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sluice.collection.EntitiesTest.Row;
import sluice.collection.EntitiesTest.RowId;
import sluice.store.Action;
import sluice.store.Slice;
import sluice.testing.TestStore;

class JoinTest {
    record Person(int id, String name) {}

    record Line(Row row, Optional<Person> owner) {
        String name() {
            return owner.map(Person::name).orElse("");
        }
    }

    static final Slice<Entities<Integer, Person>> PEOPLE = Slice.of("people", Entities.keyedBy(Person::id));

    final TestStore test = TestStore.of(ROWS, PEOPLE);

    @AfterEach
    void close() {
        test.close();
    }

    static Integer ownerOf(Row row) {
        return row.value() % 20 == 0 ? null : row.value() % 20;
    }

    @ParameterizedTest
    @CsvSource({"1,false,false,false", "2,true,false,false", "3,false,true,false", "4,true,true,true"})
    void joinedRowsAlwaysEqualThoseOfStreams(long seed, boolean sorted, boolean large, boolean inBackground) {
        Random random = new Random(seed);
        Comparator<Row> order = comparing(row -> sorted ? row.value() % 3 : 0);
        EntitySelector<RowId, Line> plain =
                (sorted ? ALL.sortedBy(order) : ALL).join(PEOPLE, JoinTest::ownerOf, Line::new);
        EntitySelector<RowId, Line> lines = inBackground ? plain.inBackground() : plain;
        List<Entities<RowId, Line>> values = test.values(lines);
        List<Entities<RowId, Line>> byName =
                test.values(lines.where(line -> line.owner().isPresent()).sortedBy(comparing(Line::name)));
        List<Row> model = new ArrayList<>();
        for (int step = 0; step < (large ? 80 : 800); step++) {
            Entities<RowId, Row> rows = test.get(ROWS);
            for (int edits = large ? 0 : random.nextInt(3); edits > 0; edits--) {
                rows = EntitiesTest.edit(random, rows, model, 60, 7);
            }
            rows = large ? EntitySelectorTest.editMany(random, rows) : rows;
            Entities<Integer, Person> edited = test.get(PEOPLE);
            for (int edits = random.nextInt(3); edits > 0; edits--) {
                int id = random.nextInt(22);
                edited = random.nextInt(4) == 0
                        ? edited.remove(id)
                        : edited.put(new Person(id, "p" + random.nextInt(5)));
            }
            Entities<Integer, Person> people = edited;
            test.dispatch(Action.batch(ROWS.set(rows), PEOPLE.set(people)));
            List<Line> expected = rows.stream()
                    .sorted(order)
                    .map(row -> new Line(row, Optional.ofNullable(ownerOf(row)).flatMap(people::get)))
                    .toList();
            assertThat(last(values).asList().equals(expected)).isTrue();
            assertThat(last(byName)
                            .asList()
                            .equals(expected.stream()
                                    .filter(line -> line.owner().isPresent())
                                    .sorted(comparing(Line::name))
                                    .toList()))
                    .isTrue();
            if (!expected.isEmpty()) {
                int at = random.nextInt(expected.size());
                assertThat(last(values).keyAt(at))
                        .isEqualTo(expected.get(at).row().key());
                assertThat(last(values).indexOf(expected.get(at).row().key())).isEqualTo(at);
            }
        }
    }

    @Test
    void anEditJoinsOnlyTheRowsThatItAffects() {
        test.dispatch(ROWS.set(EntitiesTest.EMPTY.putAll(
                IntStream.range(0, 20_000).mapToObj(id -> row(id, id % 2000)).toList())));
        AtomicInteger joins = new AtomicInteger();
        List<Entities<RowId, Line>> values = test.values(ALL.join(PEOPLE, Row::value, (row, owner) -> {
            joins.incrementAndGet();
            return new Line(row, owner);
        }));
        joins.set(0);
        test.dispatch(PEOPLE.set(test.get(PEOPLE).put(new Person(7, "Ada"))));
        assertThat(joins).hasValue(10);
        test.dispatch(PUT.with(row(5, 7)));
        test.dispatch(PEOPLE.set(test.get(PEOPLE).put(new Person(-1, "owns nothing"))));
        assertThat(joins).hasValue(11);
        assertThat(values).hasSize(3);
        assertThat(values.get(2).changesFrom(values.get(0))).hasSize(11);
    }

    @Test
    void puttingIntoAJoinedResultIsRefusedWithTheReason() {
        test.dispatch(PUT.with(row(1, 1)));
        Entities<RowId, Line> lines = test.get(ALL.join(PEOPLE, Row::value, Line::new));
        assertThatThrownBy(() -> lines.put(lines.at(0))).hasMessageContaining("Edit the source");
    }
}
