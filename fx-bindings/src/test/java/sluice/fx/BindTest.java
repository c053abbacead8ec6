package sluice.fx;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javafx.scene.control.Button;
import javafx.scene.control.RadioButton;
import javafx.scene.control.Slider;
import javafx.scene.control.TextField;
import javafx.scene.control.ToggleGroup;
import javafx.scene.input.KeyCode;
import javafx.scene.layout.VBox;
import org.junit.jupiter.api.Test;
import sluice.store.ActionCreator;
import sluice.store.Slice;
import sluice.store.Subscription;

class BindTest extends FxTest {
    static final Slice<String> TEXT = Slice.of("text", "AD");
    static final ActionCreator<String> TYPE = TEXT.action(
            "type", (old, text) -> text.contains("9") ? old : text.strip().toUpperCase(Locale.ROOT));

    final List<String> typed = new CopyOnWriteArrayList<>();
    TextField field;
    Button other;

    private void showField(Consumer<TextField> bind) {
        show(() -> {
            store.add(TEXT);
            scope.on(TYPE, typed::add);
            field = new TextField();
            other = new Button("Other");
            bind.accept(field);
            return new VBox(field, other);
        });
        fx(() -> field.positionCaret(1));
    }

    private String shown() {
        frame();
        return call(() -> new StringBuilder(field.getText())
                .insert(field.getCaretPosition(), '|')
                .toString());
    }

    @Test
    void theCaretStaysWhenTheReducerRewritesTrimsOrRefusesAndNothingEchoes() {
        showField(it -> scope.bind(it.textProperty(), TEXT, TYPE::with));
        robot.write("b").write("c");
        assertThat(shown()).isEqualTo("ABC|D");
        robot.write("9");
        assertThat(shown()).isEqualTo("ABC|D");
        robot.type(KeyCode.HOME).write(" ");
        assertThat(shown()).isEqualTo("|ABCD");
        robot.type(KeyCode.RIGHT);
        fx(() -> store.dispatch(TEXT.set("XXABCD")));
        assertThat(shown()).isEqualTo("XXA|BCD");
        assertThat(typed).containsExactly("AbD", "ABcD", "ABC9D", " ABCD");
    }

    @Test
    void textCommitsAfterAPauseAndIsNotOverwrittenMeanwhile() {
        showField(it -> scope.bind(it, TEXT, TYPE::with, Commit.afterPause(ofMillis(300))));
        robot.write("b");
        fx(() -> clock.advance(ofMillis(299)));
        robot.write("c");
        fx(() -> {
            store.dispatch(TEXT.set("ELSEWHERE"));
            clock.advance(ofMillis(299));
        });
        assertThat(typed).isEmpty();
        fx(() -> clock.advance(ofMillis(1)));
        assertThat(shown()).isEqualTo("ABC|D");
        assertThat(typed).containsExactly("AbcD");
    }

    @Test
    void textCommitsOnEnterFocusLossAndCloseAndEscapeTakesItBack() {
        showField(it -> scope.bind(it, TEXT, TYPE::with, Commit.onEnterOrFocusLoss()));
        robot.write("x").type(KeyCode.ESCAPE).write("b").type(KeyCode.ENTER).write("c");
        assertThat(typed).containsExactly("AbD");
        fx(other::requestFocus);
        fx(() -> {
            field.appendText("e");
            scope.close();
        });
        assertThat(typed).startsWith("AbD", "ABcD");
        assertThat(store.get(TEXT)).isEqualTo("ABCDE");
    }

    @Test
    void anyPropertyIsBoundBothWaysAndARefusedValueSnapsBack() {
        ActionCreator<Number> set =
                COUNT.action("atMostTen", (old, value) -> value.intValue() > 10 ? old : value.intValue());
        fx(() -> {
            Slider slider = new Slider();
            List<Number> asked = new ArrayList<>();
            scope.on(set, asked::add);
            scope.bind(slider.valueProperty(), COUNT, set::with);
            slider.setValue(7);
            slider.setValue(50);
            assertThat(slider.getValue()).isEqualTo(7);
            store.dispatch(ADD.with(1));
            assertThat(slider.getValue()).isEqualTo(8);
            assertThat(asked).containsExactly(7.0, 50.0);
        });
    }

    @Test
    void radioButtonsFollowTheStateAndAClickIsOneAction() {
        fx(() -> {
            ToggleGroup group = new ToggleGroup();
            List<RadioButton> buttons =
                    Stream.generate(RadioButton::new).limit(3).toList();
            List<Integer> asked = new ArrayList<>();
            for (RadioButton button : buttons) {
                int value = buttons.indexOf(button);
                button.setToggleGroup(group);
                scope.bind(
                        button.selectedProperty(),
                        COUNT.map(count -> count == value),
                        selected -> asked.add(value) ? COUNT.set(value) : null);
            }
            buttons.get(2).fire();
            store.dispatch(COUNT.set(0));
            assertThat(group.getSelectedToggle()).isSameAs(buttons.get(0));
            assertThat(store.get(COUNT)).isZero();
            assertThat(asked).containsExactly(2);
        });
    }

    @Test
    void typedTextGoesToTheRowItWasTypedForAndABindingCanBeCommittedOrReleased() {
        edit(rows -> rows(2));
        fx(() -> {
            TextField text = new TextField();
            Subscription binding = scope.bind(
                    text,
                    COUNT,
                    id -> ROWS.map(rows -> rows.at(id).text()),
                    (id, entered) -> EDIT.with(rows -> rows.put(new Row(id, entered))),
                    Commit.onEnterOrFocusLoss());
            text.appendText("!");
            store.dispatch(COUNT.set(1));
            text.appendText("?");
            scope.commitText();
            assertThat(store.get(ROWS)).extracting(Row::text).containsExactly("row 0!", "row 1?");
            binding.close();
            store.dispatch(COUNT.set(0));
            assertThat(text.getText()).isEqualTo("row 1?");
        });
    }
}
