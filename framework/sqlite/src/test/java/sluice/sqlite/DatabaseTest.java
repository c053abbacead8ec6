package sluice.sqlite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.sqlite.Notes.NOTES;
import static sluice.sqlite.Notes.PAGE;
import static sluice.sqlite.Notes.notes;
import static sluice.sqlite.SqliteBackEnd.query;

import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sluice.async.Outbox;
import sluice.async.Session;
import sluice.persist.Persistence;
import sluice.sqlite.Notes.Note;
import sluice.store.Action;
import sluice.testing.TestStore;

/** The database as a whole: its file, and what happens when that cannot be used. */
class DatabaseTest {
    @TempDir
    Path folder;

    final Notes app = new Notes();

    private TestStore launch() {
        return app.launch(Sqlite.persistence(folder));
    }

    private Path file() {
        return folder.resolve("sluice.db");
    }

    private void saveNotesAndAWrite() {
        try (TestStore test = launch()) {
            test.dispatch(Action.batch(NOTES.set(notes(2000)), app.send.with("first")));
        }
    }

    @Test
    void theSampleOpensWhole() throws IOException {
        Files.copy(Path.of("src/test/resources/samples/database-format-1.db"), file());
        app.online = true;

        try (TestStore test = launch()) {
            assertThat(test.get(NOTES)).isEqualTo(notes(3));
            assertThat(test.get(PAGE.data(1))).contains("one");
            test.dispatch(Session.resume("ann"));
        }
        assertThat(app.sent).containsExactly("first");
        assertThat(app.errors).isEmpty();
    }

    @Test
    void itIsPrivateAndDurableInAFolderOfAnyName() throws Exception {
        folder = folder.resolve("a b?journal_mode=off#%41'");
        try (TestStore test = launch()) {
            test.dispatch(app.send.with("first"));

            for (String name : List.of("sluice.db", "sluice.db-wal")) {
                assertThat(Files.getPosixFilePermissions(folder.resolve(name)))
                        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
            }
        }
        try (Connection connection = Database.connect(file());
                Statement statement = connection.createStatement()) {
            assertThat(Database.number(statement, "PRAGMA synchronous"))
                    .as("FULL")
                    .isEqualTo(2);
        }
        assertThat(query(folder, "PRAGMA journal_mode")).containsExactly("wal");
    }

    @Test
    void aFolderInMemoryIsRefused() throws IOException {
        try (FileSystem memory = Jimfs.newFileSystem()) {
            assertThatThrownBy(() -> Sqlite.persistence(memory.getPath("data"))).hasMessageContaining("on a disk");
        }
    }

    private byte[] spoilt(String how, byte[] whole) throws Exception {
        byte[] bytes = whole.clone();
        switch (how) {
            case "text" ->
                bytes = "This is no database, whatever it is called.".repeat(9).getBytes(UTF_8);
            case "cut" -> bytes = Arrays.copyOf(whole, whole.length / 2);
            case "page" -> Arrays.fill(bytes, 4096 * 9, 4096 * 10, (byte) 7);
            default -> {
                query(folder, how);
                bytes = Files.readAllBytes(file());
            }
        }
        return bytes;
    }

    @ParameterizedTest
    @CsvSource({
        "text,not a database",
        "cut,malformed",
        "page,malformed",
        "PRAGMA user_version = 2,a newer program",
        "PRAGMA application_id = 7,another program"
    })
    void anUnusableOneIsKeptAndHoldsUpWritesAndThenTakesOverWhatWasDoneMeanwhile(String how, String cause)
            throws Exception {
        saveNotesAndAWrite();
        byte[] whole = Files.readAllBytes(file());
        byte[] spoilt = spoilt(how, whole);
        Files.write(file(), spoilt);
        app.online = true;

        try (TestStore test = launch()) {
            assertThat(app.errors).singleElement().asString().contains(file().toString(), cause);
            test.dispatch(
                    Action.batch(NOTES.set(test.get(NOTES).put(new Note(2000, "note 2000"))), app.send.with("second")));
            test.advance(ofMinutes(10));
            assertThat(test.get(Outbox.unsent()))
                    .extracting(Outbox.Unsent::stuck)
                    .containsExactly(true, false);
        }
        try (TestStore test = launch()) {
            assertThat(test.get(NOTES)).hasSize(1);
        }
        assertThat(file()).hasBinaryContent(spoilt);
        assertThat(app.sent).isEmpty();

        Files.write(file(), whole);
        try (TestStore test = launch()) {
            assertThat(test.get(NOTES)).isEqualTo(notes(2001));
        }
        assertThat(app.sent).containsExactly("first", "second");
        assertThat(app.errors).hasSize(2);
    }

    @Test
    void givingUpItsWritesFreesTheOthersForGoodAndKeepsTheFile() throws IOException {
        Files.writeString(file(), "no database");
        app.online = true;
        try (TestStore test = launch()) {
            test.dispatch(app.send.with("first"));
            test.dispatch(Outbox.discard(test.get(Outbox.unsent()).keyAt(0)));
        }
        try (TestStore test = launch()) {
            test.dispatch(app.send.with("second"));
        }

        assertThat(app.sent).containsExactly("first", "second");
        assertThat(file()).hasContent("no database");
    }

    @Test
    void theWritesThatWereGivenUpAreNotSentOnceItOpensAgain() throws IOException {
        try (TestStore test = launch()) {
            test.dispatch(Action.batch(NOTES.set(notes(2)), app.send.with("old")));
        }
        byte[] whole = Files.readAllBytes(file());
        Files.writeString(file(), "no database");
        try (TestStore test = launch()) {
            test.dispatch(app.send.with("new"));
            test.dispatch(Outbox.discard(test.get(Outbox.unsent()).keyAt(0)));
        }

        Files.write(file(), whole);
        app.online = true;
        try (TestStore test = launch()) {
            assertThat(test.get(NOTES)).isEqualTo(notes(2));
        }
        assertThat(app.sent).containsExactly("new");
    }

    @Test
    void whoeverHasSignedInMeanwhileIsItsOwnerAfterwards() {
        try (TestStore test = launch()) {
            test.dispatch(Action.batch(Session.begin("bob"), Session.begin("ann"), NOTES.set(notes(2))));
        }
        try (TestStore withFiles = app.launch(Persistence.builder(folder))) {
            withFiles.dispatch(Action.batch(Session.begin("bob"), NOTES.set(Notes.NO_NOTES.put(new Note(7, "bob's")))));
        }

        try (TestStore test = launch()) {
            assertThat(test.get(Session.owner())).contains("bob");
            assertThat(test.get(NOTES)).containsExactly(new Note(7, "bob's"));
        }
        assertThat(app.errors).singleElement().asString().contains("only Sqlite.persistence");
    }

    @Test
    void aFullDiskLeavesTheLastCommitRejectsNewWritesAndPasses() throws SQLException {
        List<Connection> open = new ArrayList<>();
        Persistence.Builder watched = Persistence.inDatabase(folder, file -> {
            open.add(Database.connect(file));
            return new SqliteStorage(file, open.get(0));
        });
        try (TestStore test = app.launch(watched);
                Statement statement = open.get(0).createStatement()) {
            test.dispatch(NOTES.set(notes(2)));
            test.advance(ofSeconds(1));
            Database.number(statement, "PRAGMA max_page_count = 20");

            test.dispatch(NOTES.set(notes(2000).remove(0L)));
            app.reporting(() -> test.advance(ofMinutes(2)));
            assertThat(test.run(app.send.with("first"))).isCompletedExceptionally();

            assertThat(app.errors).singleElement().asString().contains(file().toString(), "disk is full");
            assertThat(query(folder, "SELECT json FROM saved WHERE position > 1"))
                    .hasSize(2);
            assertThat(test.get(Outbox.waiting())).isZero();

            Database.number(statement, "PRAGMA max_page_count = 100000");
            test.advance(ofSeconds(30));
            assertThat(query(folder, "SELECT json FROM saved WHERE position > 1"))
                    .hasSize(1999);
        }
    }

    public static final class WithoutTheLibrary {
        public static void main(String[] arguments) {
            Notes app = new Notes();
            try (TestStore test = app.launch(Sqlite.persistence(Path.of(arguments[0])))) {
                test.dispatch(NOTES.set(notes(2)));
            }
            System.out.println(app.errors);
        }
    }

    @ParameterizedTest
    @CsvSource({"-Dorg.sqlite.tmpdir=no/such/folder,none", "-Dnothing,sqlite-jdbc"})
    void withoutItsLibraryFilesAreUsedAndImportedLater(String setting, String missingJar) throws Exception {
        String path = System.getProperty("java.class.path").replace(missingJar, "missing");
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        setting,
                        "-cp",
                        path,
                        WithoutTheLibrary.class.getName(),
                        folder.toString())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();

        assertThat(new String(child.getInputStream().readAllBytes(), UTF_8))
                .contains(file().toString(), "SQLite library cannot be loaded");
        try (TestStore test = launch()) {
            assertThat(test.get(NOTES)).isEqualTo(notes(2));
        }
        assertThat(folder.resolve("slice.notes.json")).doesNotExist();
    }
}
