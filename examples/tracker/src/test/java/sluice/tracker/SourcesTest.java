package sluice.tracker;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javafx.fxml.FXMLLoader;
import org.junit.jupiter.api.Test;
import org.testfx.api.FxToolkit;

/** What the tracker is to show of Sluice. */
class SourcesTest {
    static final String PLUMBING =
            "addListener|runLater|\\bThread\\b|Executor|\\.cast\\(|\\.internal\\.|[=(,] \\([A-Z][\\w.<>?, ]*\\) [\\w(]|return \\([A-Z][\\w.<>?, ]*\\) [\\w(]";

    static List<Path> files(String ending) throws IOException {
        try (Stream<Path> all = Files.walk(Path.of("src/main"))) {
            return all.filter(file -> file.toString().endsWith(ending)).toList();
        }
    }

    @Test
    void theClientHasNoListenerThreadOrCast() throws IOException {
        assertThat("Label label = (Label) node;").containsPattern(PLUMBING);
        assertThat(files(".java"))
                .isNotEmpty()
                .allSatisfy(file -> assertThat(file).content().doesNotContainPattern(PLUMBING));
    }

    @Test
    void theModelHasNoPatchVersionComparisonMergeOrTypeToken() throws IOException {
        String byHand = "(?i)\\bpatch|optimistic|onConflict|TypeToken|version(\\(\\))? *[<>]";
        assertThat("other.version > version").containsPattern(byHand);

        assertThat(files(".java"))
                .filteredOn(file -> file.getParent().endsWith("model"))
                .isNotEmpty()
                .allSatisfy(file -> assertThat(file).content().doesNotContainPattern(byHand));
    }

    /** Scene Builder loads them in this way, which makes no controller. */
    @Test
    void eachViewLoadsWithoutTheApplication() throws Exception {
        FxToolkit.registerPrimaryStage();
        Method asATool = FXMLLoader.class.getDeclaredMethod("setStaticLoad", boolean.class);
        asATool.setAccessible(true);
        assertThat(files(".fxml")).isNotEmpty().allSatisfy(file -> {
            FXMLLoader loader = new FXMLLoader(file.toUri().toURL());
            asATool.invoke(loader, true);
            assertThat(FxToolkit.setupFixture(() -> loader.<Object>load())).isNotNull();
            assertThat(loader.<Object>getController()).isNull();
        });
    }
}
