package sluice.records;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Takes one guard at a time out of the source, and expects RecordsModelTest to notice. */
@Tag("interop")
class GuardsTest {
    private static final Path SOURCE = Path.of("src/main/java/sluice/records/internal");
    private static final String CLASS_PATH = System.getProperty("java.class.path");
    private static final int MOST_SEEDS = 400;

    record Guard(String name, String file, String code, String without) {
        @Override
        public String toString() {
            return name;
        }
    }

    static Stream<Guard> guards() {
        return Stream.of(
                new Guard(
                        "versions tell which row is older",
                        "table/Verdict",
                        "model.compareVersions(heard, known);",
                        "1;"),
                new Guard(
                        "a late push is older",
                        "table/Verdict",
                        "return age < 0 ? KEEP : mayBeLate",
                        "return age < 0 ? TAKE : mayBeLate"),
                new Guard(
                        "a push may lag behind a reply",
                        "table/Verdict",
                        "word.at().isBefore(mark.aheadUntil())",
                        "false"),
                new Guard(
                        "a reply may be overtaken",
                        "table/Verdict",
                        "mark.stamp()) > word.since()",
                        "mark.stamp()) < -9"),
                new Guard("a deletion is remembered", "table/Verdict", "mark != null && mark.wasDeleted()", "false"),
                new Guard("a doubtful row is read again", "sync/Replica", "rereads.start();", ""),
                new Guard(
                        "a clash stops a write",
                        "sync/Sender",
                        "requireNoClash(base, new BitSet(), \"has been changed\");",
                        ""),
                new Guard(
                        "an edit is laid over the newest row",
                        "sync/Sender",
                        "V after = edit.laidOver(base, model.shape).orElseThrow();",
                        "V after = edit.row();"),
                new Guard(
                        "a repeated create has the same key",
                        "sync/Sender",
                        "V row = edit.row();",
                        "V row = edit.row(); call.idempotencyKey = UUID.randomUUID().toString();"),
                new Guard(
                        "a create's own row is held back",
                        "table/Revision",
                        "table.creation.hides(key, model)",
                        "false"),
                new Guard("a lost reply's row is recognised", "table/Creation", "likeness > 0 &&", "false &&"),
                new Guard(
                        "a dependant waits for its create",
                        "sync/Sending",
                        "replica.references.mustWait(edit)",
                        "false"),
                new Guard("a refused edit is kept", "sync/Outcomes", "line.outbox().keep(write, rest)", "false"),
                new Guard(
                        "later edits follow one that is taken out",
                        "table/Edits",
                        "later = rebased(later, gone.row(), before, true, model.shape);",
                        ""),
                new Guard(
                        "an abandoned write's row is read again",
                        "sync/Sending",
                        "replica.outcomes.leftInDoubt(key);",
                        ""),
                new Guard("an edit carries no refused value along", "sync/Writes", "withoutHeld(key, given)", "given"),
                new Guard("a sign-out clears the table", "sync/Replica", "store.dispatch(wiring.slice.reset());", ""));
    }

    @ParameterizedTest
    @MethodSource("guards")
    void theModelFailsWithout(Guard guard, @TempDir Path folder) throws Exception {
        Path original = SOURCE.resolve(guard.file + ".java");
        String source = Files.readString(original);
        assertThat(source).containsOnlyOnce(guard.code);
        Path changed =
                Files.writeString(folder.resolve(original.getFileName()), source.replace(guard.code, guard.without));
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-cp",
                                CLASS_PATH,
                                "-d",
                                folder.toString(),
                                changed.toString()))
                .isZero();

        assertThat(firstFailingSeed(folder)).as(guard.name).isPresent();
    }

    private static OptionalLong firstFailingSeed(Path changedClasses) throws Exception {
        List<URL> path = new ArrayList<>(List.of(changedClasses.toUri().toURL()));
        for (String entry : CLASS_PATH.split(File.pathSeparator, -1)) {
            path.add(Path.of(entry).toUri().toURL());
        }
        try (URLClassLoader classes =
                new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            Class<?> model = classes.loadClass("sluice.persist.RecordsModelTest");
            Constructor<?> make = model.getDeclaredConstructor();
            Method play = model.getDeclaredMethod("allConvergeAndNoEditIsLostOrAppliedTwice", long.class);
            make.setAccessible(true);
            play.setAccessible(true);
            for (long seed = 0; seed < MOST_SEEDS; seed++) {
                try {
                    play.invoke(make.newInstance(), seed);
                } catch (InvocationTargetException failed) {
                    assertThat(failed.getCause()).hasMessageStartingWith("Seed " + seed + " fails");
                    return OptionalLong.of(seed);
                }
            }
        }
        return OptionalLong.empty();
    }
}
