package sluice.bench.saving;

import static sluice.async.None.NONE;
import static sluice.bench.saving.Saving.LINES;

import com.google.gson.reflect.TypeToken;
import java.nio.file.Path;
import java.util.List;
import sluice.async.None;
import sluice.persist.Persistence;
import sluice.query.Query;
import sluice.sqlite.Sqlite;
import sluice.testing.TestStore;

/** Saves 200,000 rows in one small JVM, and opens them in another. */
final class SmallHeap {
    private static final int ROWS = 200_000;
    private static final Query<None, List<Line>> LIST = Query.of("list", (none, context) -> List.of());

    private SmallHeap() {}

    static void report(Path root) throws Exception {
        for (String backEnd : List.of("SQLite", "files")) {
            for (String shape : List.of("Entities", "List")) {
                String folder = root.resolve(backEnd + shape).toString();
                boolean saves = succeeds(backEnd, shape, folder, "save");
                Saving.print(
                        "200,000 rows as %s in %s under -Xmx256m: saved %s, opened %s",
                        shape, backEnd, saves, succeeds(backEnd, shape, folder, "open"));
            }
        }
    }

    private static boolean succeeds(String backEnd, String shape, String folder, String task) throws Exception {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        return new ProcessBuilder(
                                java,
                                "-Xmx256m",
                                "-cp",
                                System.getProperty("java.class.path"),
                                SmallHeap.class.getName(),
                                backEnd,
                                shape,
                                folder,
                                task)
                        .inheritIO()
                        .start()
                        .waitFor()
                == 0;
    }

    public static void main(String[] arguments) {
        Path folder = Path.of(arguments[2]);
        boolean byRow = arguments[1].equals("Entities");
        Persistence.Builder saved =
                arguments[0].equals("files") ? Persistence.builder(folder) : Sqlite.persistence(folder);
        try (TestStore test = TestStore.of(saved.slice(LINES, new TypeToken<>() {})
                .query(LIST, None.class, new TypeToken<>() {})
                .build())) {
            if (arguments[3].equals("save")) {
                test.dispatch(
                        byRow
                                ? LINES.set(LINES.initial().putAll(Line.upTo(ROWS)))
                                : LIST.setData(NONE, Line.upTo(ROWS)));
            }
            Saving.require(test.get(LINES).size()
                            + test.get(LIST.data(NONE)).orElse(List.of()).size()
                    == ROWS);
        }
    }
}
