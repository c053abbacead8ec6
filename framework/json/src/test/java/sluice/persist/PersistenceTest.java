package sluice.persist;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.persist.BackEnd.savingIn;
import static sluice.persist.BackEnd.stored;
import static sluice.persist.BackEnd.storedWrites;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sluice.async.AsyncAction;
import sluice.async.Outbox;
import sluice.async.Session;
import sluice.collection.Entities;
import sluice.history.History;
import sluice.query.Query;
import sluice.store.Action;
import sluice.store.Slice;
import sluice.store.Store;
import sluice.testing.TestStore;

class PersistenceTest {
    record Settings(String name, int size) {}

    static final Slice<Settings> SETTINGS = Slice.of("settings", new Settings("", 0));
    static final Query<Integer, List<String>> NOTES = Query.of("notes", (id, context) -> List.of("loaded"));
    static final AsyncAction<String, String> ADD = AsyncAction.<String, String>of("add", (note, context) -> note)
            .optimistic(note -> NOTES.patch(
                    7,
                    notes -> Stream.concat(notes.stream(), Stream.of(note))
                            .distinct()
                            .toList()))
            .durable();
    static final Settings ZOE = new Settings("Zoë", 3);

    @TempDir
    Path folder;

    static Persistence all(Path folder) {
        return savingIn(folder)
                .slice(SETTINGS, Settings.class)
                .query(NOTES, Integer.class, new TypeToken<List<String>>() {})
                .writes(ADD, String.class)
                .build();
    }

    private Path file() {
        return folder.resolve("slice.settings.json");
    }

    private static String sample(String name) throws IOException {
        return Files.readString(Path.of("../json/src/test/resources/samples/format-1", name));
    }

    @Test
    void changesAreWrittenTogetherAfterTheDelayAndOnClose() throws Exception {
        try (TestStore test = TestStore.of(all(folder))) {
            test.dispatch(SETTINGS.set(new Settings("first", 1)));
            test.advance(ofMillis(499));
            test.dispatch(SETTINGS.set(ZOE));
            assertThat(stored(folder, "slice.settings")).isEmpty();

            test.advance(ofMillis(1));
            assertThat(stored(folder, "slice.settings")).contains("Zoë");

            test.dispatch(SETTINGS.set(new Settings("last", 2)));
        }
        try (Store store = Store.builder().add(all(folder)).build()) {
            assertThat(store.get(SETTINGS)).isEqualTo(new Settings("last", 2));
        }
    }

    @Test
    void theSamplesOfFormatOneOpenWhole() throws Exception {
        Files.createDirectory(folder.resolve("outbox"));
        for (String name :
                List.of("owner.json", "slice.settings.json", "query.notes.json", "outbox/000000000001.json")) {
            Files.writeString(folder.resolve(name), sample(name));
        }
        try (TestStore test = TestStore.of(all(folder))) {
            assertThat(test.get(SETTINGS)).isEqualTo(ZOE);
            assertThat(test.get(NOTES.data(7))).contains(List.of("first", "second"));
            assertThat(test.get(Outbox.waiting())).isEqualTo(1);
            test.dispatch(Session.begin("ann"));
            assertThat(test.get(ADD.data())).contains("second");
            assertThat(storedWrites(folder)).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false", "UTF-16BE,false", "UTF-32LE,true"})
    void aFileThatAnEditorSavedAgainStillOpens(String charset, boolean marked) throws Exception {
        Files.writeString(
                file(),
                (marked ? "\uFEFF" : "") + sample("slice.settings.json").replace(",", ",\r\n\t"),
                Charset.forName(charset));
        try (TestStore test = TestStore.of(all(folder))) {
            assertThat(test.get(SETTINGS)).isEqualTo(ZOE);
        }
    }

    @Tag(BackEnd.FILES)
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{\"format\":1,\"version\":1,\"data\":{\"na|Unterminated",
                "{\"format\":3,\"version\":1,\"data\":{}}|a newer program wrote it (format 3",
                "{\"format\":1,\"version\":2,\"data\":{}}|a newer program wrote it (version 2",
                "{\"format\":1,\"version\":1,\"data\":{\"size\":[]}}|$.size",
                "{\"format\":1,\"version\":1,\"data\":{\"name\":\"Zoë\"}}|not valid UTF-8",
                "{}|it has no \"format\""
            })
    void anUnreadableFileIsReportedAndKeptWhileNewChangesGoBesideIt(String content, String cause) throws Exception {
        byte[] original = content.getBytes(StandardCharsets.ISO_8859_1);
        Files.write(file(), original);
        List<Throwable> errors = new ArrayList<>();
        for (Settings expected : List.of(SETTINGS.initial(), ZOE)) {
            try (Store store =
                    Store.builder().add(all(folder)).onError(errors::add).build()) {
                assertThat(store.get(SETTINGS)).isEqualTo(expected);
                store.dispatch(SETTINGS.set(ZOE));
            }
        }
        assertThat(errors)
                .hasSize(2)
                .allSatisfy(error -> assertThat(error).hasMessageContainingAll(file().toString(), cause));
        assertThat(file()).hasBinaryContent(original);
    }

    @Test
    void migrationsRunInOrderFromTheStoredVersion() throws Exception {
        Files.writeString(file(), "{\"format\":1,\"version\":2,\"data\":\"Zoë\"}");
        Persistence migrating = savingIn(folder)
                .slice(
                        SETTINGS,
                        Settings.class,
                        old -> new JsonPrimitive("not needed"),
                        name -> JsonParser.parseString("{\"name\":" + name + "}"),
                        old -> {
                            old.getAsJsonObject().addProperty("size", 3);
                            return old;
                        })
                .build();
        try (TestStore test = TestStore.of(migrating)) {
            assertThat(test.get(SETTINGS)).isEqualTo(ZOE);
            test.dispatch(SETTINGS.reset());
        }
        assertThat(stored(folder, "slice.settings")).startsWith("{\"format\":2,\"version\":4");
    }

    @Test
    void entitiesAndOddNamesRoundTripAndUnknownSlicesAreLeftAlone() throws Exception {
        Files.writeString(file(), sample("slice.settings.json"));
        Slice<Entities<String, Settings>> people = Slice.of("../People?", Entities.keyedBy(Settings::name));
        Persistence only = savingIn(folder)
                .slice(people, new TypeToken<Entities<String, Settings>>() {})
                .build();
        try (TestStore test = TestStore.of(only)) {
            test.dispatch(people.set(people.initial().put(ZOE)));
        }
        try (TestStore test = TestStore.of(only)) {
            assertThat(test.get(people).get("Zoë")).contains(ZOE);
        }
        assertThat(stored(folder, "slice.%2E%2E%2F%50eople%3F")).contains("Zoë");
        try (TestStore test = TestStore.of(all(folder))) {
            assertThat(test.get(SETTINGS)).isEqualTo(ZOE);
        }
    }

    @Tag(BackEnd.FILES)
    @Test
    void aFullDiskIsReportedLeavesTheLastGoodFileAndIsTriedAgain() throws Exception {
        try (FileSystem disk = Jimfs.newFileSystem(Configuration.unix().toBuilder()
                        .setBlockSize(1024)
                        .setMaxSize(8192)
                        .build());
                TestStore test = TestStore.of(all(disk.getPath("/data")))) {
            Path saved = disk.getPath("/data/slice.settings.json");
            test.dispatch(SETTINGS.set(ZOE));
            test.advance(ofSeconds(1));
            Path filler = Files.write(disk.getPath("/filler"), new byte[7168]);
            test.dispatch(SETTINGS.set(new Settings("later", 1)));
            assertThatThrownBy(() -> test.advance(ofSeconds(1)))
                    .hasMessageContainingAll("slice.settings.json", "out of disk space");
            assertThat(Files.readString(saved)).contains("Zoë");
            test.values(ADD.error());
            assertThat(test.run(ADD.with("note"))).isCompletedExceptionally();
            assertThat(test.actions(ADD.queued())).isEmpty();
            Files.delete(filler);
            test.advance(ofSeconds(30));
            assertThat(Files.readString(saved)).contains("later");
        }
    }

    @Test
    void timeTravelSavesNothing() {
        try (TestStore test = TestStore.of(all(folder), History.keeping(10))) {
            test.dispatch(Action.batch(SETTINGS.set(new Settings("past", 1)), SETTINGS.set(ZOE)));
            History history = History.of(test.store());
            history.jumpTo(history.entries().get(history.entries().size() - 2));
            test.advance(ofMinutes(1));
        }
        assertThat(stored(folder, "slice.settings")).contains("Zoë");
    }

    @Test
    void aSavedCacheGoesAtSignOutAndIsNeverShownToAnotherUser() {
        for (Action change : List.of(Session.end(), Session.begin("bob"))) {
            try (TestStore test = TestStore.of(all(folder))) {
                test.dispatch(Action.batch(Session.begin("ann"), NOTES.setData(7, List.of("private"))));
            }
            try (TestStore test = TestStore.of(all(folder))) {
                assertThat(test.get(NOTES.data(7))).isPresent();
                test.dispatch(change);
                assertThat(test.get(NOTES.data(7))).isEmpty();
                assertThat(stored(folder, "query.notes")).doesNotContain("private");
            }
        }
    }

    @Test
    void aSecondStoreOnTheFolderIsRefusedUntilTheFirstCloses() {
        TestStore first = TestStore.of(all(folder));
        assertThatThrownBy(() -> TestStore.of(all(folder)))
                .isInstanceOf(PersistenceException.class)
                .hasMessageContaining("in use by another");
        first.close();
        TestStore.of(all(folder)).close();
    }

    @Test
    void aSavedSliceHearsThatItsOwnerHasChangedAcrossARestart() throws Exception {
        Slice<String> draft = Slice.of("draft", "").on(Session.Ended.class, (text, ended) -> "");
        Persistence drafts = savingIn(folder).slice(draft, String.class).build();
        try (TestStore test = TestStore.of(drafts)) {
            test.dispatch(Action.batch(Session.begin("ann"), draft.set("ann's")));
        }
        assertThat(stored(folder, "owner"))
                .isEqualToIgnoringNewLines(sample("owner.json").replace("\"data", "\"session\":1,\"data"));
        try (TestStore test = TestStore.of(drafts)) {
            test.dispatch(Session.begin("bob"));
            assertThat(test.get(draft)).isEmpty();
        }
    }

    @Test
    void numbersThatAToolHasRewrittenStillOpen() throws Exception {
        Files.writeString(file(), "{\"data\":{\"size\":3.0,\"name\":\"Zoë\"},\"format\":1.0,\"version\":\"1\"}");
        try (TestStore test = TestStore.of(all(folder))) {
            assertThat(test.get(SETTINGS)).isEqualTo(ZOE);
        }
    }
}
