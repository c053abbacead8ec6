package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;

import atlantafx.base.controls.PasswordTextField;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javafx.collections.FXCollections;
import javafx.scene.control.Button;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.input.KeyCode;
import javafx.scene.layout.VBox;
import org.controlsfx.control.CheckComboBox;
import org.controlsfx.control.RangeSlider;
import org.controlsfx.control.SearchableComboBox;
import org.controlsfx.control.table.TableFilter;
import org.junit.jupiter.api.Test;
import sluice.fx.control.Columns;
import sluice.store.Action;
import sluice.store.ActionCreator;
import sluice.store.Reset;
import sluice.store.Slice;

/** With the real controls of ControlsFX and AtlantaFX. */
class OtherLibrariesTest extends FxTest {
    record Range(double low, double high, double max) {}

    static final Slice<Set<Integer>> KEYS = Slice.ofSet("keys", Integer.class);
    static final Slice<Optional<Integer>> KEY = Slice.ofOptional("key", Integer.class);

    final List<Object> dispatched = new CopyOnWriteArrayList<>();

    private <T> Function<T, Action> noting(Function<T, Action> toAction) {
        return value -> {
            dispatched.add(value);
            return toAction.apply(value);
        };
    }

    private void dispatch(Action action) {
        fx(() -> store.dispatch(action));
        frame();
        frame();
    }

    @Test
    void aTableFilterLeavesTheSelectionWithItsKeys() {
        edit(rows -> rows(8));
        TableView<Row> table = call(TableView::new);
        TableColumn<Row, String> column = call(() -> Columns.of("Text", Row::text));
        TableFilter<Row> filter = call(() -> {
            store.add(KEYS);
            table.getColumns().add(column);
            scope.bindItems(table, ROWS, Row::id).bindMultipleSelection(KEYS, noting(KEYS::set));
            return TableFilter.forTableView(table).apply();
        });
        show(() -> table);
        Supplier<List<Integer>> shown = () -> {
            frame();
            return call(() -> table.getSelectionModel().getSelectedItems().stream()
                    .map(Row::id)
                    .sorted()
                    .toList());
        };
        dispatch(KEYS.set(Set.of(1, 6)));
        fx(() -> {
            List.of("row 0", "row 1").forEach(text -> filter.unselectValue(column, text));
            filter.executeFilter();
        });
        assertThat(shown.get()).containsExactly(6);
        edit(rows -> rows.put(new Row(6, "edited"))
                .remove(2)
                .put(new Row(9, "row 9"))
                .move(9, 0));
        assertThat(shown.get()).containsExactly(6);
        robot.clickOn("Text").clickOn("Text");
        assertThat(shown.get()).containsExactly(6);
        assertThat(call(() -> table.getItems().get(0).id())).isEqualTo(9);
        fx(filter::resetFilter);
        assertThat(shown.get()).containsExactly(1, 6);
        assertThat(dispatched).isEmpty();

        fx(() -> {
            filter.unselectValue(column, "row 9");
            filter.executeFilter();
        });
        frame();
        robot.clickOn("row 4");
        until(() -> store.get(KEYS).equals(Set.of(4)));
    }

    @Test
    void aRangeSliderFollowsWhenBothEndsAndItsLimitMove() {
        Slice<Range> range = Slice.of("range", new Range(10, 20, 100));
        ActionCreator<Double> low = range.action("low", (now, to) -> new Range(to, now.high, now.max));
        ActionCreator<Double> high = range.action("high", (now, to) -> new Range(now.low, to, now.max));
        RangeSlider slider = call(RangeSlider::new);
        show(() -> {
            store.add(range);
            scope.bindDouble(slider.lowValueProperty(), range.map(Range::low), noting(low::with));
            scope.bindDouble(slider.highValueProperty(), range.map(Range::high), noting(high::with));
            slider.maxProperty().bind(scope.select(range.map(Range::max)));
            return slider;
        });
        for (Range next :
                List.of(new Range(50, 60, 100), new Range(1, 2, 5), new Range(300, 400, 500), new Range(0, 100, 100))) {
            dispatch(range.set(next));
            assertThat(call(() -> new Range(slider.getLowValue(), slider.getHighValue(), slider.getMax())))
                    .isEqualTo(next);
        }
        assertThat(dispatched).isEmpty();
        robot.drag(".high-thumb").dropBy(-100, 0);
        assertThat(store.get(range).high()).isLessThan(90).isEqualTo(call(slider::getHighValue));

        dispatch(range.set(new Range(0, 700, 100)));
        until(() -> !errors.isEmpty());
        frame();
        assertThat(errors.remove(0)).hasMessageContainingAll("highValue", "RangeSlider", "shows 100.0", "holds 700.0");
    }

    @Test
    void aSearchableComboBoxPicksByKey() {
        edit(rows -> rows(30));
        SearchableComboBox<Row> box = call(SearchableComboBox::new);
        show(() -> {
            store.add(KEY);
            store.dispatch(KEY.set(Optional.of(3)));
            scope.bindItems(box, ROWS, Row::id).bindSelection(KEY, noting(KEY::set));
            return box;
        });
        edit(rows -> rows.put(new Row(3, "renamed")).remove(0));
        frame();
        assertThat(call(box::getValue)).isEqualTo(new Row(3, "renamed"));
        assertThat(dispatched).isEmpty();

        robot.clickOn(box).write("27").type(KeyCode.ENTER);
        until(() -> store.get(KEY).equals(Optional.of(27)));
        edit(rows -> rows.put(new Row(27, "later")).remove(1));
        frame();
        assertThat(call(box::getValue)).isEqualTo(new Row(27, "later"));
        assertThat(store.get(KEY)).contains(27);
    }

    @Test
    void aCheckComboBoxIsBoundItemByItem() {
        List<Integer> choices = List.of(7, 8, 9);
        ActionCreator<Integer> toggle = KEYS.action(
                "toggle",
                (keys, key) -> choices.stream()
                        .filter(one -> keys.contains(one) != one.equals(key))
                        .collect(Collectors.toSet()));
        CheckComboBox<Integer> box = call(() -> new CheckComboBox<>(FXCollections.observableArrayList(choices)));
        show(() -> {
            store.add(KEYS);
            choices.forEach(key -> scope.bind(
                    box.getItemBooleanProperty(key),
                    KEYS.map(keys -> keys.contains(key)),
                    noting(now -> key == 9 ? Action.batch() : toggle.with(key))));
            return box;
        });
        dispatch(KEYS.set(Set.of(7)));
        assertThat(dispatched).isEmpty();
        robot.clickOn(box).clickOn("8").clickOn("9");
        frame();
        assertThat(store.get(KEYS)).containsExactlyInAnyOrder(7, 8);
        assertThat(call(() -> List.copyOf(box.getCheckModel().getCheckedItems())))
                .containsExactly(7, 8);
    }

    @Test
    void aPasswordTextFieldDispatchesThePasswordAndNotItsBullets() {
        Slice<String> password = Slice.of("password", "old");
        PasswordTextField field = call(PasswordTextField::new);
        show(() -> {
            store.add(password);
            scope.bind(field.textProperty(), password, noting(password::set));
            return new VBox(field, new Button("other"));
        });
        robot.clickOn(field).write("er").type(KeyCode.BACK_SPACE).clickOn("other");
        fx(() -> {
            field.selectRange(0, 1);
            field.replaceSelection("A");
            assertThat(field.getText()).hasSize(4).doesNotContain("Alde");
            field.setRevealPassword(true);
            assertThat(field.getText()).isEqualTo("Alde");
            field.setRevealPassword(false);
        });
        assertThat(dispatched).containsExactly("olde", "older", "olde", "Alde");
        dispatch(new Reset());
        assertThat(call(field::getPassword)).isEqualTo("old");
        dispatch(password.set(""));
        assertThat(call(() -> field.getPassword() + field.getText())).isEmpty();
    }
}
