package sluice.collection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EntitiesTest {
    /** A key with few hashes, so that collisions are common. */
    record RowId(int id, int spread) {
        @Override
        public int hashCode() {
            return id % spread * 0x01000193;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof RowId key && key.id == id && key.spread == spread;
        }
    }

    record Row(RowId key, int value) {}

    static final Entities<RowId, Row> EMPTY = Entities.keyedBy(Row::key);

    static Row row(int id, int value) {
        return new Row(new RowId(id, Integer.MAX_VALUE), value);
    }

    static Entities<RowId, Row> rows(int count) {
        return EMPTY.putAll(IntStream.range(0, count).mapToObj(i -> row(i, 0)).toList());
    }

    /** Applies one random edit to both, and returns the new entities. */
    static Entities<RowId, Row> edit(
            Random random, Entities<RowId, Row> entities, List<Row> model, int keys, int spread) {
        Row row = new Row(new RowId(random.nextInt(keys), spread), random.nextInt(20));
        int at = model.stream().map(Row::key).toList().indexOf(row.key);
        int choice = random.nextInt(1000);
        if (choice < 500) {
            if (at < 0) {
                model.add(row);
            } else {
                model.set(at, row);
            }
            return at >= 0 && choice < 250 ? entities.update(row.key, old -> row) : entities.put(row);
        }
        if (choice < 700 || at < 0) {
            model.removeIf(other -> other.key.equals(row.key));
            return entities.remove(row.key);
        }
        if (choice < 980) {
            int to = choice < 900 ? Math.min(3, model.size() - 1) : random.nextInt(model.size());
            model.add(to, model.remove(at));
            return entities.move(row.key, to);
        }
        if (choice < 984) {
            model.removeIf(other -> other.value % 7 == row.value % 7);
            return entities.removeIf(other -> other.value % 7 == row.value % 7);
        }
        Collections.shuffle(choice < 987 ? model : model.subList(at, Math.min(model.size(), at + 5)), random);
        model.remove(random.nextInt(model.size()));
        model.add(random.nextInt(model.size() + 1), new Row(new RowId(keys + random.nextInt(1 << 30), spread), 1));
        return entities.replaceAll(
                model.stream().map(old -> new Row(old.key, old.value)).toList());
    }

    static <K, V> List<V> replay(List<V> before, List<Entities.Change<K, V>> changes) {
        List<V> list = new ArrayList<>(before);
        changes.stream()
                .filter(change -> change.after() == null || change.moved())
                .sorted(Comparator.comparingInt(change -> -change.from()))
                .forEach(change -> assertThat(list.remove(change.from())).isEqualTo(change.before()));
        for (Entities.Change<K, V> change : changes) {
            if (change.before() == null || change.moved()) {
                list.add(change.to(), change.after());
            } else if (change.after() != null) {
                assertThat(list.set(change.to(), change.after()))
                        .isEqualTo(change.before())
                        .isNotEqualTo(change.after());
            }
        }
        return list;
    }

    @ParameterizedTest
    @CsvSource({"1,6,1000", "2,60,7", "3,400,100", "4,3000,100000", "5,150,1"})
    void randomEditsMatchAListAndAnyTwoVersionsCompareRightly(long seed, int keys, int spread) {
        Random random = new Random(seed);
        Entities<RowId, Row> entities = EMPTY;
        List<Row> model = new ArrayList<>();
        List<Map.Entry<Entities<RowId, Row>, List<Row>>> versions = new ArrayList<>();
        for (int step = 0; step < 6000; step++) {
            entities = edit(random, entities, model, keys, spread);
            assertThat(entities.size()).isEqualTo(model.size());
            if (step % 11 != 0 && step % 11 != 1) {
                continue;
            }
            assertThat(entities.asList().equals(model)).isTrue();
            if (!model.isEmpty()) {
                int at = random.nextInt(model.size());
                assertThat(entities.indexOf(model.get(at).key)).isEqualTo(at);
                assertThat(entities.get(model.get(at).key)).contains(model.get(at));
            }
            versions.add(Map.entry(entities, List.copyOf(model)));
            int back = random.nextBoolean() ? Math.min(1, versions.size() - 1) : random.nextInt(versions.size());
            Map.Entry<Entities<RowId, Row>, List<Row>> other = versions.get(versions.size() - 1 - back);
            assertThat(replay(other.getValue(), entities.changesFrom(other.getKey()))
                            .equals(model))
                    .isTrue();
            assertThat(replay(model, other.getKey().changesFrom(entities)).equals(other.getValue()))
                    .isTrue();
            assertThat(entities.equals(other.getKey())).isEqualTo(model.equals(other.getValue()));
        }
    }

    @Test
    void growingAndShrinkingThroughSeveralLevelsKeepsOrder() {
        Entities<RowId, Row> entities = EMPTY;
        List<Integer> ids = new ArrayList<>(IntStream.range(0, 40_000).boxed().toList());
        for (int id : ids) {
            entities = entities.put(row(id, 0));
        }
        Collections.shuffle(ids, new Random(1));
        for (int id : ids.subList(5, ids.size())) {
            entities = entities.remove(row(id, 0).key);
        }
        assertThat(entities.stream().map(row -> row.key.id))
                .containsExactlyElementsOf(ids.stream().limit(5).sorted().toList());
    }

    @Test
    void movingEverythingIntoOneGapIsStillOneChangeEach() {
        Entities<RowId, Row> entities = rows(3000);
        for (int i = 0; i < 2900; i++) {
            Entities<RowId, Row> moved = entities.move(entities.at(2999).key, 10);
            assertThat(moved.changesFrom(entities)).hasSize(1);
            entities = moved;
        }
        assertThat(entities.at(10)).isEqualTo(row(100, 0));
        assertThat(entities.at(2909)).isEqualTo(row(2999, 0));
    }

    @Test
    void comparingTouchesOnlyWhatDiffers() {
        AtomicInteger comparisons = new AtomicInteger();
        record Counting(int id, int value, AtomicInteger counter) {
            @Override
            public boolean equals(Object other) {
                counter.incrementAndGet();
                return other instanceof Counting that && that.id == id && that.value == value;
            }

            @Override
            public int hashCode() {
                return id;
            }
        }
        Entities<Integer, Counting> base = Entities.<Integer, Counting>keyedBy(Counting::id)
                .putAll(IntStream.range(0, 50_000)
                        .mapToObj(i -> new Counting(i, 0, comparisons))
                        .toList());
        Entities<Integer, Counting> left = base.put(new Counting(5, 1, comparisons));
        Entities<Integer, Counting> right =
                base.put(new Counting(40_000, 1, comparisons)).remove(7);
        comparisons.set(0);
        assertThat(left.changesFrom(right)).extracting(Entities.Change::key).containsExactly(5, 7, 40_000);
        assertThat(comparisons.get()).isLessThanOrEqualTo(2);
    }

    @Test
    void anEditThatChangesNothingReturnsTheSameVersion() {
        Entities<RowId, Row> entities = rows(100);
        assertThat(entities.put(row(3, 0))).isSameAs(entities);
        assertThat(entities.remove(row(500, 0).key)).isSameAs(entities);
        assertThat(entities.update(row(500, 0).key, row -> null)).isSameAs(entities);
        assertThat(entities.move(row(3, 0).key, 3)).isSameAs(entities);
        assertThat(entities.replaceAll(rows(100))).isSameAs(entities);
    }

    @Test
    void noVersionKeepsAReplacedValueAlive() {
        Entities<RowId, Row> entities = rows(5000);
        WeakReference<Row> first = new WeakReference<>(entities.at(0));
        WeakReference<Object> version = new WeakReference<>(entities);
        entities = entities.put(row(0, 1));
        for (int i = 0; i < 10 && (first.get() != null || version.get() != null); i++) {
            System.gc();
        }
        assertThat(first.get()).isNull();
        assertThat(version.get()).isNull();
        assertThat(entities.size()).isEqualTo(5000);
    }

    @Test
    void misuseNamesTheCause() {
        Entities<Integer, Integer> numbers =
                Entities.<Integer, Integer>keyedBy(n -> n == 0 ? null : n % 10).put(1);
        assertThatThrownBy(() -> numbers.replaceAll(List.of(2, 12))).hasMessage("Duplicate key: 2");
        assertThatThrownBy(() -> numbers.update(1, n -> 2)).hasMessageContaining("changed the key 1 to 2");
        assertThatThrownBy(() -> numbers.put(0)).hasMessage("The key of 0 is null");
        assertThatThrownBy(() -> numbers.move(1, 1)).isInstanceOf(IndexOutOfBoundsException.class);
    }
}
