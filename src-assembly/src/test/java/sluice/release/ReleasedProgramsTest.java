package sluice.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Compiles a release's own programs against today's libraries, since japicmp cannot see a call become ambiguous. See
 * .ci/api-check.
 */
@EnabledIfSystemProperty(named = "api.baseline", matches = ".+")
class ReleasedProgramsTest {
    static List<Path> files(String folder, String ending) throws IOException {
        try (Stream<Path> all = Files.walk(Path.of(System.getProperty("api.baseline"), folder))) {
            return all.filter(file -> file.toString().endsWith(ending) && !file.endsWith("module-info.java"))
                    .sorted()
                    .toList();
        }
    }

    static Stream<Path> pages() throws IOException {
        return Stream.concat(files("README.md", ".md").stream(), files("docs", ".md").stream());
    }

    @ParameterizedTest
    @ValueSource(strings = {"demo-todo-app/src/main/java", "src-assembly/src/it/contacts/src/main/java"})
    void anApplicationCompiles(String sources, @TempDir Path folder) throws IOException {
        List<Path> files = files(sources, ".java");
        assertThat(files).isNotEmpty();
        assertThat(ManualTest.errorsIn(files, folder)).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("pages")
    void theExamplesOfAPageCompile(Path page, @TempDir Path folder) throws IOException {
        assertThat(ManualTest.errorsIn(Files.readString(page), folder)).isEmpty();
    }
}
