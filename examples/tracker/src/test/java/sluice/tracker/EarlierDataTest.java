package sluice.tracker;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javafx.scene.control.DatePicker;
import javafx.scene.control.TabPane;
import org.junit.jupiter.api.Test;
import sluice.tracker.model.Issue;

class EarlierDataTest extends Driver {
    private static final Path SAMPLES = Path.of("src/test/resources/samples");

    @Test
    void aDatabaseOfVersionOneOpens() throws Exception {
        Files.copy(SAMPLES.resolve("tracker-version-1.db"), data.resolve("tracker.db"));
        launch();

        open("Kept");
        untilText("A comment");
        assertThat(table().getItems()).hasSize(1);
    }

    @Test
    void theDataOfTheLastReleaseOpensWithItsDraftsAndQueuedWrites() throws Exception {
        Path sample = SAMPLES.resolve("data-of-0.2.0");
        try (Stream<Path> all = Files.walk(sample)) {
            for (Path file : all.skip(1).toList()) {
                Files.copy(file, data.resolve(sample.relativize(file)));
            }
        }
        launch();

        untilText("All changes sent");
        until(() -> table().getItems().stream()
                .map(Issue::title)
                .toList()
                .equals(List.of("Edited offline", "Kept", "Third", "Twin")));
        assertThat(issue(1)).returns(13, Issue::points).returns(3L, Issue::version);
        assertThat(textOf("Description")).isEqualTo("A draft");
        assertThat(robot.from(field("Due")).queryAs(DatePicker.class).getValue())
                .isEqualTo("2030-01-31");
        assertThat(textOf("New comment")).isEqualTo("Half a comment");
        click("#3 •");
        untilText("The project has an issue with this title");
        assertThat(textOf("Title")).isEqualTo("Twin");
        robot.interact(() -> ((TabPane) client.stage().getScene().lookup("#tabs"))
                .getSelectionModel()
                .selectLast());
        untilText("Issue #4");
        untilText("First!");

        robot.clickOn("#review");
        intoDialog();
        untilText("The project has an issue with this title");
        enter("Title", "No twin");
        create();
        untilText("Issue #5");
        assertThat(textOf("New comment")).isEqualTo("On the twin");

        robot.clickOn("#review");
        intoDialog();
        assertThat(textOf("Title")).isEqualTo("Half an issue");
    }
}
