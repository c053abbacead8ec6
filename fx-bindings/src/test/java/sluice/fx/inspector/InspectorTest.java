package sluice.fx.inspector;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Objects;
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
import sluice.async.AsyncState;
import sluice.async.Retry;
import sluice.fx.FxTest;
import sluice.query.Query;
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
}
