package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.geometry.Rectangle2D;
import javafx.scene.Scene;
import javafx.scene.control.SplitPane;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.TreeTableColumn;
import javafx.scene.control.TreeTableView;
import javafx.scene.layout.Pane;
import javafx.scene.layout.StackPane;
import javafx.stage.Screen;
import javafx.stage.Stage;
import javafx.stage.Window;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sluice.async.Session;
import sluice.fx.control.Columns;
import sluice.navigation.Navigation;
import sluice.persist.Persistence;
import sluice.query.Pages;
import sluice.store.Action;
import sluice.store.Reset;
import sluice.store.Selector;
import sluice.store.Slice;

class LayoutTest extends FxTest {
    @TempDir
    Path folder;

    TableView<Row> table;

    /** Ends the application, and starts it again. */
    @BeforeEach
    void launch() {
        fx(() -> {
            store.close();
            List.copyOf(Window.getWindows()).forEach(Window::hide);
            store = FxStore.builder()
                    .scheduler(clock)
                    .add(ROWS, Persistence.builder(folder).layout().build())
                    .onError(errors::add)
                    .build();
            scope = ViewScope.of(store);
            store.dispatch(ROWS.set(rows(5)));
        });
    }

    private void pause(int seconds) {
        frame();
        clock.advance(Duration.ofSeconds(seconds));
        frame();
    }

    private Rectangle2D openWindow() {
        return call(() -> {
            stage = new Stage();
            stage.setScene(new Scene(new Pane(), 200, 100));
            scope.remember(stage, "main");
            Rectangle2D given = Double.isNaN(stage.getWidth())
                    ? Rectangle2D.EMPTY
                    : new Rectangle2D(stage.getX(), stage.getY(), stage.getWidth(), stage.getHeight());
            stage.show();
            return given;
        });
    }

    private void save(String windows, String tables) throws IOException {
        fx(store::close);
        Files.writeString(
                folder.resolve("slice.sluice%2Flayout.json"),
                "{\"format\":2,\"version\":1,\"data\":{\"windows\":{%s},\"tables\":{%s},\"splits\":{},\"tabs\":{}}}"
                        .formatted(windows, tables));
        launch();
    }

    @Test
    void aWindowComesBackAsItWasEvenAfterASignOutAndAReset() {
        fx(() -> {
            store.dispatch(Session.begin("ann"));
            Stage unshown = new Stage();
            scope.remember(unshown, "main");
            unshown.setX(70);
            unshown.setY(80);
            unshown.setWidth(500);
            unshown.setHeight(350);
        });
        clock.advance(Duration.ofSeconds(1));
        fx(() -> store.dispatch(Action.batch(Session.end(), new Reset(), Session.begin("bob"))));
        launch();
        assertThat(openWindow()).isEqualTo(new Rectangle2D(70, 80, 500, 350));
    }

    @Test
    void aMaximisedWindowKeepsTheBoundsThatItHadBefore() {
        for (int launches = 0; launches < 2; launches++) {
            fx(() -> {
                stage = new Stage();
                scope.remember(stage, "main");
                if (!stage.isMaximized()) {
                    stage.setX(80);
                    stage.setY(90);
                    stage.setWidth(500);
                    stage.setHeight(350);
                }
            });
            clock.advance(Duration.ofSeconds(1));
            fx(() -> {
                stage.setWidth(1280); // As a window manager does, before it says why.
                stage.setMaximized(true);
            });
            launch();
        }
        fx(() -> {
            stage = new Stage();
            scope.remember(stage, "main");
            assertThat(List.of(stage.isMaximized(), stage.getX(), stage.getWidth()))
                    .containsExactly(true, 80.0, 500.0);
        });
    }

    @ParameterizedTest
    @CsvSource({"5000,40,300,200", "-4000,-900,300,200", "10,10,9000,9000", "100,-50,300,200"})
    void aWindowNeverComesBackOffScreen(int x, int y, int width, int height) throws IOException {
        save(
                "\"main\":{\"x\":%d,\"y\":%d,\"width\":%d,\"height\":%d,\"maximized\":false}"
                        .formatted(x, y, width, height),
                "");
        Rectangle2D bounds = openWindow();
        assertThat(bounds.getWidth()).isGreaterThanOrEqualTo(300);
        assertThat(call(() -> Screen.getPrimary().getVisualBounds().contains(bounds)))
                .isTrue();
    }

    private void showTable(String... titles) {
        show(() -> {
            table = new TableView<>();
            Stream.of(titles).forEach(title -> table.getColumns().add(Columns.of(title, Row::id)));
            scope.remember(table, "rows");
            scope.bindItems(table, ROWS, Row::id);
            return table;
        });
    }

    private List<String> columns() {
        frame();
        return call(() -> table.getColumns().stream()
                .map(column -> column.getText()
                        + (column.isVisible() ? "" : " hidden")
                        + (column.getWidth() > 120 ? " " + column.getWidth() : ""))
                .toList());
    }

    @Test
    void columnsOutlastReleasesThatAddAndRemoveSome() {
        showTable("A", "B", "C", "D");
        fx(() -> {
            List<TableColumn<Row, ?>> all = List.copyOf(table.getColumns());
            table.getColumns().setAll(List.of(all.get(2), all.get(0), all.get(3), all.get(1)));
            all.get(1).setVisible(false);
            table.resizeColumn(all.get(3), 150 - all.get(3).getWidth());
            table.resizeColumn(all.get(2), 130 - all.get(2).getWidth());
            all.get(0).setSortType(TableColumn.SortType.DESCENDING);
            table.getSortOrder().add(all.get(0));
        });
        launch();
        showTable("A", "New", "B", "C");
        assertThat(columns()).containsExactly("C 130.0", "A", "New", "B hidden");
        assertThat(call(() -> table.getItems().get(0).id())).isEqualTo(4);

        pause(1);
        fx(() -> table.getColumns().add(Columns.of("D", Row::id)));
        assertThat(columns()).containsExactly("C 130.0", "A", "D 150.0", "New", "B hidden");
    }

    @Test
    void theSampleOpensAndASortInTheStateHasTheLastWord() throws IOException {
        fx(store::close);
        try (InputStream sample = getClass().getResourceAsStream("/samples/layout-format-2.json")) {
            Files.copy(sample, folder.resolve("slice.sluice%2Flayout.json"), StandardCopyOption.REPLACE_EXISTING);
        }
        launch();
        assertThat(openWindow()).isEqualTo(new Rectangle2D(70, 80, 500, 350));
        Slice<List<Pages.Sort>> sort = Slice.ofList("sort", Pages.Sort.class);
        show(() -> {
            store.add(sort);
            table = new TableView<>();
            Stream.of("A", "B").forEach(id -> {
                table.getColumns().add(Columns.of(id, Row::id));
                table.getColumns().get(table.getColumns().size() - 1).setId(id);
            });
            scope.bindItems(table, ROWS, Row::id).bindSort(sort, sort::set);
            scope.remember(table, "rows");
            SplitPane split = new SplitPane(table, new TabPane(new Tab("one"), new Tab("two")));
            scope.remember(split, "main");
            scope.remember((TabPane) split.getItems().get(1), "tabs");
            assertThat(split.getDividerPositions()).containsExactly(0.75);
            assertThat(((TabPane) split.getItems().get(1)).getTabs())
                    .extracting(Tab::getText)
                    .containsExactly("two", "one");
            return split;
        });
        assertThat(columns()).containsExactly("B 140.0", "A");
        assertThat(store.get(sort)).isEmpty();
    }

    @Test
    void nestedColumnsAndTwinsOfATreeTableAreToldApart() {
        Supplier<TreeTableView<Row>> make = () -> {
            TreeTableView<Row> tree = new TreeTableView<>();
            TreeTableColumn<Row, ?> group = new TreeTableColumn<>("Group");
            group.getColumns()
                    .addAll(List.of(new TreeTableColumn<Row, String>(""), new TreeTableColumn<Row, String>("")));
            tree.getColumns().addAll(List.of(new TreeTableColumn<Row, String>(""), group));
            scope.remember(tree, "tree");
            return tree;
        };
        fx(() -> make.get().getColumns().get(1).getColumns().get(1).setVisible(false));
        launch();
        fx(() -> {
            TreeTableView<Row> tree = make.get();
            assertThat(tree.getVisibleLeafColumns())
                    .containsExactly(
                            tree.getColumns().get(0),
                            tree.getColumns().get(1).getColumns().get(0));
        });
    }

    @Test
    void aDraggedDividerComesBackThoughTheWindowGetsItsSizeLate() {
        Supplier<SplitPane> make = () -> {
            Pane side = new Pane();
            SplitPane.setResizableWithParent(side, false);
            SplitPane split = new SplitPane(side, new Pane());
            scope.remember(split, "main");
            return split;
        };
        show(make);
        robot.drag(".split-pane-divider").dropBy(-100, 0);
        launch();
        SplitPane split = call(make);
        show(() -> split);
        fx(() -> stage.setWidth(800));
        until(() -> split.getWidth() > 700);
        frame();
        frame();
        assertThat(call(split::getDividerPositions)[0]).isCloseTo(0.25, within(0.02));
    }

    @Test
    void draggedTabsComeBackInTheirOrderAlsoIfTheyOpenLater() {
        Function<String, TabPane> open = first -> {
            TabPane tabs = new TabPane();
            tabs.setTabDragPolicy(TabPane.TabDragPolicy.REORDER);
            scope.remember(tabs, "open");
            scope.bindTabs(
                            tabs,
                            ROWS.map(rows -> rows.asList().stream().map(Row::id).toList()),
                            id -> View.of(store, own -> new Pane()))
                    .bindTitles(id -> Selector.constant(first + id));
            return tabs;
        };
        TabPane before = call(() -> open.apply("tab "));
        show(() -> before);
        robot.drag("tab 0");
        IntStream.range(0, 10).forEach(step -> robot.moveBy(5, 0));
        robot.drop();
        until(() -> before.getTabs().get(0).getText().equals("tab 1"));
        launch();
        TabPane after = call(() -> open.apply("renamed "));
        show(() -> after);
        assertThat(call(() ->
                        after.getTabs().stream().map(Tab::getText).limit(3).toList()))
                .containsExactly("renamed 1", "renamed 0", "renamed 2");
    }

    @Test
    void aViewThatComesBackTakesWhatAnotherHasChangedMeanwhile() {
        Navigation<Integer> pages = Navigation.of("pages", Integer.class, 1);
        List<TableView<Row>> tables = new ArrayList<>();
        show(() -> {
            StackPane pane = new StackPane();
            scope.bindRoutes(
                    pane,
                    pages,
                    page -> View.of(store, own -> {
                        table = new TableView<>();
                        Stream.of("A", "B").forEach(title -> table.getColumns().add(Columns.of(title, Row::id)));
                        own.remember(table, "rows");
                        tables.add(table);
                        return table;
                    }));
            return pane;
        });
        fx(() -> store.dispatch(pages.go(2)));
        frame();
        fx(() -> {
            table.getColumns().get(0).setVisible(false);
            table.getColumns().get(1).setPrefWidth(200);
            store.dispatch(pages.back());
            table = tables.get(0);
        });
        assertThat(columns()).containsExactly("A hidden", "B 200.0");
    }
}
