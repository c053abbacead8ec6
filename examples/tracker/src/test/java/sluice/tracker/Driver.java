package sluice.tracker;

import static java.util.concurrent.TimeUnit.SECONDS;
import static sluice.async.None.NONE;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeoutException;
import javafx.scene.Node;
import javafx.scene.chart.BarChart;
import javafx.scene.control.DialogPane;
import javafx.scene.control.Labeled;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TableView;
import javafx.scene.input.KeyCode;
import javafx.scene.layout.Pane;
import javafx.stage.Stage;
import javafx.stage.Window;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.testfx.api.FxRobot;
import org.testfx.api.FxToolkit;
import org.testfx.util.WaitForAsyncUtils;
import sluice.tracker.model.Issue;
import sluice.tracker.model.Tables;
import sluice.tracker.view.FileDialogs;

/** Clicks and types through the real views, against Spring Boot on SQLite. */
abstract class Driver {
    final FxRobot robot = new FxRobot();

    @TempDir
    Path data;

    Windows windows;
    Windows.Client client;

    void launch() throws Exception {
        FxToolkit.registerPrimaryStage();
        windows = new Windows(data, FileDialogs.OF_STORE.replacedBy(new FileDialogs() {
            @Override
            public Optional<File> toOpen(Window owner) {
                return Optional.of(data.resolve("report.txt").toFile());
            }

            @Override
            public Optional<File> toSave(Window owner, String name) {
                return Optional.of(data.resolve("copy of " + name).toFile());
            }
        }));
        turnTo("First window");
    }

    void turnTo(String name) throws Exception {
        robot.interact(() -> {
            client = windows.show(name);
            client.stage().requestFocus();
        });
        robot.targetWindow(client.stage());
        until(() -> client.stage().isFocused() && !table().getItems().isEmpty());
    }

    /** A dialog with a draft would ask before it closes. */
    @AfterEach
    void quitWithoutQuestions() {
        robot.interact(() -> Window.getWindows().stream()
                .filter(window -> window.getScene() != null && window.getScene().getRoot() instanceof DialogPane)
                .forEach(dialog -> dialog.getScene().setRoot(new Pane())));
        quit();
    }

    void quit() {
        robot.interact(() -> {
            windows.close();
            List.copyOf(Window.getWindows()).forEach(Window::hide);
        });
    }

    void until(Callable<Boolean> condition) throws TimeoutException {
        WaitForAsyncUtils.waitFor(
                Long.getLong("patience", 120),
                SECONDS,
                () -> WaitForAsyncUtils.asyncFx(condition).get());
        WaitForAsyncUtils.waitForFxEvents();
    }

    static boolean isShowing(Node node) {
        return node == null || (node.isVisible() && isShowing(node.getParent()));
    }

    Node untilText(String start) throws TimeoutException {
        Node[] found = new Node[1];
        until(() -> {
            found[0] = robot.from(robot.targetWindow().getScene().getRoot())
                    .lookup((Node node) -> node instanceof Labeled label
                            && isShowing(label)
                            && label.getText() != null
                            && label.getText().startsWith(start))
                    .tryQuery()
                    .orElse(null);
            return found[0] != null;
        });
        return found[0];
    }

    void click(String text) throws TimeoutException {
        robot.clickOn(reveal(untilText(text)));
    }

    TableView<Issue> table() {
        return robot.from(client.stage().getScene().getRoot()).lookup("#table").queryTableView();
    }

    Node field(String name) {
        return robot.from(robot.targetWindow().getScene().getRoot())
                .lookup((Node node) -> name.equals(node.getAccessibleText()) && isShowing(node))
                .query();
    }

    void enter(String name, String text) {
        reveal(field(name));
        robot.clickOn(field(name)).push(KeyCode.SHORTCUT, KeyCode.A).write(text, 2);
    }

    void intoDialog() throws TimeoutException {
        until(() -> Window.getWindows().stream().anyMatch(window -> window.isFocused() && window != client.stage()));
        robot.targetWindow("New issue");
    }

    void create() throws TimeoutException {
        click("Create");
        robot.targetWindow(client.stage());
        until(client.stage()::isFocused);
    }

    void createIssue(String title) throws TimeoutException {
        click("_New issue");
        intoDialog();
        enter("Title", title);
        robot.clickOn(field("Project"))
                .clickOn(robot.lookup(".menu-item").lookup("Website").queryAs(Node.class));
        robot.targetWindow("New issue");
        create();
    }

    void goOffline() throws TimeoutException {
        untilText("Live");
        windows.backEnd.close();
        untilText("Offline");
    }

    void goOnline() throws TimeoutException {
        windows.backEnd.start();
        client.store().dispatch(Tables.PUSHES.reconnect(NONE));
        untilText("Live");
    }

    void createOfflineWhatWillBeRefused() throws Exception {
        launch();
        createIssue("Twin");
        untilText("Issue #356");
        goOffline();
        createIssue("Twin");
        untilText("New issue");
    }

    int chartTotal() {
        BarChart<?, ?> chart = (BarChart<?, ?>) client.stage().getScene().lookup("#chart");
        return chart.getData().get(0).getData().stream()
                .mapToInt(bar -> (Integer) bar.getXValue())
                .sum();
    }

    /** Scrolls a node into view, as a user would. */
    Node reveal(Node node) {
        robot.interact(() -> {
            node.getScene().getRoot().applyCss();
            node.getScene().getRoot().layout();
            for (Node outer = node; outer != null; outer = outer.getParent()) {
                if (outer instanceof ScrollPane pane) {
                    double top = pane.getContent()
                            .sceneToLocal(node.localToScene(0, 0))
                            .getY();
                    double hidden = pane.getContent().getLayoutBounds().getHeight()
                            - pane.getViewportBounds().getHeight();
                    pane.setVvalue(hidden > 0 ? Math.max(0, Math.min(1, (top - 100) / hidden)) : 0);
                    pane.layout();
                }
            }
        });
        return node;
    }

    void open(String text) throws TimeoutException {
        robot.doubleClickOn(untilText(text));
        until(() -> client.stage().getScene().lookup("#title.text-field") != null);
    }

    void agreeTo(String verb) throws TimeoutException {
        until(() -> Window.getWindows().stream()
                .anyMatch(window ->
                        window.isFocused() && window instanceof Stage stage && verb.equals(stage.getTitle())));
        robot.targetWindow(verb);
        robot.clickOn(robot.from(robot.targetWindow().getScene().getRoot())
                .lookup(".button")
                .lookup(verb)
                .queryAs(Node.class));
        robot.targetWindow(client.stage());
        until(client.stage()::isFocused);
    }

    String textOf(String name) {
        return robot.from(field(name)).queryTextInputControl().getText();
    }

    Issue issue(long id) {
        return client.store().get(Tables.ISSUES.atHand().byKey(id)).orElse(null);
    }
}
