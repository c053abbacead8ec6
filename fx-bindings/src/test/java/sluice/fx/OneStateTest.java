package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntSupplier;
import javafx.beans.Observable;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.ObservableList;
import javafx.scene.Node;
import javafx.scene.control.ListView;
import javafx.scene.layout.Pane;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.store.Action;

/** Whichever listener runs, every list and value that it reads is of the same state. */
class OneStateTest extends FxTest {
    final List<IntSupplier> readers = new ArrayList<>();
    final List<Integer> seen = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void inAnyOrderOfBinding(int seed) {
        fx(() -> {
            List<Runnable> bindings = new ArrayList<>(List.of(
                    () -> watch(scope.list(ROWS, Row::id)),
                    () -> watch(scope.list(ROWS.map(all -> all.asList()), Row::id)),
                    () -> {
                        ListView<Row> view = new ListView<>();
                        scope.bindItems(view, ROWS, Row::id);
                        watch(view.getItems());
                    },
                    () -> watch(scope.select(COUNT)),
                    () -> watch(scope.select(new SimpleObjectProperty<>(0), key -> COUNT, -1)),
                    () -> store.subscribe(COUNT, (before, after) -> readAll())));
            Collections.shuffle(bindings, new Random(seed * 7919L));
            bindings.forEach(Runnable::run);
            for (int size : new int[] {3, 1, 4}) {
                seen.clear();
                store.dispatch(Action.batch(ROWS.set(rows(size)), COUNT.set(size)));
                assertThat(seen).hasSizeGreaterThanOrEqualTo(6 * 5).containsOnly(size);
            }
        });
    }

    @Test
    void aDetailNeverShowsTheOldKeyWithTheNewRows() {
        fx(() -> {
            store.dispatch(ROWS.set(rows(2)));
            ObservableValue<Integer> id = scope.select(COUNT);
            List<String> shown = new ArrayList<>();
            ObservableValue<String> detail = scope.select(
                    id, key -> ROWS.map(all -> all.get(key).map(Row::text).orElse("missing")), "");
            detail.addListener((source, before, after) -> shown.add(after));
            store.dispatch(Action.batch(ROWS.set(rows(2).remove(0)), COUNT.set(1)));
            assertThat(shown).containsExactly("row 1");
        });
    }

    @Test
    void aListenerOfOneListMayReadAndMakeViewsOfAnother() {
        fx(() -> {
            store.dispatch(ROWS.set(rows(4)));
            ObservableList<Row> first = scope.list(ROWS, Row::id);
            ObservableList<Row> second = scope.list(ROWS, Row::id);
            ObservableList<Row> filtered = second.filtered(row -> true);
            List<List<Row>> views = new ArrayList<>();
            first.addListener((Observable unused) -> {
                assertThat(filtered.get(filtered.size() - 1)).isNotNull();
                views.add(second.filtered(row -> true));
            });
            store.dispatch(ROWS.set(rows(2)));
            assertThat(views).containsExactly(rows(2).asList());
        });
    }

    @Test
    void aKeyThatChangedWhileTheViewWasHiddenShowsWithTheRestOfIt() {
        SimpleObjectProperty<Integer> key = new SimpleObjectProperty<>(0);
        Pane holder = call(Pane::new);
        show(() -> holder);
        fx(() -> {
            View view = View.of(store, inView -> {
                watch(inView.select(key, offset -> COUNT.map(count -> count + offset), -1));
                watch(inView.list(ROWS, Row::id));
                return new Pane();
            });
            holder.getChildren().add(view.root());
        });
        frame();

        Node root = call(() -> holder.getChildren().remove(0));
        frame();
        fx(() -> {
            store.dispatch(Action.batch(ROWS.set(rows(3)), COUNT.set(1)));
            key.set(2);
            assertThat(seen).containsOnly(0);
            seen.clear();
            holder.getChildren().add(root);
        });
        frame();
        assertThat(seen).containsOnly(3);
    }

    private void watch(ObservableList<Row> list) {
        watch(list, list::size);
    }

    private void watch(ObservableValue<Integer> value) {
        watch(value, value::getValue);
    }

    private void watch(Observable source, IntSupplier reader) {
        readers.add(reader);
        source.addListener(unused -> readAll());
        seen.add(reader.getAsInt());
    }

    private void readAll() {
        readers.forEach(reader -> seen.add(reader.getAsInt()));
    }
}
