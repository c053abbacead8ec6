package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import javafx.css.PseudoClass;
import javafx.scene.Node;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.layout.VBox;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.form.Field;
import sluice.form.FieldGroup;
import sluice.form.FieldRows;
import sluice.form.Form;
import sluice.form.Language;
import sluice.form.Notation;
import sluice.form.OpenForm;
import sluice.store.Action;
import sluice.store.Slice;

/** With real keys and clicks. */
class FormRowsTest extends FxTest {
    record Line(int id, String sku, int count, boolean rush) {}

    record Order(String name, List<Line> lines) {}

    static final Field<Line, String> SKU = Field.of("sku", Line::sku).required();
    static final Field<Line, Integer> AMOUNT = Field.of("count", Line::count);
    static final Field<Line, Boolean> RUSH = Field.of("rush", Line::rush);
    static final Field<Order, String> NAME = Field.of("name", Order::name).required();
    static final FieldRows<Order, Integer, Line> LINES = FieldRows.of(
            "lines",
            Order::lines,
            Line::id,
            FieldGroup.of(
                    List.of(SKU, AMOUNT, RUSH),
                    (old, draft) -> new Line(old.id, draft.get(SKU), draft.get(AMOUNT), draft.get(RUSH))));
    static final Slice<Optional<Order>> ORDER = Slice.of("order", Optional.of(orderOf(2)));
    static final Form<Integer, Order> ORDERS = Form.of(
                    "edit",
                    (Integer key) -> ORDER,
                    List.of(NAME, LINES),
                    (old, draft) -> new Order(draft.get(NAME), draft.get(LINES)))
            .submitsTo(AsyncAction.of("save", (Order order, AsyncContext context) -> order));

    final OpenForm<Order> draft = ORDERS.at(1);
    final AtomicInteger ids = new AtomicInteger(1000);
    BoundForm<Order> form;
    TableView<Integer> table;
    Label message;
    TextField after;

    static Order orderOf(int rows) {
        return new Order(
                "Ann",
                IntStream.range(0, rows)
                        .mapToObj(id -> new Line(id, "s" + id, 1, false))
                        .toList());
    }

    private void showTable(int rows, boolean withBoxes) {
        show(() -> {
            store.add(ORDER, Language.of(Locale.UK));
            store.dispatch(ORDER.set(Optional.of(orderOf(rows))));
            form = scope.form(ORDERS, 1);
            table = new TableView<>();
            form.bindRows(table, LINES, () -> new Line(ids.incrementAndGet(), "", 1, false));
            form.bindColumn(column("Item"), LINES, SKU);
            form.bindColumn(column("Count"), LINES, AMOUNT, Notation.INTEGER);
            if (withBoxes) {
                form.bindColumn(column("Rush"), LINES, (row, id) -> {
                    CheckBox box = new CheckBox();
                    row.bind(box, LINES.at(id, RUSH));
                    return box;
                });
            }
            message = new Label();
            message.textProperty().bind(form.message());
            after = new TextField();
            return new VBox(table, after, message);
        });
        robot.clickOn("s0");
    }

    private TableColumn<Integer, String> column(String title) {
        TableColumn<Integer, String> column = new TableColumn<>(title);
        table.getColumns().add(column);
        return column;
    }

    private List<String> lines() {
        return call(() -> store.get(draft.keys(LINES)).stream()
                .map(id -> store.get(draft.value(LINES.at(id, SKU))) + " "
                        + store.get(draft.text(LINES.at(id, AMOUNT), Notation.INTEGER)))
                .toList());
    }

    @Test
    void tabGoesAcrossAndEnterBackDownAndBeyondTheLastRowTheyAddOne() {
        showTable(2, false);
        robot.write("ab").type(KeyCode.TAB).write("12").type(KeyCode.ENTER);
        robot.write("cd").type(KeyCode.TAB, KeyCode.TAB).write("ef").type(KeyCode.ENTER);
        assertThat(lines()).containsExactly("ab 12", "cd 1", "ef 1", " 1");

        robot.type(KeyCode.TAB, KeyCode.TAB);
        until(after::isFocused);
        assertThat(lines()).hasSize(3);
    }

    @Test
    void f2EditsAndEscapeTakesThatBack() {
        showTable(2, false);
        robot.type(KeyCode.F2).write("x");
        assertThat(lines()).startsWith("s0x 1");
        robot.type(KeyCode.ESCAPE);
        assertThat(call(() -> store.get(draft.isDirty()))).isFalse();

        robot.type(KeyCode.DOWN, KeyCode.DELETE, KeyCode.UP).write("y");
        assertThat(lines()).containsExactly("y 1", " 1");
    }

    @Test
    void tabStopsAtAControlInACell() {
        showTable(2, true);
        robot.type(KeyCode.TAB).write("1").type(KeyCode.TAB);
        frame();
        robot.type(KeyCode.SPACE, KeyCode.TAB).write("z");

        assertThat(call(() -> store.get(draft.value(LINES))))
                .containsExactly(new Line(0, "s0", 1, true), new Line(1, "z", 1, false));
    }

    @Test
    void typingStaysInItsRowWhileAPushMovesThat() {
        showTable(3, false);
        robot.write("a");
        fx(() -> store.dispatch(ORDER.set(Optional.of(new Order(
                "Ann",
                List.of(new Line(9, "new", 1, false), new Line(1, "s1", 1, false), new Line(0, "s0", 1, false)))))));
        frame();
        robot.write("b");

        assertThat(lines()).containsExactly("new 1", "s1 1", "ab 1");
    }

    @Test
    void aSubmitGoesToAWrongCellFarDownAndSaysWhatIsWrong() {
        showTable(200, false);
        fx(() -> store.dispatch(draft.type(LINES.at(150, AMOUNT), "many", Notation.INTEGER)));
        assertThat(call(form::submit).join()).isFalse();
        frame();
        assertThat(call(() -> message.getText())).isEqualTo("Count #151: Enter a whole number");
        assertThat(call(() -> table.lookupAll(".table-cell").stream()
                        .filter(cell -> cell.getPseudoClassStates().contains(PseudoClass.getPseudoClass("invalid")))
                        .map(Node::getAccessibleHelp)
                        .toList()))
                .containsExactly("Enter a whole number");

        robot.write("7");
        assertThat(lines()).element(150).isEqualTo("s150 7");
        assertThat(call(() -> message.getText())).isEmpty();
    }

    @Test
    void aPaneHasAViewForEachRowWhichMovesWithItAndEndsWithIt() {
        VBox box = call(VBox::new);
        show(() -> {
            store.add(ORDER);
            form = scope.form(ORDERS, 1);
            form.bindRows(box, LINES, (row, id) -> {
                TextField sku = new TextField();
                row.bind(sku, LINES.at(id, SKU));
                return sku;
            });
            return box;
        });
        TextField first = call(() -> (TextField) box.getChildren().get(0));
        robot.clickOn(first).write("x");
        fx(() -> form.dispatch(open -> open.move(LINES, 0, 1)));
        assertThat(call(() -> box.getChildren().indexOf(first))).isEqualTo(1);
        assertThat(lines()).containsExactly("s1 1", "s0x 1");

        fx(() -> form.dispatch(open -> open.remove(LINES, 0)));
        fx(() -> first.setText("late"));
        assertThat(lines()).containsExactly("s1 1");
    }

    @Test
    void aStepGoesOnOnlyIfItsFieldsAreRightAndAHiddenOneIsNamedAtTheSubmit() {
        showTable(1, false);
        AtomicInteger steps = new AtomicInteger();
        fx(() -> {
            form.bind(after, NAME);
            form.message(NAME);
            after.clear();
            form.check(List.of(LINES), steps::incrementAndGet);
        });
        fx(() -> form.check(List.of(NAME), steps::incrementAndGet));
        until(after::isFocused);
        assertThat(steps).hasValue(1);
        assertThat(call(() -> message.getText())).isEmpty();

        fx(() -> after.setVisible(false));
        call(form::submit).join();
        assertThat(call(() -> message.getText())).isEqualTo("name: Enter a value");
    }

    @Test
    void escapeBringsBackNoTextThatTheDraftHasLostMeanwhile() {
        showTable(1, false);
        robot.write("mine").type(KeyCode.TAB, KeyCode.LEFT, KeyCode.F2);
        fx(() -> store.dispatch(Action.batch(
                draft.discard(), ORDER.set(Optional.of(new Order("Ann", List.of(new Line(0, "theirs", 1, false))))))));
        robot.type(KeyCode.ESCAPE);

        assertThat(lines()).containsExactly("theirs 1");
    }

    @Test
    void typingGoesOnAfterItsRowWasScrolledAway() {
        showTable(200, false);
        robot.write("ab");
        fx(() -> table.scrollTo(150));
        frame();
        robot.write("cd");

        assertThat(lines()).startsWith("abcd 1");
    }

    @Test
    void aControlThatLosesItsCellLeavesTheFocusInTheTable() {
        showTable(200, true);
        robot.type(KeyCode.TAB, KeyCode.TAB);
        fx(() -> table.scrollTo(150));
        frame();
        robot.type(KeyCode.SPACE);

        assertThat(call(() -> store.get(draft.value(LINES.at(0, RUSH))))).isEqualTo(true);
    }

    @Test
    void anInputMethodStartsAnEditAndEscapeReachesTheWindow() {
        showTable(1, false);
        robot.type(KeyCode.TAB, KeyCode.LEFT);
        AtomicInteger cancels = new AtomicInteger();
        fx(() -> stage.addEventHandler(KeyEvent.KEY_PRESSED, key -> cancels.incrementAndGet()));
        robot.type(KeyCode.ESCAPE);
        fx(() -> compose(table, "", "é"));

        assertThat(cancels).hasValue(1);
        assertThat(lines()).containsExactly("é 1");
    }

    @Test
    void aClickOnAControlCountsWhileAnotherCellIsBeingEdited() {
        showTable(1, true);
        robot.write("a")
                .moveTo(FxTest.<Node>call(() -> table.lookupAll(".check-box").stream()
                        .filter(box -> ((TableCell<?, ?>) box.getParent()).getIndex() == 0)
                        .findFirst()
                        .orElseThrow()))
                .press(MouseButton.PRIMARY);
        frame();
        robot.release(MouseButton.PRIMARY);

        assertThat(call(() -> store.get(draft.value(LINES)))).containsExactly(new Line(0, "a", 1, true));
    }
}
