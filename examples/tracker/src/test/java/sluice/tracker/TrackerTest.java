package sluice.tracker;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeoutException;
import javafx.scene.Node;
import javafx.scene.chart.BarChart;
import javafx.scene.control.Labeled;
import javafx.scene.control.TableView;
import javafx.scene.input.KeyCode;
import javafx.stage.Window;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.testfx.api.FxRobot;
import org.testfx.api.FxToolkit;
import org.testfx.util.WaitForAsyncUtils;
import sluice.tracker.model.Changes;
import sluice.tracker.model.Issue;
import sluice.tracker.model.Issues;

/** Clicks and types through the real views, against Spring Boot on SQLite. */
class TrackerTest {
    final FxRobot robot = new FxRobot();

    @TempDir
    Path data;

    Windows windows;
    Windows.Client client;

    private void launch() throws Exception {
        FxToolkit.registerPrimaryStage();
        windows = new Windows(data);
        turnTo("First window");
    }

    private void turnTo(String name) throws Exception {
        robot.interact(() -> {
            client = windows.show(name);
            client.stage().requestFocus();
        });
        robot.targetWindow(client.stage());
        until(() -> client.stage().isFocused() && !table().getItems().isEmpty());
    }

    @AfterEach
    void quit() {
        robot.interact(() -> {
            windows.close();
            List.copyOf(Window.getWindows()).forEach(Window::hide);
        });
    }

    private void until(Callable<Boolean> condition) throws TimeoutException {
        WaitForAsyncUtils.waitFor(
                60, SECONDS, () -> WaitForAsyncUtils.asyncFx(condition).get());
        WaitForAsyncUtils.waitForFxEvents();
    }

    private static boolean isShowing(Node node) {
        return node == null || (node.isVisible() && isShowing(node.getParent()));
    }

    private Node untilText(String start) throws TimeoutException {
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

    private void click(String text) throws TimeoutException {
        robot.clickOn(untilText(text));
    }

    private TableView<Issue> table() {
        return robot.from(client.stage().getScene().getRoot()).lookup("#table").queryTableView();
    }

    private Node field(String name) {
        return robot.from(robot.targetWindow().getScene().getRoot())
                .lookup((Node node) -> name.equals(node.getAccessibleText()) && isShowing(node))
                .query();
    }

    private void enter(String name, String text) {
        robot.clickOn(field(name)).push(KeyCode.SHORTCUT, KeyCode.A).write(text, 2);
    }

    private void intoDialog() throws TimeoutException {
        until(() -> Window.getWindows().stream().anyMatch(window -> window.isFocused() && window != client.stage()));
        robot.targetWindow("New issue");
    }

    private void create() throws TimeoutException {
        click("Create");
        robot.targetWindow(client.stage());
        until(client.stage()::isFocused);
    }

    private void createIssue(String title) throws TimeoutException {
        click("_New issue");
        intoDialog();
        enter("Title", title);
        robot.clickOn(field("Project"))
                .clickOn(robot.lookup(".menu-item").lookup("Website").queryAs(Node.class));
        robot.targetWindow("New issue");
        create();
    }

    private void goOffline() throws TimeoutException {
        untilText("Live");
        windows.backEnd.close();
        untilText("Offline");
    }

    private void goOnline() throws TimeoutException {
        windows.backEnd.start();
        client.store().dispatch(Changes.FEED.reconnect(NONE));
        untilText("Live");
    }

    private void createOfflineWhatWillBeRefused() throws Exception {
        launch();
        createIssue("Twin");
        untilText("Issue #356");
        goOffline();
        createIssue("Twin");
        untilText("New issue");
    }

    private int chartTotal() {
        BarChart<?, ?> chart = (BarChart<?, ?>) client.stage().getScene().lookup("#chart");
        return chart.getData().get(0).getData().stream()
                .mapToInt(bar -> (Integer) bar.getYValue())
                .sum();
    }

    @Test
    void theServerSortsPagesAndSearchesTheChosenProject() throws Exception {
        launch();
        until(() -> table().getItems().size() == 50 && chartTotal() == 355);
        robot.interact(() -> table().scrollTo(49));
        until(() -> table().getItems().size() == 100);
        click("No.");
        until(() -> !table().getItems().isEmpty() && table().getItems().get(0).id() == 1);
        click("Website");
        enter("Search titles", "csv");
        until(() -> !table().getItems().isEmpty()
                && chartTotal() < 100
                && table().getItems().stream()
                        .allMatch(issue -> issue.project() == 8 && issue.title().contains("CSV")));
        enter("Search titles", "' or 1=1 %");
        untilText("No issue matches");
    }

    @Test
    void workDoneOfflineOnANewIssueOutlastsARestartAndGetsItsNumber() throws Exception {
        launch();
        goOffline();
        createIssue("Made offline");
        untilText("New issue");
        enter("Title", "Edited offline");
        click("_Save");
        enter("New comment", "First!");
        click("Send");
        untilText("Not sent yet");
        untilText("3 changes waiting");
        enter("Description", "A draft");
        quit();

        launch();
        untilText("Issue #356");
        untilText("First window · ");
        untilText("All changes sent");
        assertThat(robot.from(field("Description")).queryTextInputControl().getText())
                .isEqualTo("A draft");
        until(() -> chartTotal() == 356);
        assertThat(table().getItems())
                .filteredOn(issue -> issue.title().endsWith("offline"))
                .extracting(Issue::title)
                .containsExactly("Edited offline");
    }

    @Test
    void aRefusedIssueComesBackAndItsCommentCanFollow() throws Exception {
        createOfflineWhatWillBeRefused();
        enter("New comment", "Mine");
        click("Send");
        untilText("2 changes waiting");
        goOnline();
        untilText("A new issue is not saved");
        robot.clickOn("#review");
        intoDialog();
        untilText("The project has an issue with this title");
        enter("Title", "No twin");
        create();
        untilText("Issue #357");
        click("Send");
        untilText("First window · ");
    }

    @Test
    void discardingARefusedIssueTakesItsCommentsAlong() throws Exception {
        createOfflineWhatWillBeRefused();
        for (int waiting = 2; waiting <= 3; waiting++) {
            enter("New comment", "Mine");
            click("Send");
            untilText(waiting + " changes waiting");
        }
        goOnline();
        untilText("All changes sent");
        robot.clickOn("#review");
        intoDialog();
        click("Cancel");
        until(() ->
                Window.getWindows().size() == 3 && Window.getWindows().get(2).isFocused());
        robot.targetWindow("Unsaved changes");
        click("Discard");
        until(() -> Window.getWindows().size() == 1
                && !client.stage().getScene().lookup("#banner").isVisible());
    }

    @Test
    void aSecondClientFollowsLiveAndEditsOfOneIssueAreMergedOrShown() throws Exception {
        launch();
        click("#355");
        enter("Title", "Mine");
        turnTo("Second window");
        click("#355");
        enter("Title", "Theirs");
        click("_Save");
        enter("New comment", "Renamed");
        click("Send");
        turnTo("First window");
        untilText("Second window · ");
        untilText("Someone else has changed the title to “Theirs”");
        click("Take theirs");
        until(() -> robot.from(field("Title")).queryTextInputControl().getText().equals("Theirs")
                && table().getItems().get(0).title().equals("Theirs"));

        goOffline();
        enter("Title", "Merged");
        click("_Save");
        turnTo("Second window");
        enter("Description", "Also merged");
        click("_Save");
        goOnline();
        until(() -> client.store()
                .get(Issues.ONE.data(355L))
                .filter(issue -> issue.version() == 4
                        && issue.title().equals("Merged")
                        && issue.description().equals("Also merged"))
                .isPresent());
    }

    @Test
    void aDatabaseOfVersionOneOpens() throws Exception {
        Files.copy(Path.of("src/test/resources/samples/tracker-version-1.db"), data.resolve("tracker.db"));
        launch();
        click("Kept");
        untilText("A comment");
        assertThat(table().getItems()).hasSize(1);
    }
}
