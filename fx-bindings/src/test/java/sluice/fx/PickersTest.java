package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import javafx.scene.control.ChoiceBox;
import javafx.scene.control.DatePicker;
import javafx.scene.control.Slider;
import javafx.scene.control.ToggleButton;
import javafx.scene.control.ToggleGroup;
import javafx.scene.input.KeyCode;
import javafx.scene.layout.HBox;
import org.junit.jupiter.api.Test;
import sluice.store.ActionCreator;
import sluice.store.Slice;

class PickersTest extends FxTest {
    @Test
    void aChoiceBoxKeepsItsKeyAndStaysOpenWhileRowsChange() {
        Slice<Optional<Integer>> chosen = Slice.of("chosen", Optional.of(0));
        edit(rows -> rows(3));
        ChoiceBox<Row> box = call(ChoiceBox::new);
        show(() -> {
            store.add(chosen);
            scope.bindItems(box, ROWS, Row::id).bindSelection(chosen, chosen::set);
            return box;
        });
        robot.clickOn(box);
        until(box::isShowing);
        edit(rows -> rows.put(new Row(-1, "new")).move(-1, 0));
        frame();
        robot.clickOn("row 2");
        until(() -> store.get(chosen).equals(Optional.of(2)) && box.getItems().size() == 4);
        edit(rows -> rows.put(new Row(2, "renamed")).remove(0));
        frame();
        fx(() -> assertThat(
                        List.of(box.getValue().text(), box.getSelectionModel().getSelectedIndex()))
                .containsExactly("renamed", 2));
        assertThat(robot.lookup("renamed").queryAll()).isNotEmpty();
    }

    @Test
    void aToggleGroupDispatchesOnceAndIsNeverLeftEmptyOrOnARefusedValue() {
        ActionCreator<Integer> choose = COUNT.action("choose", (old, now) -> now == 2 ? old : now);
        List<Integer> asked = new CopyOnWriteArrayList<>();
        ToggleGroup group = new ToggleGroup();
        show(() -> {
            List<ToggleButton> buttons =
                    List.of(new ToggleButton("zero"), new ToggleButton("one"), new ToggleButton("two"));
            group.getToggles().addAll(buttons);
            assertThatThrownBy(() -> scope.bind(group, Map.of(buttons.get(0), 0), COUNT, choose::with))
                    .hasMessageContaining("The group has 3");
            scope.bind(group, Map.of(buttons.get(0), 0, buttons.get(1), 1, buttons.get(2), 2), COUNT, choose::with);
            scope.on(choose, asked::add);
            return new HBox(buttons.toArray(ToggleButton[]::new));
        });
        for (String button : List.of("one", "two", "one")) {
            robot.clickOn(button);
            frame();
            assertThat(call(() -> group.getToggles().indexOf(group.getSelectedToggle())))
                    .isEqualTo(1);
        }
        fx(() -> store.dispatch(COUNT.set(0)));
        frame();
        assertThat(call(() -> group.getToggles().indexOf(group.getSelectedToggle())))
                .isZero();
        assertThat(asked).containsExactly(1, 2);
    }

    @Test
    void slidersBindToWholeNumbersAndToDoubles() {
        Slice<Double> volume = Slice.of("volume", 0.5);
        show(() -> {
            store.add(volume);
            Slider whole = new Slider(0, 10, 0);
            whole.setBlockIncrement(2);
            Slider fraction = new Slider(0, 1, 0);
            fraction.setBlockIncrement(0.25);
            scope.bindInt(whole.valueProperty(), COUNT, COUNT::set);
            scope.bindDouble(fraction.valueProperty(), volume, volume::set);
            return new HBox(whole, fraction);
        });
        robot.type(KeyCode.RIGHT, KeyCode.RIGHT, KeyCode.TAB, KeyCode.RIGHT);
        until(() -> store.get(COUNT) == 4 && store.get(volume) == 0.75);
    }

    @Test
    void anEmptiedDatePickerIsAnEmptyOptional() {
        Slice<Optional<LocalDate>> due = Slice.of("due", Optional.of(LocalDate.of(2020, 1, 2)));
        DatePicker picker = call(DatePicker::new);
        show(() -> {
            store.add(due);
            scope.bindOptional(picker.valueProperty(), due, due::set);
            return picker;
        });
        fx(() -> assertThat(picker.getValue()).isEqualTo("2020-01-02"));
        robot.push(KeyCode.CONTROL, KeyCode.A).type(KeyCode.DELETE, KeyCode.ENTER);
        until(() -> store.get(due).isEmpty());
    }
}
