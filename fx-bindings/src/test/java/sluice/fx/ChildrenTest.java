package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import javafx.scene.Node;
import javafx.scene.chart.BarChart;
import javafx.scene.chart.CategoryAxis;
import javafx.scene.chart.NumberAxis;
import javafx.scene.chart.PieChart;
import javafx.scene.chart.XYChart;
import javafx.scene.control.Label;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.control.TextField;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.query.Query;
import sluice.store.ActionCreator;
import sluice.store.Slice;

class ChildrenTest extends FxTest {
    static final Slice<List<Integer>> OPEN = Slice.of("open", List.of(0, 1, 2));
    static final ActionCreator<Integer> CLOSE = OPEN.action(
            "close",
            (open, id) ->
                    open.stream().filter(other -> !other.equals(id) || id == 0).toList());
    static final Slice<Optional<Integer>> CURRENT = Slice.of("current", Optional.of(1));
    static final Slice<String> NOTE = Slice.of("note", "");
    static final EntitySelector<Integer, Row> ALL = EntitySelector.of(ROWS);

    final Map<Integer, ViewScope> scopes = new HashMap<>();

    @Test
    void aPaneHasOneLastingNodeForEachKeyWhoseScopeClosesWithIt() {
        VBox box = call(VBox::new);
        List<Integer> made = new ArrayList<>();
        fx(() -> {
            scope.bindChildren(box, ROWS, Row::id, (child, row) -> {
                made.add(row.getValue().id());
                scopes.put(row.getValue().id(), child);
                Label label = new Label();
                label.textProperty().bind(row.map(Row::text));
                return label;
            });
            Random random = new Random(1);
            for (int step = 0; step < 400; step++) {
                Entities<Integer, Row> before = store.get(ROWS);
                Entities<Integer, Row> rows = before;
                for (int edits = step % 50 == 0 ? 200 : 1 + random.nextInt(3); edits > 0; edits--) {
                    int id = random.nextInt(100);
                    rows = random.nextInt(3) == 0
                            ? rows.remove(id)
                            : rows.put(new Row(id, "step " + step + " of " + id))
                                    .move(id, random.nextInt(rows.size() + 1) / 2);
                }
                made.clear();
                store.dispatch(ROWS.set(rows));
                assertThat(box.getChildren())
                        .extracting(node -> ((Label) node).getText())
                        .isEqualTo(rows.stream().map(Row::text).toList());
                assertThat(made).noneMatch(before::containsKey);
            }
            int id = store.get(ROWS).keyAt(0);
            store.dispatch(EDIT.with(rows -> rows.remove(id)));
            assertThatThrownBy(() -> scopes.get(id).select(COUNT)).hasMessageContaining("closed");
            scope.close();
            assertThatThrownBy(() -> scopes.get(store.get(ROWS).keyAt(0)).select(COUNT))
                    .hasMessageContaining("closed");
        });
    }

    @Test
    void typingInACardGoesOnWhenItMovesAndIsCommittedWhenItGoes() {
        edit(rows -> rows(3));
        show(() -> {
            store.add(NOTE);
            VBox box = new VBox();
            scope.bindChildren(box, ROWS, Row::id, (child, row) -> {
                TextField field = new TextField();
                field.setId("card" + row.getValue().id());
                child.bind(field, NOTE, NOTE::set, Commit.onEnterOrFocusLoss());
                return field;
            });
            return box;
        });
        robot.clickOn("#card2").write("a");
        edit(rows -> rows.move(2, 0));
        frame();
        robot.write("b");
        assertThat(store.get(NOTE)).isEmpty();
        edit(rows -> rows.remove(2));
        assertThat(store.get(NOTE)).isEqualTo("ab");
    }

    @Test
    void childrenSuspendWithTheirViewAndOneThatThrowsStopsNoOther() {
        edit(rows -> rows(3));
        View view = call(() -> View.of(store, outer -> {
            VBox box = new VBox();
            outer.bindChildren(box, ROWS, Row::id, (child, row) -> {
                Label label = new Label();
                label.textProperty()
                        .bind(child.select(COUNT.map(
                                count -> count + "/" + 2 / row.getValue().id())));
                return label;
            });
            return box;
        }));
        show(view::root);
        assertThat(errors.remove(0)).hasMessageContaining("key 0");
        Label last = call(() -> (Label) view.root().getChildrenUnmodifiable().get(2));
        fx(() -> {
            stage.hide();
            store.dispatch(ADD.with(5));
            assertThat(last.getText()).isEqualTo("0/1");
            stage.show();
            assertThat(last.getText()).isEqualTo("5/1");
        });
    }

    private Node closeButtonOf(TabPane pane) {
        return call(() -> pane.lookup(".tab:selected").lookup(".tab-close-button"));
    }

    @Test
    void tabsAreSelectedAndClosedThroughTheState() {
        edit(rows -> rows(4));
        TabPane pane = call(TabPane::new);
        show(() -> {
            store.add(OPEN, CURRENT);
            pane.setStyle("-fx-open-tab-animation: none; -fx-close-tab-animation: none");
            scope.bindTabs(
                            pane,
                            OPEN,
                            id -> View.of(store, own -> {
                                scopes.put(id, own);
                                return new Label("page " + id);
                            }))
                    .bindSelection(CURRENT, CURRENT::set)
                    .bindClosing(CLOSE::with)
                    .bindTitles(
                            id -> ALL.byKey(id).map(row -> row.map(Row::text).orElse("")));
            return pane;
        });
        assertThat(call(() -> pane.getSelectionModel().getSelectedIndex())).isEqualTo(1);
        robot.clickOn("row 2");
        until(() -> store.get(CURRENT).equals(Optional.of(2)));
        fx(() -> store.dispatch(OPEN.set(List.of(2, 3, 0, 1))));
        edit(rows -> rows.put(new Row(0, "first")));
        frame();
        fx(() -> assertThat(pane.getTabs())
                .extracting(Tab::getText)
                .containsExactly("row 2", "row 3", "first", "row 1"));
        assertThat(store.get(CURRENT)).contains(2);
        robot.clickOn(closeButtonOf(pane));
        until(() ->
                store.get(OPEN).equals(List.of(3, 0, 1)) && store.get(CURRENT).equals(Optional.of(3)));
        fx(() -> assertThatThrownBy(() -> scopes.get(2).select(COUNT)).hasMessageContaining("closed"));
        robot.clickOn("first");
        frame();
        robot.clickOn(closeButtonOf(pane));
        frame();
        assertThat(call(() -> pane.getTabs().size())).isEqualTo(3);
    }

    @Test
    void anUnselectedTabPausesItsWorkButNotItsOtherBindings() {
        Set<Integer> working = ConcurrentHashMap.newKeySet();
        TabPane pane = call(TabPane::new);
        show(() -> {
            store.add(OPEN, CURRENT);
            pane.setStyle("-fx-open-tab-animation: none");
            scope.bindTabs(
                            pane,
                            OPEN,
                            id -> View.of(store, own -> {
                                Label label = new Label();
                                label.textProperty().bind(own.select(COUNT.map(String::valueOf)));
                                label.accessibleHelpProperty()
                                        .bind(own.select(
                                                COUNT.map(String::valueOf).whileObserved(unused -> {
                                                    working.add(id);
                                                    return () -> working.remove(id);
                                                })));
                                return label;
                            }))
                    .bindSelection(CURRENT, CURRENT::set)
                    .bindTitles(id -> COUNT.map(count -> "tab " + id))
                    .pauseUnselected();
            return pane;
        });
        assertThat(working).containsExactly(1);
        fx(() -> store.dispatch(ADD.with(4)));
        Label first = call(() -> (Label) pane.getTabs().get(0).getContent());
        fx(() -> assertThat(List.of(first.getText(), first.getAccessibleHelp())).containsExactly("4", "0"));
        robot.clickOn("tab 0");
        until(() -> working.equals(Set.of(0)) && first.getAccessibleHelp().equals("4"));
    }

    @Test
    void aPausedTabNeitherPollsNorLoadsUntilItIsSelected() {
        List<String> calls = new CopyOnWriteArrayList<>();
        AsyncAction<Integer, Boolean> poll = AsyncAction.of("poll", (id, context) -> calls.add("poll " + id));
        Query<Integer, Boolean> query = Query.of("query", (id, context) -> calls.add("load " + id));
        show(() -> {
            store.add(OPEN, CURRENT);
            store.dispatch(OPEN.set(List.of()));
            TabPane pane = new TabPane();
            scope.bindTabs(
                            pane,
                            OPEN,
                            id -> View.of(store, own -> {
                                own.poll(poll.with(id), Duration.ofSeconds(1));
                                own.query(query, id);
                                return new Label();
                            }))
                    .bindSelection(CURRENT, CURRENT::set)
                    .pauseUnselected();
            store.dispatch(OPEN.set(List.of(0, 1)));
            return pane;
        });
        until(() -> calls.containsAll(List.of("poll 1", "load 1")) && !store.get(poll.isPending()));
        assertThat(calls).doesNotContain("load 0");
        calls.clear();
        clock.advance(Duration.ofSeconds(1));
        until(() -> !calls.isEmpty() && !store.get(poll.isPending()));
        assertThat(calls).containsExactly("poll 1");
        fx(() -> store.dispatch(CURRENT.set(Optional.of(0))));
        until(() -> calls.containsAll(List.of("poll 0", "load 0")));
    }

    @Test
    void chartsFollowTheCountsOfGroupsInPlace() {
        EntitySelector<String, Map.Entry<String, Integer>> counts =
                ALL.groupedBy(Row::text).counts();
        edit(rows -> rows.putAll(List.of(new Row(1, "a"), new Row(2, "b"), new Row(3, "b"))));
        PieChart pie = call(PieChart::new);
        XYChart.Series<String, Number> series = new XYChart.Series<>();
        show(() -> {
            BarChart<String, Number> bars = new BarChart<>(new CategoryAxis(), new NumberAxis());
            bars.getData().add(series);
            scope.bindData(pie, counts, Map.Entry::getKey, Map.Entry::getKey, Map.Entry::getValue);
            scope.bindData(series, counts, Map.Entry::getKey, Map.Entry::getKey, Map.Entry::getValue);
            return new HBox(pie, bars);
        });
        PieChart.Data slice = call(() -> pie.getData().get(1));
        edit(rows -> rows.put(new Row(4, "b")).put(new Row(1, "c")));
        frame();
        fx(() -> {
            assertThat(pie.getData())
                    .extracting(data -> data.getName() + data.getPieValue())
                    .containsExactly("c1.0", "b3.0");
            assertThat(pie.getData().get(1)).isSameAs(slice);
            assertThat(series.getData())
                    .extracting(data -> data.getXValue() + data.getYValue().intValue())
                    .containsExactly("c1", "b3");
        });
        edit(rows -> rows.putAll(IntStream.range(10, 80)
                .mapToObj(id -> new Row(id, "group " + id))
                .toList()));
        frame();
        assertThat(call(() -> List.of(
                        pie.lookupAll(".chart-pie").size(),
                        series.getChart().lookupAll(".chart-bar").size())))
                .allMatch(nodes -> nodes >= 72);
        edit(rows -> rows.removeIf(row -> row.id() > 1));
        frame();
        assertThat(call(() -> series.getData().get(0).getNode().getScene())).isNotNull();
    }
}
