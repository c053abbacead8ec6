package sluice.sqlite;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.sqlite.Notes.NOTES;
import static sluice.sqlite.Notes.PAGE;
import static sluice.sqlite.Notes.notes;
import static sluice.sqlite.SqliteBackEnd.query;

import com.google.gson.reflect.TypeToken;
import java.nio.file.Path;
import java.sql.SQLException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.Session;
import sluice.collection.Entities;
import sluice.persist.Migration;
import sluice.persist.Persistence;
import sluice.sqlite.Notes.Note;
import sluice.store.Action;
import sluice.store.Slice;
import sluice.testing.TestStore;

/** A row that cannot be read costs no other, is never overwritten, and comes back once it can be read. */
class UnreadableRowTest {
    static final String SECOND = "'{\"id\":1,\"text\":\"note 1\"}'";
    static final String CUT = "'{\"id\":1,\"te'";

    @TempDir
    Path folder;

    final Notes app = new Notes();

    private TestStore launch(Migration... migrations) {
        return app.launch(Sqlite.persistence(folder), migrations);
    }

    @BeforeEach
    void save() {
        try (TestStore test = launch()) {
            test.dispatch(Action.batch(
                    Session.begin("ann"), NOTES.set(notes(3)), PAGE.setData(1, "one"), PAGE.setData(2, "two")));
        }
    }

    private void replace(String old, String json) throws SQLException {
        assertThat(query(folder, "UPDATE saved SET json = " + json + " WHERE json = " + old + " RETURNING part"))
                .hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                CUT,
                "''",
                "'null'",
                "'{\"id\":\"one\"}'",
                "'{\"id\":8},{\"id\":9}'",
                "CAST(x'7b2274657874223a22ff227d' AS TEXT)"
            })
    void theOthersAreUsedAndItReturnsToItsPlace(String damaged) throws SQLException {
        replace(SECOND, damaged);

        for (int launch = 0; launch < 2; launch++) {
            try (TestStore test = launch()) {
                test.dispatch(NOTES.set(test.get(NOTES).put(new Note(3, "note 3"))));
                assertThat(test.get(NOTES)).isEqualTo(notes(4).remove(1L));
            }
        }
        replace(damaged, SECOND);

        for (int launch = 0; launch < 2; launch++) {
            try (TestStore test = launch()) {
                assertThat(test.get(NOTES)).isEqualTo(notes(4));
            }
        }
        assertThat(app.errors)
                .hasSize(2)
                .allSatisfy(error -> assertThat(error).contains("the row at position", "slice.notes", "sluice.db"));
        assertThat(query(folder, "SELECT part FROM saved")).noneMatch(part -> part.contains("aside"));
    }

    @Test
    void aRowThatWasSavedSinceUnderItsKeyStays() throws SQLException {
        replace(SECOND, CUT);
        try (TestStore test = launch()) {
            test.dispatch(NOTES.set(test.get(NOTES).put(new Note(1, "newer"))));
        }
        replace(CUT, SECOND);

        try (TestStore test = launch()) {
            assertThat(test.get(NOTES)).extracting(Note::text).containsExactly("note 0", "note 2", "newer");
        }
    }

    @Test
    void itIsMigratedWhenItReturnsFromAnOlderVersion() throws SQLException {
        Migration shouting = old -> {
            old.getAsJsonArray()
                    .forEach(row -> row.getAsJsonObject()
                            .addProperty(
                                    "text", row.getAsJsonObject().get("text").getAsString() + "!"));
            return old;
        };
        replace(SECOND, CUT);
        launch(shouting).close();
        replace(CUT, SECOND);

        try (TestStore test = launch(shouting)) {
            assertThat(test.get(NOTES))
                    .extracting(Note::text)
                    .containsExactlyInAnyOrder("note 0!", "note 1!", "note 2!");
        }
    }

    @Test
    void aRowThatDoesNotFitAfterAMigrationCostsNoOther() throws SQLException {
        String unfit = "'{\"id\":\"one\"}'";
        replace(SECOND, unfit);
        try (TestStore test = launch(old -> old)) {
            assertThat(test.get(NOTES)).isEqualTo(notes(3).remove(1L));
        }
        assertThat(app.errors).singleElement().asString().contains("the row at position");

        replace(unfit, SECOND);
        try (TestStore test = launch(old -> old)) {
            assertThat(test.get(NOTES)).containsExactlyInAnyOrderElementsOf(notes(3));
        }
    }

    @Test
    void aRowWithTheKeyOfAnEarlierOneCostsNoOther() throws SQLException {
        replace(SECOND, "'{\"id\":0,\"text\":\"note 1\"}'");

        try (TestStore test = launch()) {
            assertThat(test.get(NOTES)).isEqualTo(notes(3).remove(1L));
        }
        assertThat(app.errors).singleElement().asString().contains("an earlier row has its key, 0");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void itGoesWithTheOthersAtASignOut(int launchesBefore) throws SQLException {
        replace(SECOND, CUT);
        for (int launch = 0; launch < launchesBefore; launch++) {
            launch().close();
        }
        try (TestStore test = launch()) {
            test.dispatch(Session.begin("bob"));
        }

        assertThat(query(folder, "SELECT json FROM saved")).noneMatch(json -> json.contains("\"te"));
    }

    @Test
    void itOutlastsASignOutThatItsSliceDoesNotHandle() throws SQLException {
        Slice<Entities<Long, Note>> shared = Slice.of("notes", Notes.NO_NOTES);
        Persistence saved =
                Sqlite.persistence(folder).slice(shared, new TypeToken<>() {}).build();
        replace(SECOND, CUT);
        try (TestStore test = app.launch(saved)) {
            test.dispatch(shared.reset());
            test.dispatch(Session.end());
        }
        replace(CUT, SECOND);

        try (TestStore test = app.launch(saved)) {
            assertThat(test.get(shared)).containsExactly(new Note(1, "note 1"));
        }
    }

    @Test
    void oneArgumentOfAQueryCostsNoOther() throws SQLException {
        replace("'\"one\"'", "'[1'");

        try (TestStore test = launch()) {
            assertThat(test.get(PAGE.data(1))).isEmpty();
            assertThat(test.get(PAGE.data(2))).contains("two");
        }
        assertThat(app.errors).singleElement().asString().contains("entry 1 of query.page");
        replace("'[1'", "'\"one\"'");
        try (TestStore test = launch()) {
            assertThat(test.get(PAGE.data(1))).contains("one");
        }
    }

    @Test
    void anOlderReleaseOfTheApplicationSavesBesideWhatANewerOneHas() {
        launch(old -> old).close();

        try (TestStore older = launch()) {
            assertThat(older.get(NOTES)).isEmpty();
            older.dispatch(NOTES.set(notes(1)));
        }

        assertThat(app.errors).singleElement().asString().contains("slice.notes", "a newer program");
        try (TestStore test = launch(old -> old)) {
            assertThat(test.get(NOTES)).isEqualTo(notes(3));
        }
    }
}
