package sluice.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.persist.BackEnd.savingIn;
import static sluice.persist.BackEnd.stored;
import static sluice.persist.PersistenceTest.NOTES;

import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.Session;
import sluice.store.Action;
import sluice.store.Effect;
import sluice.store.Feature;
import sluice.store.Slice;
import sluice.testing.TestStore;

/** Each file says whose it is, so one that missed a sign-out still shows nothing to the next user. */
class OwnerTest {
    static final Slice<String> DRAFT = Slice.of("draft", "").on(Session.Ended.class, (text, ended) -> "");
    static final Slice<String> THEME = Slice.of("theme", "light");

    @TempDir
    Path folder;

    private Persistence saved(Migration... migrations) {
        return savingIn(folder)
                .slice(DRAFT, String.class, migrations)
                .slice(THEME, String.class, migrations)
                .query(NOTES, Integer.class, new TypeToken<List<String>>() {}, migrations)
                .build();
    }

    private static void annWorks(Feature... features) {
        try (TestStore test = TestStore.of(features)) {
            test.dispatch(Action.batch(
                    Session.begin("ann"), DRAFT.set("ann's"), THEME.set("dark"), NOTES.setData(7, List.of("ann's"))));
        }
    }

    private static void assertNothingOfAnns(TestStore test) {
        assertThat(test.get(DRAFT)).isEmpty();
        assertThat(test.get(NOTES.data(7))).isEmpty();
        assertThat(test.get(THEME)).isEqualTo("dark");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void filesThatAnOlderReleaseCouldNotClearAreClearedWhenTheyOpenAgain(boolean bobSignsIn) {
        Persistence newer = saved(old -> old);
        annWorks(newer);
        try (TestStore older = new Launches().launch(saved())) {
            older.dispatch(bobSignsIn ? Session.begin("bob") : Session.end());
        }
        try (TestStore test = TestStore.of(newer)) {
            assertNothingOfAnns(test);
        }
        assertThat(stored(folder, "slice.draft")).doesNotContain("ann");
        assertThat(stored(folder, "query.notes")).doesNotContain("ann");
    }

    @Test
    void aFileOfFormatOneBelongsToTheOwnerOfItsTime() throws IOException {
        Files.writeString(folder.resolve("owner.json"), "{\"format\":1,\"version\":1,\"data\":\"ann\"}");
        Files.writeString(folder.resolve("slice.draft.json"), "{\"format\":1,\"version\":1,\"data\":\"ann's\"}");
        try (TestStore withoutDrafts = TestStore.of(savingIn(folder).build())) {
            withoutDrafts.dispatch(Session.begin("bob"));
        }
        try (TestStore test = TestStore.of(saved())) {
            assertThat(test.get(DRAFT)).isEmpty();
        }
    }

    @Tag(BackEnd.FILES)
    @Test
    void whoeverSignedInWithTheFirstReleaseInBetweenIsTheOwner() throws IOException {
        try (TestStore test = TestStore.of(saved())) {
            test.dispatch(Session.begin("bob"));
        }
        annWorks(saved());
        Files.writeString(folder.resolve("owner.json"), "{\"format\":1,\"version\":1,\"data\":\"abe\"}");
        try (TestStore test = TestStore.of(saved())) {
            assertThat(test.get(Session.owner())).contains("abe");
            assertNothingOfAnns(test);
        }
    }

    @Tag(BackEnd.FILES)
    @Test
    void aUsersWorkStaysIfTheOwnerFileIsBehind() throws IOException {
        annWorks(saved());
        byte[] behind = Files.readAllBytes(folder.resolve("owner.json"));
        try (TestStore test = TestStore.of(saved())) {
            test.dispatch(Action.batch(Session.begin("bob"), DRAFT.set("bob's")));
        }
        Files.write(folder.resolve("owner.json"), behind);
        try (TestStore test = TestStore.of(saved())) {
            assertThat(test.get(Session.owner())).contains("bob");
            assertThat(test.get(DRAFT)).isEqualTo("bob's");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void ofTwoFoldersTheOneThatSawTheLatestOwnerIsBelieved(boolean listedFirst) {
        Persistence other = savingIn(folder.resolve("other")).build();
        annWorks(saved(), other);
        try (TestStore test = TestStore.of(other)) {
            test.dispatch(Session.begin("bob"));
        }
        try (TestStore test = TestStore.of(listedFirst ? Feature.of(other, saved()) : Feature.of(saved(), other))) {
            assertThat(test.get(Session.owner())).contains("bob");
            assertNothingOfAnns(test);
        }
    }

    @Test
    void aFolderThatIsAddedLaterGivesTheSignedInUserNothingOfAnothers() {
        annWorks(saved());
        try (TestStore test = TestStore.of(DRAFT)) {
            test.dispatch(Action.batch(Session.begin("bob"), DRAFT.set("bob's")));
            test.store().add(saved());
            assertThat(test.get(NOTES.data(7))).isEmpty();
        }
        try (TestStore test = TestStore.of(saved())) {
            assertThat(test.get(Session.owner())).contains("bob");
            assertThat(test.get(DRAFT)).isEqualTo("bob's");
        }
    }

    @Test
    void aLaterOwnerInAFolderThatIsAddedLaterEndsTheRestoredOne() {
        Persistence other = savingIn(folder.resolve("other")).build();
        annWorks(saved(), other);
        try (TestStore test = TestStore.of(other)) {
            test.dispatch(Session.begin("bob"));
        }
        try (TestStore test = TestStore.of(saved())) {
            test.store().add(other);
            assertThat(test.get(Session.owner())).contains("bob");
            assertNothingOfAnns(test);
        }
    }

    @Test
    void whatAnEffectClearsIsNeverSavedAsTheNextUsers() {
        Feature forget = Effect.on(Session.Ended.class, (ended, store) -> store.dispatch(THEME.reset()));
        annWorks(saved());
        try (TestStore test = TestStore.of(saved(), forget)) {
            test.dispatch(Session.begin("bob"));
            assertThat(stored(folder, "slice.theme")).contains("bob", "light");
        }
    }

    @Test
    void aSignOutThatACrashCutShortIsHeardAgain() throws IOException {
        Feature forget = Effect.on(Session.Ended.class, (ended, store) -> store.dispatch(THEME.reset()));
        annWorks(saved());
        Files.writeString(
                folder.resolve("owner.json"),
                "{\"format\":1,\"version\":1,\"session\":2,\"first\":\"ann\",\"data\":null}");
        try (TestStore test = TestStore.of(saved(), forget)) {
            assertThat(test.get(THEME)).isEqualTo("light");
        }
    }
}
