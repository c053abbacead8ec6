package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javafx.collections.FXCollections;
import javafx.css.PseudoClass;
import javafx.event.Event;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ButtonType;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.DatePicker;
import javafx.scene.control.Dialog;
import javafx.scene.control.DialogPane;
import javafx.scene.control.Label;
import javafx.scene.control.RadioButton;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.Spinner;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.control.TextField;
import javafx.scene.control.ToggleGroup;
import javafx.scene.control.Tooltip;
import javafx.scene.input.KeyCode;
import javafx.scene.layout.Pane;
import javafx.scene.layout.VBox;
import javafx.stage.Window;
import javafx.stage.WindowEvent;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.Worker;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.form.Field;
import sluice.form.Form;
import sluice.form.Language;
import sluice.form.Notation;
import sluice.form.OpenForm;
import sluice.store.Selector;
import sluice.store.Slice;

/** With real keys and clicks. */
class FormTest extends FxTest {
    enum Size {
        SMALL,
        LARGE
    }

    record Order(
            int id, String name, BigDecimal price, int count, LocalDate due, String city, Size size, boolean gift) {}

    static final Order FIRST =
            new Order(1, "Ann", new BigDecimal("9.50"), 1, LocalDate.of(2030, 1, 31), "Oslo", Size.SMALL, false);
    static final Slice<Entities<Integer, Order>> ORDERS = Slice.of(
            "orders",
            Entities.keyedBy(Order::id)
                    .put(FIRST)
                    .put(new Order(2, "Bob", BigDecimal.ONE, 200, FIRST.due, "Rome", Size.LARGE, true)));
    static final Slice<Optional<Integer>> SELECTED = Slice.of("selected", Optional.of(1));
    static final Field<Order, String> NAME =
            Field.of("name", Order::name).check(name -> !name.isBlank(), "Enter a name");
    static final Field<Order, BigDecimal> PRICE = Field.of("price", Order::price);
    static final Field<Order, Integer> AMOUNT = Field.of("count", Order::count);
    static final Field<Order, LocalDate> DUE = Field.of("due", Order::due);
    static final Field<Order, String> CITY = Field.of("city", Order::city);
    static final Field<Order, Size> SIZE = Field.of("size", Order::size);
    static final Field<Order, Boolean> GIFT = Field.of("gift", Order::gift);

    final List<Order> sent = new CopyOnWriteArrayList<>();
    volatile CompletableFuture<Order> answer = new CompletableFuture<>();
    final AsyncAction<Order, Order> save = AsyncAction.of("save", Worker.staged((Order order, AsyncContext context) -> {
        sent.add(order);
        return answer;
    }));
    final Form<Integer, Order> edit = Form.of(
                    "edit",
                    EntitySelector.of(ORDERS)::byKey,
                    List.of(NAME, PRICE, AMOUNT, DUE, CITY, SIZE, GIFT),
                    (order, draft) -> new Order(
                            order.id,
                            draft.get(NAME),
                            draft.get(PRICE),
                            draft.get(AMOUNT),
                            draft.get(DUE),
                            draft.get(CITY),
                            draft.get(SIZE),
                            draft.get(GIFT)))
            .submitsTo(save);

    BoundForm<Order> form;
    TextField name;
    TextField price;
    Spinner<Integer> count;
    DatePicker due;
    ComboBox<String> city;
    RadioButton large;
    CheckBox gift;
    Button submit;

    VBox controls() {
        store.add(ORDERS, SELECTED, Language.of(Locale.GERMANY));
        name = new TextField();
        name.setAccessibleHelp("Who orders");
        price = new TextField();
        count = new Spinner<>(1, 99, 1);
        count.setEditable(true);
        due = new DatePicker();
        city = new ComboBox<>(FXCollections.observableArrayList("Oslo", "Rome"));
        city.setEditable(true);
        ToggleGroup sizes = new ToggleGroup();
        RadioButton small = new RadioButton("Small");
        large = new RadioButton("Large");
        sizes.getToggles().addAll(small, large);
        gift = new CheckBox("Gift");
        submit = new Button("Save");
        form = scope.form(edit, SELECTED);
        form.bind(name, NAME);
        form.bind(price, PRICE, Notation.DECIMAL);
        form.bind(count, AMOUNT);
        form.bind(due, DUE);
        form.bind(city, CITY);
        form.bind(sizes, SIZE, List.of(Size.values()));
        form.bind(gift, GIFT);
        submit.setOnAction(event -> form.submit());
        return new VBox(name, price, count, due, city, small, large, gift, submit);
    }

    void enter(TextField field, String text) {
        robot.clickOn(field);
        fx(field::selectAll);
        robot.type(KeyCode.BACK_SPACE).write(text, 0);
        frame();
    }

    List<String> texts() {
        return call(() -> Stream.of(name, price, count.getEditor(), due.getEditor(), city.getEditor())
                .map(TextField::getText)
                .toList());
    }

    static boolean is(Node node, String pseudoClass) {
        return call(() -> node.getPseudoClassStates().contains(PseudoClass.getPseudoClass(pseudoClass)));
    }

    @Test
    void everyControlShowsTheRecordAndSubmitsOnceWhatWasEntered() {
        show(this::controls);
        AtomicInteger told = new AtomicInteger();
        fx(() -> form.onSubmitted(told::incrementAndGet));
        assertThat(texts()).containsExactly("Ann", "9,50", "1", "31.01.2030", "Oslo");
        enter(name, "Cy");
        enter(price, "1.200,05");
        enter(count.getEditor(), "11");
        robot.type(KeyCode.UP);
        enter(due.getEditor(), "1.2.2031");
        enter(city.getEditor(), "New York");
        robot.clickOn(large).clickOn(gift).doubleClickOn(submit);
        until(() -> !sent.isEmpty());
        assertThat(sent)
                .containsExactly(new Order(
                        1,
                        "Cy",
                        new BigDecimal("1200.05"),
                        12,
                        LocalDate.of(2031, 2, 1),
                        "New York",
                        Size.LARGE,
                        true));
        answer.complete(FIRST);
        until(() -> !store.get(edit.at(1).isSubmitting()));
        frame();
        assertThat(texts()).containsExactly("Cy", "1200,05", "12", "01.02.2031", "New York");
        assertThat(told).hasValue(1);
    }

    @Test
    void textThatIsNoValueStaysInEveryEditorAndTheFirstWrongFieldGetsTheFocus() {
        show(this::controls);
        enter(price, "12,");
        assertThat(is(price, "invalid")).isFalse();
        enter(count.getEditor(), "100");
        robot.type(KeyCode.ENTER);
        enter(due.getEditor(), "31.02.");
        robot.type(KeyCode.ENTER).clickOn(submit);
        until(price::isFocused);
        assertThat(texts()).containsExactly("Ann", "12,", "100", "31.02.", "Oslo");
        assertThat(List.of(name, price, count, due))
                .extracting(node -> is(node, "invalid"))
                .containsExactly(false, true, true, true);
        assertThat(call(count::getAccessibleHelp)).isEqualTo("Enter a value from 1 to 99");
        assertThat(sent).isEmpty();
    }

    @Test
    void lookingAndTabbingThroughChangesNothing() {
        show(this::controls);
        fx(() -> store.dispatch(SELECTED.set(Optional.of(2))));
        robot.clickOn(name).type(KeyCode.TAB, 5);
        assertThat(texts()).containsExactly("Bob", "1", "200", "31.01.2030", "Rome");
        fx(() -> store.dispatch(SELECTED.set(Optional.empty())));
        assertThat(texts()).containsOnly("");
        assertThat(store.get(edit.unfinished())).isEmpty();
    }

    @Test
    void aPickFromTheCalendarOrTheListReplacesWhatWasTyped() {
        show(this::controls);
        enter(due.getEditor(), "x");
        fx(() -> due.setValue(FIRST.due.plusDays(1)));
        enter(city.getEditor(), "");
        robot.clickOn(call(() -> city.lookup(".arrow-button"))).clickOn("Rome");
        frame();
        assertThat(texts()).endsWith("01.02.2030", "Rome");
        assertThat(store.get(edit.at(1).value(CITY))).isEqualTo("Rome");
    }

    @Test
    void aSpinnerStepsFromItsTextAndAChangeOfAComboBoxsRowsIsNoEdit() {
        Slice<List<String>> cities = Slice.of("cities", List.of("Oslo", "Rome"));
        show(() -> {
            VBox all = controls();
            store.add(cities);
            scope.bindItems(city, cities, one -> one);
            return all;
        });
        enter(count.getEditor(), "150");
        robot.type(KeyCode.DOWN);
        fx(() -> store.dispatch(cities.set(List.of())));
        frame();
        assertThat(texts()).containsExactly("Ann", "9,50", "98", "31.01.2030", "Oslo");
    }

    @Test
    void aChangeUnderneathMovesUntouchedFieldsAndMarksAConflict() {
        show(this::controls);
        enter(name, "Cy");
        fx(() -> store.dispatch(ORDERS.set(ORDERS.initial()
                .put(new Order(1, "Di", BigDecimal.TEN, 5, FIRST.due.plusDays(1), "Rome", Size.LARGE, true)))));
        robot.write("d");
        assertThat(texts()).containsExactly("Cyd", "10", "5", "01.02.2030", "Rome");
        assertThat(is(name, "conflict")).isTrue();
        fx(() -> form.dispatch(open -> open.takeTheirs(NAME)));
        assertThat(texts()).startsWith("Di");
        assertThat(call(name::getAccessibleHelp)).isEqualTo("Who orders");
        assertThat(store.get(edit.unfinished())).isEmpty();
    }

    @Test
    void eachSelectedRecordKeepsItsOwnDraft() {
        show(this::controls);
        enter(due.getEditor(), "31.");
        fx(() -> store.dispatch(SELECTED.set(Optional.of(2))));
        assertThat(texts()).containsExactly("Bob", "1", "200", "31.01.2030", "Rome");
        fx(() -> store.dispatch(SELECTED.set(Optional.of(1))));
        assertThat(texts()).containsExactly("Ann", "9,50", "1", "31.", "Oslo");
        assertThat(store.get(edit.unfinished())).containsExactly(1);
    }

    @Test
    void aWrongFieldInAnotherTabAndFarDownIsBroughtIntoView() {
        ScrollPane scroll = call(ScrollPane::new);
        show(() -> {
            Pane tall = new Pane();
            tall.setMinHeight(2000);
            scroll.setContent(new VBox(tall, controls()));
            return new TabPane(new Tab("Other", new Pane()), new Tab("Order", scroll));
        });
        fx(() -> {
            name.clear();
            form.submit();
        });
        until(name::isFocused);
        frame();
        assertThat(call(() -> name.localToScene(0, 0).getY())).isBetween(0.0, 280.0);
    }

    @Test
    void aDialogStaysUntilItsSubmitHasSucceededAndAsksBeforeItIsCancelled() {
        show(Pane::new);
        AtomicInteger asked = new AtomicInteger();
        Dialog<ButtonType> dialog = call(Dialog::new);
        DialogPane pane = dialog.getDialogPane();
        fx(() -> {
            pane.setContent(controls());
            pane.getButtonTypes().addAll(ButtonType.OK, ButtonType.CANCEL);
            pane.lookupButton(ButtonType.OK)
                    .disableProperty()
                    .bind(form.is(OpenForm::canSubmit).not());
            form.submitOn(pane, ButtonType.OK);
            form.askBeforeClosing(pane, () -> asked.incrementAndGet() < 0);
            dialog.initOwner(stage);
            dialog.setX(0);
            dialog.setY(0);
            dialog.show();
        });
        until(() -> pane.getScene().getWindow().isFocused());
        frame();
        enter(name, "Cy");
        robot.clickOn(due.getEditor()).type(KeyCode.ESCAPE).clickOn(name);
        fx(() -> Event.fireEvent(
                pane.getScene().getWindow(),
                new WindowEvent(pane.getScene().getWindow(), WindowEvent.WINDOW_CLOSE_REQUEST)));
        assertThat(asked).hasValue(2);
        robot.type(KeyCode.ENTER);
        until(() -> sent.size() == 1);
        answer.cancel(true);
        until(() -> !store.get(edit.at(1).isSubmitting()));
        assertThat(call(dialog::isShowing)).isTrue();
        answer = CompletableFuture.completedFuture(FIRST);
        robot.type(KeyCode.ENTER);
        until(() -> !dialog.isShowing());
        assertThat(call(dialog::getResult)).isEqualTo(ButtonType.OK);
    }

    @Test
    void closingATabAsksOnlyWhileTheFormIsDirtyAndDiscardsIfAllowed() {
        AtomicInteger asked = new AtomicInteger();
        TabPane tabs = call(TabPane::new);
        show(() -> {
            Tab tab = new Tab("Order", controls());
            form.askBeforeClosing(tab, () -> asked.incrementAndGet() > 1);
            tabs.getTabs().add(tab);
            return tabs;
        });
        enter(name, "Cy");
        robot.clickOn(".tab-close-button");
        assertThat(call(() -> tabs.getTabs().size())).isEqualTo(1);
        robot.clickOn(".tab-close-button");
        until(() -> tabs.getTabs().isEmpty());
        assertThat(store.get(edit.unfinished())).isEmpty();
    }

    @Test
    void aWrongFieldThatNothingShowsIsReported() {
        show(this::controls);
        enter(name, "");
        fx(() -> scope.form(edit, 1).submit());
        until(() -> !errors.isEmpty());
        assertThat(errors.remove(0)).hasMessageContaining("'name' is wrong, but nothing in the view shows it");
    }

    @Test
    void anOpenDropDownTakesNoInputWhileNothingIsSelected() {
        ComboBox<String> box = new ComboBox<>(FXCollections.observableArrayList("Oslo", "Rome"));
        show(() -> {
            store.add(ORDERS);
            scope.form(edit, Selector.constant(Optional.<Integer>empty())).bind(box, CITY);
            return box;
        });
        robot.clickOn(box).type(KeyCode.DOWN);
        frame();
        assertThat(call(box::getValue)).isNull();
    }

    @Test
    void aBlockedSubmitSaysWhyAtTheControlOrInTheMessageOfTheForm() {
        show(this::controls);
        enter(name, "");
        fx(form::submit);
        until(() -> Window.getWindows().stream()
                .anyMatch(
                        window -> window instanceof Tooltip tip && tip.getText().equals("Enter a name")));

        Label whole = call(() -> {
            new Label("Name:").setLabelFor(name);
            Label label = new Label();
            label.textProperty().bind(form.message());
            return label;
        });
        assertThat(call(() -> whole.getText())).isEqualTo("Name: Enter a name");
        robot.write("Al");
        until(() -> whole.getText().isEmpty() && Window.getWindows().size() == 1);
    }

    @Test
    void aTabAsksWhenItsWindowCloses() {
        AtomicInteger asked = new AtomicInteger();
        show(() -> {
            Tab tab = new Tab("Order", controls());
            form.askBeforeClosing(tab, () -> asked.incrementAndGet() < 0);
            return new TabPane(tab);
        });
        enter(name, "Anna");
        fx(() -> stage.fireEvent(new WindowEvent(stage, WindowEvent.WINDOW_CLOSE_REQUEST)));

        assertThat(asked).hasValue(1);
        assertThat(call(() -> stage.isShowing())).isTrue();
    }
}
