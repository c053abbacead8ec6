package sluice.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;
import static sluice.persist.BackEnd.savingIn;
import static sluice.persist.Shop.ARCHIVE;
import static sluice.persist.Shop.ITEM;
import static sluice.persist.Shop.OPEN;
import static sluice.persist.Shop.THEME;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sluice.async.Session;
import sluice.persist.Shop.Order;
import sluice.testing.TestStore;

/** A whole folder as version 0.2.0 has left it, with a file of each kind. */
class ReleasedFolderTest {
    static final Path SAMPLE = Path.of("../json/src/test/resources/samples/version-0.2.0");

    @TempDir
    Path folder;

    final Shop shop = new Shop();
    final Launches app = new Launches();

    @BeforeEach
    void copyTheSample() throws IOException {
        Files.createDirectory(folder.resolve("outbox"));
        try (Stream<Path> files = Files.walk(SAMPLE)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Files.copy(file, folder.resolve(SAMPLE.relativize(file)));
            }
        }
        shop.lastId = 2;
    }

    private TestStore launch() {
        return app.launch(shop.savedBy(savingIn(folder)));
    }

    @Test
    void itOpensWholeAndItsWritesGoOutWithTheirIdsAndVersions() {
        try (TestStore test = launch()) {
            assertThat(test.get(Session.owner())).contains("ann");
            assertThat(test.get(THEME)).isEqualTo("sepia");
            assertThat(app.errors).singleElement().asString().contains("slice.theme", "a newer program");
            assertThat(test.get(OPEN)).extracting(Order::item).containsExactly("alto flute", "Zoë's drum");
            assertThat(test.get(ARCHIVE)).containsExactly(new Order(1, "piano", 1));
            assertThat(test.get(shop.list.data(NONE)).orElseThrow())
                    .extracting(Order::item)
                    .containsExactly("piano", "alto flute", "harp");
            assertThat(test.get(shop.form.unfinished()).stream()
                            .map(key -> test.get(shop.form.at(key).value(ITEM))))
                    .containsExactly("!unicorn", "half a tub");

            test.dispatch(Session.resume("ann"));

            assertThat(shop.sent).containsExactly("change 2 from version 2 to bass flute", "create harp");
        }
    }

    @Test
    void aFileThatStillHoldsARetiredIdGetsTheRealOne() throws IOException {
        Path archive = folder.resolve("slice.archive.json");
        Files.writeString(archive, Files.readString(archive).replace("\"id\":1,", "\"id\":-5000000000000001,"));

        for (int launch = 0; launch < 2; launch++) {
            try (TestStore test = launch()) {
                assertThat(test.get(ARCHIVE)).containsExactly(new Order(1, "piano", 1));
            }
        }
    }
}
