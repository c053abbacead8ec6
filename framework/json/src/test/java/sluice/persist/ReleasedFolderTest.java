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
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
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

    static void copy(Path sample, Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(sample)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Path target = folder.resolve(sample.relativize(file));
                Files.createDirectories(target.getParent());
                Files.copy(file, target);
            }
        }
    }

    @BeforeEach
    void copyTheSample() throws IOException {
        copy(SAMPLE, folder);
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
    void aCrashOrAFailureAtAnyStepOfItsFirstLaunchLosesNothing() {
        Map<String, String> sample = new HashMap<>(WatchedDisk.filesIn(SAMPLE, "/data/"));
        sample.put("/data/slice.theme.json", sample.remove("/data/slice.theme.fallback.json"));
        Picture whole = CommitModelTest.pictureIn(sample);
        List<Map<String, String>> left = new ArrayList<>();
        for (int failing = 0, count = 0; failing <= count; failing++) {
            try (WatchedDisk disk = new WatchedDisk(sample)) {
                AtomicInteger steps = new AtomicInteger();
                int planned = failing;
                disk.step = () -> {
                    if (planned == 0) {
                        left.add(disk.files());
                    }
                    if (steps.incrementAndGet() == planned) {
                        throw new IOException("planned");
                    }
                };
                TestStore test = app.launch(shop.savedBy(disk.savingIn("/data")));
                assertThat(Picture.of(shop, test.store().state())).isEqualTo(whole);
                app.reporting(test::close);
                left.add(disk.files());
                count = Math.max(count, steps.get());
            }
        }

        assertThat(whole.unsent()).hasSize(2);
        assertThat(left).hasSizeGreaterThan(2).map(CommitModelTest::pictureIn).containsOnly(whole);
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
