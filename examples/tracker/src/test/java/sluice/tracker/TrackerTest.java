package sluice.tracker;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.LongStream;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import sluice.tracker.model.Issue;
import sluice.tracker.model.Tables;
import sluice.tracker.model.Workspace;

class TrackerTest extends Driver {
    @Test
    void searchSortAndTheChartWorkOfflineAndTheLayoutOutlastsARestart() throws Exception {
        launch();
        until(() -> table().getItems().size() == 355 && chartTotal() == 355);
        goOffline();

        click("No.");
        until(() -> table().getItems().get(0).id() == 1);
        click("Website");
        enter("Search titles", "csv");
        until(() -> !table().getItems().isEmpty()
                && chartTotal() < 100
                && table().getItems().stream()
                        .allMatch(issue -> issue.project() == 8 && issue.title().contains("CSV")));
        enter("Search titles", "' or 1=1 %");
        untilText("No issue matches");
        enter("Search titles", "csv");
        robot.interact(() -> client.stage().setWidth(1024));
        until(() -> client.stage().getScene().getWidth() <= 1024);

        quit();
        launch();

        assertThat(client.stage().getWidth()).isEqualTo(1024);
        assertThat(table().getItems()).extracting(Issue::id).isSorted();
    }

    @Test
    void workDoneOfflineOnANewIssueOutlastsARestartAndGetsItsNumber() throws Exception {
        Path report = Files.writeString(data.resolve("report.txt"), "It broke");
        launch();
        goOffline();

        createIssue("Made offline");
        untilText("New issue");
        enter("Title", "Edited offline");
        click("Add a step");
        robot.write("Reproduce", 2).clickOn(field("Done"));
        click("_Save");
        enter("New comment", "First!");
        click("Send");
        untilText("Not sent yet");
        click("Attach a file");
        untilText("4 changes waiting");
        enter("Description", "A draft");
        quit();
        Files.delete(report);

        launch();
        untilText("Issue #356");
        untilText("First window · ");
        untilText("All changes sent");
        assertThat(textOf("Description")).isEqualTo("A draft");
        until(() -> chartTotal() == 356);
        click("report.txt (1 kB)");
        until(() -> Files.exists(data.resolve("copy of report.txt")));
        assertThat(data.resolve("copy of report.txt")).hasContent("It broke");

        turnTo("Second window");
        assertThat(issue(356).title()).isEqualTo("Edited offline");
        assertThat(issue(356).checklist())
                .singleElement()
                .returns("Reproduce", Issue.Step::text)
                .returns(true, Issue.Step::done);
    }

    @Test
    void aRefusedIssueComesBackAndItsCommentFollows() throws Exception {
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
        untilText("First window · ");
    }

    @Test
    void theChangesShowARefusalAndWhatWaitsForIt() throws Exception {
        createOfflineWhatWillBeRefused();
        enter("New comment", "Mine");
        click("Send");
        click("2 changes waiting");
        untilText("Comment: Mine");

        goOnline();
        untilText("The project has an issue with this title");
        click("Discard");
        until(() -> client.store().get(Tables.ISSUES.unsaved()).isEmpty());
        untilText("Refused");
        click("Discard");

        untilText("The server has all your changes");
        assertThat(client.stage().getScene().lookup("#banner").isVisible()).isFalse();
    }

    @Test
    void aSecondClientFollowsLiveAndEditsOfOneIssueAreMergedOrShown() throws Exception {
        launch();
        open("#355");
        enter("Title", "Mine");
        turnTo("Second window");
        open("#355");
        enter("Title", "Theirs");
        click("_Save");
        enter("New comment", "Renamed");
        click("Send");

        turnTo("First window");
        untilText("Second window · ");
        untilText("Someone else has changed the title to “Theirs”");
        click("Take theirs");
        until(() -> textOf("Title").equals("Theirs")
                && table().getItems().get(0).title().equals("Theirs"));

        goOffline();
        enter("Title", "Merged");
        click("_Save");
        turnTo("Second window");
        enter("Description", "Also merged");
        click("_Save");
        goOnline();
        until(() -> issue(355).version() == 4
                && issue(355).title().equals("Merged")
                && issue(355).description().equals("Also merged"));
    }

    @Test
    void aConflictOfAnEditThatHasWaitedIsSettledInTheChanges() throws Exception {
        launch();
        open("#355");
        goOffline();
        enter("Title", "Mine");
        click("_Save");
        untilText("1 change waiting");
        robot.interact(client.stage()::hide);

        windows.backEnd.start();
        turnTo("Second window");
        open("#355");
        enter("Title", "Theirs");
        click("_Save");
        until(() -> issue(355).version() == 2);

        turnTo("First window");
        click("Show changes");
        untilText("The title is “Mine” here, and “Theirs” on the server");
        click("Keep mine");
        until(() -> issue(355).version() == 3 && issue(355).title().equals("Mine"));
    }

    @Test
    void aBulkEditAndADeleteAreUndoneInOneStepEach() throws Exception {
        launch();
        List<Issue.Status> before =
                LongStream.of(353, 354, 355).mapToObj(id -> issue(id).status()).toList();
        click("#355");
        robot.press(KeyCode.SHIFT).clickOn(untilText("#353")).release(KeyCode.SHIFT);
        untilText("3 of 355");

        click("Set status");
        robot.clickOn(robot.lookup(".menu-item").lookup("Review").queryAs(Node.class))
                .targetWindow(client.stage());
        until(() -> LongStream.of(353, 354, 355).allMatch(id -> issue(id).status() == Issue.Status.REVIEW));
        untilText("All changes sent");
        click("Undo");
        untilText("All changes sent");
        assertThat(LongStream.of(353, 354, 355).mapToObj(id -> issue(id).status()))
                .isEqualTo(before);

        click("Delete");
        agreeTo("Delete");
        until(() -> chartTotal() == 352);
        untilText("All changes sent");
        click("Undo");
        untilText("#358");
        assertThat(table().getItems()).hasSize(355);
    }

    @Test
    void theFillShowsItsProgressAndARestartNeverSaysThatNothingMatches() throws Exception {
        launch();
        untilText("Live");
        Node progress = client.stage().getScene().lookup("#progress");
        List<Boolean> shown = new CopyOnWriteArrayList<>();
        robot.interact(() -> progress.visibleProperty().addListener((property, was, now) -> shown.add(now)));

        click("Try");
        robot.clickOn(robot.lookup(".menu-item")
                        .lookup("Fill the server with 100,000 issues")
                        .queryAs(Node.class))
                .targetWindow(client.stage());
        until(() -> table().getItems().size() == 100_000 && chartTotal() == 100_000 && !progress.isVisible());
        assertThat(shown).startsWith(true);

        quit();
        windows = new Windows(data);
        List<String> said = new CopyOnWriteArrayList<>();
        robot.interact(() -> {
            client = windows.show("First window");
            Label placeholder = (Label) table().getPlaceholder();
            Runnable look = () -> said.add(table().getItems().isEmpty() ? placeholder.getText() : "rows");
            look.run();
            client.stage().getScene().addPostLayoutPulseListener(look);
        });
        until(() -> table().getItems().size() == 100_000);
        assertThat(said).contains("Loading…").doesNotContain("No issue matches.");
    }

    @Test
    void anIssueThatSomeoneDeletesWhileItIsEditedCanBeSavedAsANewOne() throws Exception {
        launch();
        open("#355");
        enter("Title", "Worth keeping");
        turnTo("Second window");
        click("#355");
        click("Delete");
        agreeTo("Delete");

        turnTo("First window");
        click("Save as a new issue");
        untilText("Issue #356");
        enter("New comment", "Back again");
        click("Send");

        untilText("First window · ");
        assertThat(textOf("Title")).isEqualTo("Worth keeping");
        assertThat(client.store().get(Workspace.TABS)).hasSize(1);
    }

    @Test
    void deletingAnUnsentIssueTakesItsCommentsAlong() throws Exception {
        launch();
        goOffline();
        createIssue("Never mind");
        enter("New comment", "Mine");
        click("Send");
        untilText("2 changes waiting");

        robot.clickOn(robot.from(table()).lookup("Never mind").queryAs(Node.class));
        click("Delete");
        agreeTo("Delete");
        goOnline();

        untilText("All changes sent");
        assertThat(table().getItems()).hasSize(355);
        assertThat(client.stage().getScene().lookup("#banner").isVisible()).isFalse();
    }
}
