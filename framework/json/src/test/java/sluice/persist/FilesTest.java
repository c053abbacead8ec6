package sluice.persist;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static sluice.persist.Shop.THEME;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sluice.store.Action;
import sluice.store.Slice;
import sluice.testing.TestStore;

/** How several files change as one. */
@Tag(BackEnd.FILES)
class FilesTest {
    static final Slice<String> FONT = Slice.of("font", "");
    static final Path REDO_SAMPLE = Path.of("src/test/resources/samples/redo-format-1");

    @TempDir
    Path folder;

    final Launches app = new Launches();

    private TestStore launch(Persistence.Builder builder) {
        return app.launch(
                builder.slice(THEME, String.class).slice(FONT, String.class).build());
    }

    @Test
    void theSampleOfACommitThatWasCutShortIsFinishedAndOtherFilesAreLeftAlone() throws IOException {
        ReleasedFolderTest.copy(REDO_SAMPLE, folder);
        Files.writeString(folder.resolve("mine.json.tmp"), "");

        try (TestStore test = launch(Persistence.builder(folder))) {
            assertThat(test.get(THEME) + " " + test.get(FONT)).isEqualTo("dark serif");
        }

        assertThat(app.errors).isEmpty();
        assertThat(WatchedDisk.filesIn(folder, ""))
                .containsOnlyKeys("lock", "mine.json.tmp", "slice.font.json", "slice.theme.json");
    }

    @Test
    void aDamagedRedoFileIsReportedAndKeptWithWhatItMayList() throws IOException {
        ReleasedFolderTest.copy(REDO_SAMPLE, folder);
        Files.writeString(
                folder.resolve("sluice-redo.json"), "{\"format\":1,\"version\":1,\"data\":{\"../mine.json\":null}}");

        launch(Persistence.builder(folder)).close();

        assertThat(app.errors).singleElement().asString().contains("sluice-redo.unreadable", "not Sluice's");
        assertThat(String.join("", WatchedDisk.filesIn(folder, "").values())).contains("mine.json", "dark");
    }

    @Test
    void aFileThatCannotBeReplacedIsReportedOnceAndItsChangesAreKeptBesideIt() throws IOException {
        Path obstacle = folder.resolve("slice.font.json/in the way");
        try (TestStore test = launch(Persistence.builder(folder))) {
            Files.createDirectories(obstacle);
            for (String font : new String[] {"sans", "serif"}) {
                test.dispatch(Action.batch(THEME.set(font), FONT.set(font)));
                app.reporting(() -> test.advance(ofSeconds(100)));
            }
            assertThat(app.errors).singleElement().asString().contains("slice.font.json", "Nothing is lost");
        }
        try (TestStore test = launch(Persistence.builder(folder))) {
            assertThat(test.get(FONT)).isEqualTo("serif");

            Files.delete(obstacle);
            Files.delete(obstacle.getParent());
        }
        assertThat(WatchedDisk.filesIn(folder, "")).containsOnlyKeys("lock", "slice.font.json", "slice.theme.json");
    }

    @Test
    void aRenameThatIsRefusedForAMomentIsTriedAgain() {
        try (WatchedDisk disk = new WatchedDisk(Map.of())) {
            AtomicInteger renames = new AtomicInteger();
            disk.rename = () -> {
                if (renames.incrementAndGet() % 3 != 0) {
                    throw new AccessDeniedException("held by a scanner");
                }
            };
            try (TestStore test = launch(disk.savingIn("/data"))) {
                test.dispatch(THEME.set("dark"));
                test.advance(ofSeconds(1));
                test.dispatch(Action.batch(THEME.set("sepia"), FONT.set("serif")));
            }

            assertThat(app.errors).isEmpty();
            assertThat(disk.files().get("/data/slice.theme.json")).contains("sepia");
            assertThat(renames).hasValue(12);
        }
    }
}
