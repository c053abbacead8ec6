package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import javafx.beans.property.ObjectProperty;
import javafx.scene.control.ComboBox;
import javafx.scene.control.DatePicker;
import javafx.scene.control.RadioButton;
import javafx.scene.control.Slider;
import javafx.scene.control.Spinner;
import javafx.scene.control.TextField;
import javafx.scene.control.ToggleGroup;
import javafx.scene.input.KeyCode;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncAction;
import sluice.async.Worker;
import sluice.store.Action;
import sluice.store.ActionCreator;
import sluice.store.Reset;
import sluice.store.Slice;

class InputTest extends FxTest {
    static final Slice<String> TEXT = Slice.of("text", "XY");
    static final ActionCreator<String> SHOUT =
            TEXT.action("shout", (old, text) -> text.length() > 4 ? old : text.toUpperCase(Locale.ROOT));

    TextField field;

    private void showField(Runnable bind) {
        show(() -> {
            store.add(TEXT);
            field = new TextField();
            bind.run();
            return field;
        });
        fx(field::end);
    }

    @Test
    void lettersThatAreBeingComposedAreNeitherDispatchedNorDisturbed() {
        showField(() -> scope.bind(field.textProperty(), TEXT, SHOUT::with));
        fx(() -> field.positionCaret(0));
        for (String letters : List.of("z", "zh", "zhong")) {
            fx(() -> compose(field, letters, ""));
            frame();
            assertThat(store.get(TEXT)).isEqualTo("XY");
        }
        fx(() -> compose(field, "", "中"));
        until(() -> store.get(TEXT).equals("中XY"));
    }

    @Test
    void undoTakesBackWhatTheReducerHasRewritten() {
        showField(() -> scope.bind(field.textProperty(), TEXT, SHOUT::with));
        robot.write("abc");
        until(() -> field.getText().equals("XYAB"));
        robot.push(KeyCode.CONTROL, KeyCode.Z);
        until(() -> store.get(TEXT).equals("XY"));
    }

    @Test
    void textStaysWhileItsAsyncActionRunsAndSnapsBackIfThatFails() {
        List<CompletableFuture<String>> calls = new CopyOnWriteArrayList<>();
        AsyncAction<String, String> save = AsyncAction.of("save", Worker.staged((text, context) -> {
            CompletableFuture<String> call = new CompletableFuture<>();
            calls.add(call);
            return call;
        }));
        showField(() -> {
            scope.onFulfilled(save, done -> store.dispatch(TEXT.set(done.result())));
            scope.onRejected(save, failed -> {});
            scope.bind(field, TEXT, save::with, Commit.eachKey());
        });
        robot.write("a");
        until(() -> calls.size() == 1);
        robot.write("b");
        until(() -> calls.size() == 2);
        calls.get(0).complete("XYa");
        until(() -> store.get(TEXT).equals("XYa"));
        fx(() -> assertThat(field.getText()).isEqualTo("XYab"));
        calls.get(1).completeExceptionally(new IllegalStateException("refused"));
        until(() -> field.getText().equals("XYa"));
    }

    @Test
    void typedTextReachesTheStateBeforeTheStoreCloses() {
        showField(() -> scope.bind(field, TEXT, TEXT::set, Commit.afterPause(Duration.ofMinutes(1))));
        robot.write("z");
        until(() -> field.getText().equals("XYz"));
        store.close();
        assertThat(store.get(TEXT)).isEqualTo("XYz");
    }

    @Test
    void textThatWasNeverCommittedDoesNotOutlastAReset() {
        showField(() -> scope.bind(field, TEXT, TEXT::set, Commit.onEnterOrFocusLoss()));
        robot.write("z");
        until(() -> field.getText().equals("XYz"));
        fx(() -> store.dispatch(new Reset()));
        until(() -> field.getText().equals("XY"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"commitText", "swap", "hide"})
    void whatIsTypedIntoASpinnerIsNotLost(String ending) {
        View view = call(() -> View.of(store, inner -> {
            Spinner<Integer> spinner = new Spinner<>(0, 100, 0);
            spinner.setEditable(true);
            inner.bind(spinner.getValueFactory().valueProperty(), COUNT, COUNT::set);
            return spinner;
        }));
        show(view::root);
        robot.push(KeyCode.CONTROL, KeyCode.A).write("42");
        fx(() -> {
            switch (ending) {
                case "commitText" -> view.scope().commitText();
                case "swap" ->
                    ((StackPane) stage.getScene().getRoot()).getChildren().clear();
                default -> stage.hide();
            }
            assertThat(store.get(COUNT)).isEqualTo(42);
        });
    }

    @Test
    void aTypedDateIsCommittedAndTextThatIsNoDateStays() {
        Slice<LocalDate> day = Slice.of("day", LocalDate.of(2020, 1, 2));
        DatePicker picker = call(DatePicker::new);
        show(() -> {
            store.add(day);
            scope.bind(picker.valueProperty(), day, day::set);
            return picker;
        });
        fx(() -> {
            picker.getEditor().setText(picker.getConverter().toString(LocalDate.of(2021, 3, 4)));
            scope.commitText();
            picker.getEditor().setText("soon");
            scope.commitText();
            assertThat(List.of(store.get(day), picker.getEditor().getText()))
                    .containsExactly(LocalDate.of(2021, 3, 4), "soon");
            picker.cancelEdit();
        });
    }

    @Test
    void aSliderThatItsRangeClampsDispatchesNothingAndRecovers() {
        Slice<Integer> length = Slice.of("length", 100);
        fx(() -> {
            store.add(length);
            store.dispatch(COUNT.set(80));
            Slider slider = new Slider();
            slider.maxProperty().bind(scope.select(length));
            scope.bind(slider.valueProperty(), COUNT, value -> COUNT.set(value.intValue()));
            store.dispatch(length.set(30));
            assertThat(store.get(COUNT)).isEqualTo(80);
            store.dispatch(Action.batch(COUNT.set(150), length.set(200)));
            assertThat(slider.getValue()).isEqualTo(150);
        });
    }

    @Test
    void aRowThatIsReplacedUnderABoundValueDispatchesNothing() {
        edit(rows -> rows(3));
        List<Row> dispatched = new CopyOnWriteArrayList<>();
        ComboBox<Row> box = call(ComboBox::new);
        show(() -> {
            scope.bindItems(box, ROWS, Row::id);
            scope.bind(box.valueProperty(), ROWS.map(rows -> rows.get(1).orElse(null)), row -> {
                dispatched.add(row);
                return COUNT.set(0);
            });
            return box;
        });
        edit(rows -> rows.put(new Row(1, "renamed")));
        frame();
        assertThat(call(box::getValue)).hasToString("renamed");
        assertThat(dispatched).isEmpty();
    }

    @Test
    void aRefusedRadioButtonGivesTheSelectionBack() {
        ToggleGroup group = new ToggleGroup();
        show(() -> {
            VBox box = new VBox();
            for (int number : new int[] {0, 1}) {
                RadioButton button = new RadioButton("plan " + number);
                button.setToggleGroup(group);
                scope.bind(button.selectedProperty(), COUNT.map(count -> count == number), on -> ADD.with(0));
                box.getChildren().add(button);
            }
            return box;
        });
        robot.clickOn("plan 1");
        frame();
        assertThat(call(() -> group.getToggles().indexOf(group.getSelectedToggle())))
                .isZero();
    }

    @Test
    void aRefusedValueSnapsBackThroughAsObject() {
        Slider slider = call(Slider::new);
        ObjectProperty<Double> value = slider.valueProperty().asObject();
        show(() -> {
            scope.bind(value, COUNT.map(Integer::doubleValue), any -> ADD.with(0));
            return slider;
        });
        fx(() -> slider.setValue(50));
        until(() -> slider.getValue() == 0);
    }

    @Test
    void undoDoesNotReachBackOverAReset() {
        showField(() -> scope.bind(field.textProperty(), TEXT, TEXT::set));
        robot.write("pin").eraseText(3);
        fx(() -> store.dispatch(new Reset()));
        assertThat(call(field::isUndoable)).isFalse();
    }

    @Test
    void theStateDoesNotOverwriteWhatIsBeingTypedIntoASpinner() {
        Spinner<Integer> spinner = call(() -> new Spinner<>(0, 100, 0));
        show(() -> {
            spinner.setEditable(true);
            scope.bind(spinner.getValueFactory().valueProperty(), COUNT, COUNT::set);
            return spinner;
        });
        robot.push(KeyCode.CONTROL, KeyCode.A).write("4");
        fx(() -> store.dispatch(COUNT.set(1)));
        robot.write("2").type(KeyCode.ENTER);
        until(() -> store.get(COUNT) == 42);
    }
}
