package sluice.fx.inspector;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import javafx.beans.value.ObservableValue;
import javafx.css.PseudoClass;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.Slider;
import javafx.scene.control.TableView;
import javafx.scene.control.TreeCell;
import javafx.scene.control.TreeView;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.AsyncState;
import sluice.async.None;
import sluice.async.Outbox;
import sluice.async.Retry;
import sluice.async.Session;
import sluice.form.Field;
import sluice.form.Form;
import sluice.fx.FxTest;
import sluice.live.Feed;
import sluice.query.Query;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.store.Slice;

class InspectorTest extends FxTest {
    final Label bound = new Label();

    @BeforeEach
    void open() {
        fx(() -> {
            bound.textProperty().bind(scope.select(COUNT).map(String::valueOf));
            stage = Inspector.open(store);
            stage.setX(0);
            stage.setY(0);
        });
        frame();
    }

    private Node find(String id) {
        return stage.getScene().lookup(id);
    }

    private List<String> column(String table, int index) {
        return column((TableView<?>) find(table), index);
    }

    private static <T> List<String> column(TableView<T> view, int index) {
        return view.getItems().stream()
                .map(row -> String.valueOf(view.getColumns().get(index).getCellData(row)))
                .toList();
    }

    private List<String> changedRows() {
        return find("#state").lookupAll(".tree-cell").stream()
                .filter(cell ->
                        cell.isVisible() && cell.getPseudoClassStates().contains(PseudoClass.getPseudoClass("changed")))
                .map(cell -> ((TreeCell<?>) cell).getText())
                .filter(Objects::nonNull)
                .toList();
    }

    private void expand(int row) {
        fx(() -> ((TreeView<?>) find("#state")).getTreeItem(row).setExpanded(true));
        frame();
    }

    @Test
    void actionsAreFilteredAndTheTreeShowsWhatOneChangedAmongAHundredThousand() {
        edit(rows -> rows(100_000));
        edit(rows -> rows.put(new Row(77_777, "edited")).remove(5));
        fx(() -> store.dispatch(ADD.with(1)));
        until(() -> column("#actions", 1).equals(List.of("count/add", "rows/edit", "rows/edit")));
        robot.clickOn("#filter").write("ROWS");
        until(() -> column("#actions", 1).size() == 2);
        assertThat(call(() -> column("#actions", 2))).allMatch(took -> took.matches("[\\d.]+ m?s"));
        expand(2);
        expand(3);
        assertThat(call(() -> changedRows()))
                .contains(
                        "rows: 99,999 entities",
                        "changed: 2 of 99999",
                        "5: removed, was Row(id=5, text=\"row 5\")",
                        "77777: Row(id=77777, text=\"edited\")")
                .doesNotContain("count: 0");
        assertThat(call(() -> ((TreeView<?>) find("#state")).getExpandedItemCount()))
                .isLessThan(20);
    }

    @Test
    void theSliderMovesBoundViewsAndClosingReturnsToThePresent() {
        fx(() -> IntStream.range(0, 3).forEach(i -> store.dispatch(ADD.with(1))));
        Slider slider = (Slider) find("#travel");
        until(() -> slider.getMax() == 3);
        fx(() -> {
            slider.setValue(0);
            store.dispatch(ADD.with(1));
            assertThat(bound.getText()).isEqualTo("1");
        });
        robot.clickOn("Return to present");
        until(() -> bound.getText().equals("4"));
        fx(() -> {
            slider.setValue(1);
            assertThat(bound.getText()).isEqualTo("2");
            stage.close();
            assertThat(bound.getText()).isEqualTo("4");
        });
    }

    @Test
    void runsShowTheirRetriesAndQueriesTheirAgeAndObservers() {
        Query<String, Integer> flaky = Query.<String, Integer>of(
                        "flaky", (text, context) -> 1 / (context.attempt() - 1))
                .retry(Retry.times(1).jitter(0));
        ObservableValue<AsyncState<Integer>> state = call(() -> scope.query(flaky, "key"));
        until(() -> state.getValue().status() == AsyncState.Status.RETRYING);
        clock.advance(ofSeconds(1));
        until(() -> state.getValue().data().isPresent());
        clock.advance(ofSeconds(12));
        robot.clickOn("Runs");
        until(() ->
                "flaky/load fulfilled, 1.0 s, attempt 2".equals(find("#runs").getAccessibleText()));
        robot.clickOn("Queries");
        until(() -> IntStream.range(0, 5)
                .mapToObj(i -> column("#queries", i))
                .toList()
                .toString()
                .equals("[[flaky], [\"key\"], [fulfilled, stale], [12.0 s], [1]]"));
        clock.advance(ofSeconds(3));
        until(() -> robot.from(find("#queries")).lookup("15.0 s").tryQuery().isPresent());
    }

    @Test
    void aFloodOfActionsLeavesABoundedListThatEndsAtTheLast() {
        IntStream.range(0, 200_000).forEach(i -> store.dispatch(ADD.with(1)));
        until(() -> column("#actions", 0).indexOf("200000") == 0);
        assertThat(call(() -> column("#actions", 0))).hasSize(1000);
        until(() -> changedRows().contains("count: 199999 → 200000"));
    }

    @Test
    void aSecretSliceIsHiddenAndTheSelectedRowStaysSelected() {
        Slice<String> password = Slice.of("password", "");
        fx(() -> {
            store.add(password);
            store.dispatch(password.set("example-value"));
        });
        until(() -> column("#actions", 1).size() == 1);
        TreeView<?> tree = call(() -> (TreeView<?>) find("#state"));
        frame();
        expand(0);
        assertThat(call(() -> tree.lookupAll(".tree-cell").stream()
                        .map(cell -> ((TreeCell<?>) cell).getText() + "")
                        .toList()))
                .anyMatch(text -> text.startsWith("password"))
                .noneMatch(text -> text.contains("example-value"));
        fx(() -> {
            tree.getSelectionModel().select(1);
            store.dispatch(ADD.with(1));
        });
        until(() -> column("#actions", 1).size() == 2);
        assertThat(call(() ->
                        tree.getSelectionModel().getSelectedItem().getValue().toString()))
                .contains("name=count");
    }

    static final Selector<Long> SLOW =
            ROWS.map(rows -> rows.stream().map(Row::text).sorted().distinct().count());

    private List<String> topRows() {
        return ((TreeView<?>) find("#state"))
                .lookupAll(".tree-cell").stream()
                        .filter(Node::isVisible)
                        .map(cell -> ((TreeCell<?>) cell).getText())
                        .filter(Objects::nonNull)
                        .toList();
    }

    @Test
    void theApplicationsStateAndActionsComeFirstAndTheInsidesOnRequest() {
        Query<None, List<Integer>> numbers = Query.of("numbers", context -> List.of(1, 2));
        fx(() -> scope.query(numbers, None.NONE));
        until(() -> store.get(numbers.data(None.NONE)).isPresent());
        fx(() -> store.dispatch(numbers.setData(None.NONE, List.of(1, 2, 3))));
        until(() -> column("#actions", 1)
                .equals(List.of("numbers/setData", "numbers/load/fulfilled", "numbers/load/pending")));
        expand(3);
        assertThat(call(this::topRows))
                .contains("Queries: 1", "numbers: fulfilled, data 3 items")
                .noneMatch(row -> row.matches(".*(Async actions|query/).*"));
        robot.clickOn("#insides");
        until(() -> column("#actions", 1).contains("query/numbers/put")
                && topRows().stream().anyMatch(row -> row.startsWith("Sluice's own")));
    }

    @Test
    void aQueryIsInvalidatedAndReloadedFromItsRow() {
        AtomicInteger loads = new AtomicInteger();
        Query<String, Integer> counted = Query.of(
                        "counted", (String key, AsyncContext context) -> loads.incrementAndGet())
                .staleAfter(ofSeconds(60));
        store.run(counted.fetch("a")).join();
        robot.clickOn("Queries");
        until(() -> column("#queries", 2).equals(List.of("fulfilled, fresh")));
        fx(() -> ((TableView<?>) find("#queries")).getSelectionModel().select(0));
        robot.clickOn("Invalidate");
        until(() -> column("#queries", 2).equals(List.of("fulfilled, stale")));
        robot.clickOn("Reload");
        until(() -> column("#queries", 6).equals(List.of("2")));
    }

    @Test
    void feedsWritesAndDraftsAreListedWithoutSecrets() {
        Field<Row, String> text = Field.of("text", Row::text);
        Field<Row, Integer> pin = Field.of("pin", Row::id).secret();
        Form<None, Row> form = Form.ofNew("new", new Row(0, ""), List.of(text, pin), (blank, draft) -> blank);
        AsyncAction<String, None> send = AsyncAction.<String, None>of("send", (line, context) -> {
                    throw new IOException("down");
                })
                .durable();
        fx(() -> {
            store.add(Outbox.backedBy(
                    new Outbox.Journal() {
                        @Override
                        public void save(Outbox.Write<?> write) {}

                        @Override
                        public void remove(String id) {}
                    },
                    List.of()));
            scope.listen(Feed.of("news", Feed.publisher((Integer room) -> new SubmissionPublisher<String>())), 7);
            scope.dispatch(Action.batch(
                    send.with("hello"),
                    form.at(None.NONE).set(text, "typed"),
                    form.at(None.NONE).set(pin, 1234)));
        });
        robot.clickOn("Feeds");
        until(() -> column("#feeds", 2).equals(List.of("open")));
        robot.clickOn("Forms");
        until(() -> column("#forms", 2).equals(List.of("text: \"typed\", pin: \"***\"")));
        robot.clickOn("Outbox");
        until(() -> column("#outbox", 3).equals(List.of("down")));
        fx(() -> ((TableView<?>) find("#outbox")).getSelectionModel().select(0));
        robot.clickOn("Discard");
        until(() -> store.get(Outbox.waiting()) == 0);
    }

    @Test
    void aCostlySelectorIsNamedByItsConstant() {
        fx(() -> store.subscribe(SLOW, count -> {}));
        edit(rows -> rows(1000));
        robot.clickOn("Selectors");
        until(() -> column("#selectors", 0).contains("InspectorTest.SLOW"));
    }

    @Test
    void whatBelongsToASecretNameIsHiddenInTheListsToo() {
        Query<String, String> token = Query.of("apiToken", (String scope, AsyncContext context) -> "example-value");
        store.run(token.fetch("example-scope")).join();
        robot.clickOn("Queries");
        until(() -> column("#queries", 1).equals(List.of("***"))
                && column("#queries", 6).equals(List.of("***")));
    }

    @Test
    void aStoreHasOneInspectorWhichClosesWithIt() {
        fx(() -> {
            assertThat(Inspector.open(store)).isSameAs(stage);
            store.close();
            assertThat(stage.isShowing()).isFalse();
        });
    }

    @Test
    void aSignOutEmptiesItEvenWhileAnActionIsSelected() {
        AsyncAction<String, String> search = AsyncAction.of("search", (String text, AsyncContext context) -> text);
        fx(() -> store.dispatch(Action.batch(Session.begin("ann"), search.with("divorce"))));
        until(() -> column("#actions", 1).contains("search/pending"));
        fx(() -> ((TableView<?>) find("#actions")).getSelectionModel().select(0));

        fx(() -> store.dispatch(Session.end()));

        assertThat(column("#actions", 1)).doesNotContain("search/pending");
        assertThat(find("#runs").getAccessibleText()).isEmpty();
    }
}
