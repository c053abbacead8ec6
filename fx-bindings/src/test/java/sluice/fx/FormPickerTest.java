package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import javafx.scene.control.ChoiceBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Control;
import javafx.scene.control.Labeled;
import javafx.scene.control.TextField;
import javafx.scene.layout.VBox;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.None;
import sluice.form.Field;
import sluice.form.Form;

/** A field whose value is one of the rows that its picker has from the state. */
class FormPickerTest extends FxTest {
    record Task(Row owner) {}

    static final Field<Task, Row> OWNER = Field.of("owner", Task::owner);
    static final Form<None, Task> NEW = Form.ofNew(
            "new", new Task(new Row(1, "row 1")), List.of(OWNER), (blank, draft) -> new Task(draft.get(OWNER)));

    BoundForm<Task> form;
    Control picker;

    private void open(boolean isCombo) {
        show(() -> {
            form = scope.form(NEW);
            if (isCombo) {
                ComboBox<Row> box = new ComboBox<>();
                scope.bindItems(box, ROWS, Row::id);
                form.bind(box, OWNER);
                picker = box;
            } else {
                ChoiceBox<Row> box = new ChoiceBox<>();
                scope.bindItems(box, ROWS, Row::id);
                form.bind(box, OWNER);
                picker = box;
            }
            return picker;
        });
    }

    private String shown() {
        frame();
        frame();
        return call(() -> picker.getChildrenUnmodifiable().stream()
                .filter(Labeled.class::isInstance)
                .map(label -> String.valueOf(((Labeled) label).getText()))
                .findFirst()
                .orElseThrow());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theChosenRowShowsByItsKeyAndItsChangesAreNoEdit(boolean isCombo) {
        edit(rows -> rows(3));
        open(isCombo);
        edit(rows -> rows.put(new Row(1, "renamed")));
        assertThat(shown()).isEqualTo("renamed");
        edit(rows -> rows.remove(1));
        assertThat(shown()).isEqualTo("row 1");
        edit(rows -> rows.remove(0));
        assertThat(shown()).isEqualTo("row 1");
        edit(rows -> rows.put(new Row(1, "back")));
        assertThat(shown()).isEqualTo("back");
        assertThat(store.get(NEW.at(None.NONE).isDirty())).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aValueShowsUntilItsRowHasLoaded(boolean isCombo) {
        open(isCombo);
        assertThat(shown()).isEqualTo("row 1");
        edit(rows -> rows(3).put(new Row(1, "loaded")));
        assertThat(shown()).isEqualTo("loaded");
        assertThat(store.get(NEW.at(None.NONE).isDirty())).isFalse();

        robot.clickOn(picker);
        until(() -> robot.lookup("row 2").tryQuery().isPresent());
        robot.clickOn("row 2");
        until(() -> store.get(NEW.at(None.NONE).value(OWNER)).id() == 2);
        fx(() -> form.dispatch(open -> open.set(OWNER, new Row(9, "no row"))));
        assertThat(shown()).isEqualTo("no row");
    }

    @Test
    void rowsThatArriveDoNotCountAsLeavingTheField() {
        Form<None, Task> blank =
                Form.ofNew("blank", new Task(null), List.of(OWNER), (old, draft) -> new Task(draft.get(OWNER)));
        ComboBox<Row> box = call(ComboBox::new);
        TextField other = call(TextField::new);
        show(() -> {
            form = scope.form(blank);
            scope.bindItems(box, ROWS, Row::id);
            form.bind(box, OWNER);
            return new VBox(other, box);
        });

        edit(rows -> rows(3));
        frame();
        assertThat(store.get(blank.at(None.NONE).message(OWNER))).isEmpty();

        fx(box::requestFocus);
        fx(other::requestFocus);
        frame();
        assertThat(store.get(blank.at(None.NONE).message(OWNER))).isNotEmpty();
    }
}
