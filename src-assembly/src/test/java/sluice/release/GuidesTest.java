package sluice.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Makes a project of the files that the guides and the README show, and uses each application against json-server. */
@Tag("interop")
class GuidesTest {
    private static final Pattern FILE =
            Pattern.compile("^`([^` ]+)`\n\n```\\w*\n(.*?)```", Pattern.DOTALL | Pattern.MULTILINE);
    private static final Pattern README_CLASS = Pattern.compile("```java\n([^`]*public class (\\w+)[^`]*)```");

    @TempDir
    Path project;

    @ParameterizedTest
    @ValueSource(strings = {"readme", "notes", "guests", "tasks", "orders", "signIn", "tests"})
    void itDoesWhatItsGuideSays(String name) throws Exception {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Path classes = build(port);

        Path log = project.resolve("log");
        ProcessBuilder launch = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Dtestfx.robot=glass",
                        "-Dtestfx.headless=true",
                        "-Dprism.order=sw",
                        "-Dheadless.geometry=1600x1200-32",
                        "-Duser.home=" + project,
                        "-Duser.language=en",
                        "-Djson.server="
                                + Path.of(
                                                "../framework/okhttp/src/test/interop/node_modules/json-server/lib/cli/bin.js")
                                        .toAbsolutePath(),
                        "-cp",
                        String.join(
                                File.pathSeparator,
                                classes.toString(),
                                project.resolve("src/main/resources").toString(),
                                System.getProperty("java.class.path")),
                        GuideRuns.class.getName(),
                        name,
                        String.valueOf(port))
                .directory(project.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        // So that it finds neither the user's data nor their keyring.
        launch.environment().keySet().removeAll(List.of("XDG_DATA_HOME", "APPDATA", "DISPLAY"));
        launch.environment().put("DBUS_SESSION_BUS_ADDRESS", "disabled:");
        Process run = launch.start();
        try {
            int status = run.waitFor();
            assertThat(status).as("%s", Files.readString(log)).isZero();
        } finally {
            run.descendants().forEach(ProcessHandle::destroyForcibly);
            run.destroyForcibly();
        }
    }

    private Path build(int port) throws IOException {
        Map<String, String> files = new HashMap<>();
        for (Path page : ManualTest.pages()) {
            if (page.getParent().endsWith("guides")) {
                FILE.matcher(Files.readString(page)).results().forEach(file -> files.put(file.group(1), file.group(2)));
            }
        }
        README_CLASS
                .matcher(Files.readString(Path.of("../README.md")))
                .results()
                .forEach(file -> files.put(file.group(2) + ".java", file.group(1)));
        for (Map.Entry<String, String> file : files.entrySet()) {
            Path path = project.resolve(file.getKey());
            Files.createDirectories(path.getParent());
            Files.writeString(path, file.getValue().replace(":3000", ":" + port));
        }
        Path classes = Files.createDirectory(project.resolve("classes"));
        assertThat(ManualTest.errorsIn(
                        files.keySet().stream()
                                .filter(name -> name.endsWith(".java"))
                                .map(project::resolve)
                                .toList(),
                        classes))
                .isEmpty();
        return classes;
    }
}
