package sluice.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Compiles every Java example of the manual, a page at a time. A block with a public class is a file. One that begins
 * with a declaration adds members to the page's class, and any other is the body of a method. A comment of the form
 * {@code <!-- given: Label label; -->} adds what the examples take for granted.
 */
class ManualTest {
    static final Pattern BLOCK = Pattern.compile("```java\n(.*?)```|<!-- given:(.*?)-->", Pattern.DOTALL);
    static final Pattern DECLARATION =
            Pattern.compile("\\A(\\s*//.*\n)*\\s*(static|record|sealed|enum|interface|final class|@)");
    static final Pattern PUBLIC_CLASS = Pattern.compile("^public (?:final )?class (\\w+)", Pattern.MULTILINE);
    static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");
    static final String IMPORTS = Stream.of(
                    "sluice.store.*",
                    "sluice.collection.*",
                    "sluice.async.*",
                    "sluice.query.*",
                    "sluice.live.*",
                    "sluice.form.*",
                    "sluice.history.*",
                    "sluice.failure.*",
                    "sluice.navigation.*",
                    "sluice.testing.*",
                    "sluice.json.*",
                    "sluice.persist.*",
                    "sluice.records.*",
                    "sluice.records.testing.*",
                    "sluice.rest.*",
                    "sluice.sqlite.*",
                    "sluice.http.*",
                    "sluice.auth.*",
                    "sluice.keychain.*",
                    "sluice.jackson.*",
                    "sluice.inject.*",
                    "sluice.devtools.*",
                    "sluice.fx.*",
                    "sluice.fx.control.*",
                    "sluice.fx.inspector.*",
                    "java.io.*",
                    "java.math.*",
                    "java.nio.file.*",
                    "java.time.*",
                    "java.util.*",
                    "java.util.concurrent.*",
                    "java.util.function.*",
                    "java.util.stream.Stream",
                    "javafx.application.*",
                    "javafx.beans.property.*",
                    "javafx.beans.value.*",
                    "javafx.collections.*",
                    "javafx.fxml.*",
                    "javafx.scene.*",
                    "javafx.scene.control.*",
                    "javafx.scene.layout.*",
                    "javafx.stage.*",
                    "com.google.gson.*",
                    "com.google.gson.reflect.*",
                    "okhttp3.OkHttpClient",
                    "com.fasterxml.jackson.annotation.*",
                    "tools.jackson.databind.json.JsonMapper",
                    "static sluice.async.None.NONE",
                    "static org.junit.jupiter.api.Assertions.*")
            .map(name -> "import " + name + ";")
            .collect(Collectors.joining());

    static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.walk(Path.of("../docs"))) {
            return Stream.concat(
                            Stream.of(Path.of("../README.md")),
                            docs.filter(page -> page.toString().endsWith(".md")).sorted())
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void itsExamplesCompileAndItsLinksLeadSomewhere(Path page, @TempDir Path folder) throws IOException {
        String text = Files.readString(page);
        assertThat(errorsIn(withWhatItBuildsOn(page, text), folder)).isEmpty();
        for (MatchResult link : LINK.matcher(text).results().toList()) {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            assertThat(target).exists();
            if (link.group(2) != null) {
                assertThat(anchorsOf(target)).as("%s in %s", link.group(), page).contains(link.group(2));
            }
        }
    }

    /** The guides are one project. */
    private static String withWhatItBuildsOn(Path page, String text) throws IOException {
        StringBuilder all = new StringBuilder();
        for (Path other : pages()) {
            all.append(other.getParent().endsWith("guides") ? Files.readString(other) : "");
        }
        return page.getParent().endsWith("guides") ? all.toString() : text;
    }

    private static List<String> anchorsOf(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.matches("#+ .*"))
                .map(line -> line.replaceFirst("#+ ", "")
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    @Test
    void aBrokenExampleIsFound(@TempDir Path folder) throws IOException {
        assertThat(errorsIn("```java\nSlice.of(\"a\", 0).noSuchMethod();\n```", folder))
                .contains("noSuchMethod");
    }

    static String errorsIn(String text, Path folder) throws IOException {
        List<Path> files = new ArrayList<>();
        StringBuilder members = new StringBuilder();
        for (MatchResult block : BLOCK.matcher(text).results().toList()) {
            String code = requireNonNullElse(block.group(1), block.group(2));
            Matcher named = PUBLIC_CLASS.matcher(code);
            if (named.find()) {
                files.add(Files.writeString(folder.resolve(named.group(1) + ".java"), code));
            } else if (block.group(1) == null || DECLARATION.matcher(code).find()) {
                members.append(code);
            } else {
                members.append("void example")
                        .append(block.start())
                        .append("() throws Exception {\n")
                        .append(code)
                        .append("}\n");
            }
        }
        files.add(Files.writeString(folder.resolve("Examples.java"), IMPORTS + "class Examples {\n" + members + "}"));

        return errorsIn(files, folder);
    }

    static String errorsIn(List<Path> files, Path folder) {
        List<String> arguments = new ArrayList<>(List.of(
                "-proc:none",
                "-encoding",
                "UTF-8",
                "-Xlint:unchecked,rawtypes",
                "-d",
                folder.toString(),
                "-cp",
                System.getProperty("java.class.path")));
        files.forEach(file -> arguments.add(file.toString()));
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        ToolProvider.getSystemJavaCompiler().run(null, null, errors, arguments.toArray(String[]::new));
        return errors.toString(UTF_8);
    }
}
