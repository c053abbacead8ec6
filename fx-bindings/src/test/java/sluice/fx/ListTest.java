package sluice.fx;

import static java.util.Comparator.comparing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import javafx.collections.ListChangeListener;
import javafx.collections.ObservableList;
import org.junit.jupiter.api.Test;
import sluice.store.Slice;

class ListTest extends FxTest {
    static final Slice<List<Row>> PLAIN = Slice.of("plain", List.of());

    final List<String> changes = new ArrayList<>();

    /** Keeps a copy from the changes alone, and checks at each that the list is what they say. */
    private List<Row> mirror(ObservableList<Row> list) {
        List<Row> copy = new ArrayList<>(list);
        list.addListener((ListChangeListener<Row>) change -> {
            assertThat(change.next()).isTrue();
            List<Row> range = copy.subList(change.getFrom(), change.getFrom() + change.getRemovedSize());
            assertThat(range.equals(change.getRemoved())).isTrue();
            range.clear();
            copy.addAll(change.getFrom(), change.getAddedSubList());
            changes.add(change.getFrom() + " -" + change.getRemovedSize() + " +" + change.getAddedSize());
            assertThat(change.next()).isFalse();
            if (copy.size() < 1000) {
                assertThat(copy.equals(list)).isTrue();
                assertThat(copy.isEmpty() ? -1 : list.indexOf(copy.get(copy.size() - 1)))
                        .isEqualTo(copy.size() - 1);
            }
        });
        return copy;
    }

    @Test
    void oneEditIsOneChangeAndUnchangedRowsAreNone() {
        edit(rows -> rows(100_000));
        fx(() -> mirror(scope.list(ROWS, Row::id)));
        edit(rows -> rows.put(new Row(500, "new")));
        edit(rows -> rows.remove(7).remove(8));
        edit(rows -> rows.move(0, 9000));
        edit(rows -> ROWS.initial()
                .putAll(rows.stream().map(row -> new Row(row.id(), row.text())).toList())
                .put(new Row(-1, "")));
        assertThat(changes).containsExactly("500 -1 +1", "7 -2 +0", "0 -1 +0", "9000 -0 +1", "99998 -0 +1");
    }

    @Test
    void oneLongRunIsOneChangeAndManyScatteredOnesAreOneReplacement() {
        edit(rows -> rows(100_000));
        List<Row> copy = call(() -> mirror(scope.list(ROWS, Row::id)));
        edit(rows -> rows.removeIf(row -> row.id() >= 20_000 && row.id() < 50_000));
        edit(rows -> rows.replaceAll(rows(100_000)));
        edit(rows -> rows.removeIf(row -> row.id() < 1000 || row.id() >= 99_000));
        edit(rows -> rows.removeIf(row -> row.id() % 100 == 0));
        assertThat(changes)
                .containsExactly(
                        "20000 -30000 +0", "20000 -0 +30000", "99000 -1000 +0", "0 -1000 +0", "0 -98000 +97020");
        assertThat(copy.equals(store.get(ROWS).asList())).isTrue();
    }

    @Test
    void aFullShuffleOfALongPlainListIsOneReplacement() {
        List<Row> shuffled = new ArrayList<>(rows(50_000).asList());
        fx(() -> {
            store.add(PLAIN);
            store.dispatch(PLAIN.set(List.copyOf(shuffled)));
            List<Row> copy = mirror(scope.list(PLAIN, Row::id));
            Collections.shuffle(shuffled, new Random(1));
            store.dispatch(PLAIN.set(shuffled));
            assertThat(copy.equals(shuffled)).isTrue();
        });
        assertThat(changes).containsExactly("0 -50000 +50000");
    }

    @Test
    void randomEditsAreRightThroughFilteredAndSortedLists() {
        fx(() -> {
            store.add(PLAIN);
            Random random = new Random(3);
            Comparator<Row> order = comparing(Row::text).thenComparing(Row::id);
            ObservableList<Row> list = scope.list(PLAIN, Row::id);
            List<Row> copy = mirror(list);
            ObservableList<Row> view =
                    list.filtered(row -> row.text().compareTo("5") < 0).sorted(order);
            List<Row> model = new ArrayList<>();
            for (int step = 0; step < 2000; step++) {
                for (int edits = 1 + random.nextInt(6); edits > 0; edits--) {
                    int id = random.nextInt(50);
                    model.replaceAll(
                            row -> row.id() == id + 1 ? new Row(row.id(), String.valueOf(random.nextInt(9))) : row);
                    model.removeIf(row -> row.id() == id);
                    if (random.nextInt(3) > 0) {
                        model.add(random.nextInt(model.size() + 1), new Row(id, String.valueOf(id % 9)));
                    }
                }
                store.dispatch(PLAIN.set(List.copyOf(model)));
                assertThat(copy).isEqualTo(model);
                assertThat(view)
                        .isEqualTo(model.stream()
                                .filter(row -> row.text().compareTo("5") < 0)
                                .sorted(order)
                                .toList());
            }
        });
    }

    @Test
    void aDuplicateKeyIsNamedAndTheListIsReadOnly() {
        fx(() -> {
            store.dispatch(ROWS.set(rows(2)));
            assertThatThrownBy(() -> scope.list(ROWS, row -> "same")).hasMessage("Duplicate key: same");
            ObservableList<Row> list = scope.list(ROWS, Row::text);
            store.dispatch(EDIT.with(rows -> rows.put(new Row(9, "row 1"))));
            assertThat(errors.remove(0)).hasMessageContaining("Duplicate key: row 1");
            assertThat(list).hasSize(2);
            assertThatThrownBy(() -> list.remove(0)).hasMessageContaining("Dispatch an action");
        });
    }
}
