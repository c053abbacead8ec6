package sluice.persist;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;
import static sluice.persist.BackEnd.savingIn;
import static sluice.persist.BackEnd.stored;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Session;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.form.Draft;
import sluice.form.Field;
import sluice.form.FieldErrors;
import sluice.form.Form;
import sluice.form.Language;
import sluice.form.Notation;
import sluice.form.OpenForm;
import sluice.store.Action;
import sluice.store.Effect;
import sluice.store.Reset;
import sluice.store.Slice;
import sluice.testing.TestStore;

class SavedDraftsTest {
    record Note(long id, String text, Optional<LocalDate> due, List<String> tags) {}

    static final class Refused extends Exception implements FieldErrors {
        @Override
        public Map<String, String> fieldErrors() {
            return Map.of("text", "Rude");
        }
    }

    static final Note MILK = new Note(1, "Milk", Optional.empty(), List.of());
    static final Slice<Entities<Long, Note>> NOTES = Slice.of("notes", Entities.keyedBy(Note::id));
    static final Field<Note, String> TEXT = Field.of("text", Note::text);
    static final Field<Note, LocalDate> DUE = Field.ofOptional("due", Note::due);
    static final Field<Note, List<String>> TAGS = Field.of("tags", Note::tags);

    @TempDir
    Path folder;

    volatile boolean online;
    final List<String> saved = new CopyOnWriteArrayList<>();
    final AsyncAction<Note, Note> save = AsyncAction.of("save", (Note note, AsyncContext context) -> {
                if (!online) {
                    throw new IOException("offline");
                }
                if (note.text.startsWith("!")) {
                    throw new Refused();
                }
                saved.add(note.text);
                return note;
            })
            .durable();
    final Form<Long, Note> edit = Form.of(
                    "edit", EntitySelector.of(NOTES)::byKey, List.of(TEXT, DUE, TAGS), SavedDraftsTest::build)
            .submitsTo(save);
    final Form<None, Note> add = Form.ofNew(
                    "add",
                    new Note(0, "", Optional.empty(), List.of()),
                    List.of(TEXT, DUE, TAGS),
                    SavedDraftsTest::build)
            .submitsTo(save);

    static Note build(Note note, Draft<Note> draft) {
        return new Note(note.id, draft.get(TEXT), draft.optional(DUE), draft.get(TAGS));
    }

    TestStore launch(Note... notes) {
        return TestStore.of(
                setup -> setup.preload(NOTES, NOTES.initial().putAll(List.of(notes))),
                Language.of(Locale.GERMANY),
                Effect.on(save.rejected(), (failed, store) -> {}),
                savingIn(folder)
                        .drafts(edit, Long.class, Note.class)
                        .drafts(add, None.class, Note.class)
                        .writes(save, Note.class)
                        .build());
    }

    void enterTheDraft(TestStore test) {
        test.dispatch(edit.at(1L).set(TEXT, "Oat milk"));
        test.dispatch(edit.at(1L).set(TAGS, List.of("shop")));
        test.dispatch(edit.at(1L).type(DUE, "31.02.", Notation.DATE));
    }

    void assertTheDraft(TestStore test) {
        OpenForm<Note> form = edit.at(1L);
        assertThat(test.get(form.value(TEXT))).isEqualTo("Oat milk");
        assertThat(test.get(form.value(TAGS))).containsExactly("shop");
        assertThat(test.get(form.text(DUE, Notation.DATE))).isEqualTo("31.02.");
        assertThat(test.get(form.isValid())).isFalse();
    }

    @Test
    void aDraftComesBackOverTheRecordAsItIsThen() {
        try (TestStore test = launch(MILK)) {
            enterTheDraft(test);
            test.advance(ofSeconds(1));
            assertThat(stored(folder, "drafts.edit")).contains("Oat milk");
        }
        try (TestStore test = launch(new Note(1, "Soy milk", Optional.empty(), List.of()))) {
            assertTheDraft(test);
            assertThat(test.get(edit.at(1L).hasConflict(TEXT))).isTrue();
        }
    }

    @Tag(BackEnd.FILES)
    @Test
    void theFileIsThatOfTheSample() {
        try (TestStore test = launch(MILK)) {
            enterTheDraft(test);
        }

        assertThat(folder.resolve("drafts.edit.json"))
                .hasSameTextualContentAs(Path.of("../json/src/test/resources/samples/format-2/drafts.edit.json"));
    }

    @Test
    void theSampleOpensBeforeItsRecordHasLoadedAndCannotBeSubmittedYet() throws IOException {
        Files.copy(
                Path.of("../json/src/test/resources/samples/format-2/drafts.edit.json"),
                folder.resolve("drafts.edit.json"));
        try (TestStore test = launch()) {
            assertTheDraft(test);
            assertThat(test.get(edit.at(1L).isGone())).isFalse();
            test.dispatch(edit.at(1L).set(DUE, null));
            assertThat(test.run(edit.at(1L).submit())).isCompletedWithValue(false);
        }
    }

    @Test
    void aWriteThatIsRefusedAfterAResetAndARestartBringsItsDraftBack() {
        OpenForm<Note> form = edit.at(1L);
        try (TestStore test = launch(MILK)) {
            test.dispatch(form.set(TEXT, "!"));
            assertThat(test.run(form.submit())).isCompletedWithValue(true);
            assertThat(test.get(form.isDirty())).isFalse();
            assertThat(test.get(form.value(TEXT))).isEqualTo("!");
            test.dispatch(new Reset());
        }
        online = true;
        launch(MILK).close();
        try (TestStore test = launch(MILK)) {
            assertThat(test.get(edit.unfinished())).containsExactly(1L);
            assertThat(test.get(form.value(TEXT))).isEqualTo("!");
            assertThat(test.get(form.message(TEXT))).isEqualTo("Rude");
        }
    }

    @Test
    void refusedNewRecordsComeBackOneByOneAndAreNotMixed() {
        OpenForm<Note> form = add.at(NONE);
        try (TestStore test = launch()) {
            for (String text : List.of("!1", "Eggs", "!2")) {
                test.dispatch(form.set(TEXT, text));
                test.dispatch(form.submit());
                assertThat(test.get(form.value(TEXT))).isEmpty();
            }
            test.dispatch(form.set(DUE, LocalDate.EPOCH));
        }
        online = true;
        try (TestStore test = launch()) {
            assertThat(test.get(form.message())).startsWith("An earlier entry was refused");
            assertThat(test.get(form.value(TEXT))).isEmpty();
            test.dispatch(form.discard());
            assertThat(Arrays.asList(
                            test.get(form.value(TEXT)), test.get(form.message(TEXT)), test.get(form.value(DUE))))
                    .containsExactly("!1", "Rude", null);
            test.dispatch(form.set(TEXT, "Please"));
            test.dispatch(form.submit());
            test.dispatch(form.submit());
            test.advance(ofSeconds(1));
            assertThat(test.get(form.value(TEXT))).isEqualTo("!2");
            assertThat(saved).containsExactly("Eggs", "Please");
        }
    }

    @Test
    void ofTwoWritesOfOneFieldTheLaterHasTheLastWord() {
        OpenForm<Note> form = edit.at(1L);
        try (TestStore test = launch(MILK)) {
            for (String last : List.of("!2", "Good")) {
                online = false;
                for (String text : List.of("!1", last)) {
                    test.dispatch(form.set(TEXT, text));
                    test.dispatch(form.submit());
                }
                online = true;
                test.advance(ofSeconds(5));
                assertThat(test.get(form.value(TEXT))).isEqualTo(last);
                assertThat(test.get(form.hasConflict(TEXT))).isFalse();
                assertThat(test.get(form.message(TEXT))).isEqualTo(last.equals("Good") ? "" : "Rude");
            }
        }
    }

    @Test
    void aDraftIsNotForTheNextUser() {
        try (TestStore test = launch(MILK)) {
            test.dispatch(Session.begin("ann"));
            test.dispatch(edit.at(1L).set(TEXT, "Private"));
        }
        try (TestStore test = launch(MILK)) {
            test.dispatch(Session.begin("bob"));
            assertThat(test.get(edit.at(1L).value(TEXT))).isEqualTo("Milk");
        }
        assertThat(stored(folder, "drafts.edit")).doesNotContain("Private");
    }

    @Test
    void aSecretIsNotSavedEvenWhileItIsBeingSent() throws IOException {
        Field<Note, String> secret = TEXT.secret();
        AsyncAction<Note, Note> plain = AsyncAction.of("plain", (Note note, AsyncContext context) -> note);
        Form<Long, Note> form = Form.of(
                        "secret", EntitySelector.of(NOTES)::byKey, List.of(secret, DUE), (note, draft) -> note)
                .submitsTo(plain);
        try (TestStore test = TestStore.of(
                setup -> setup.preload(NOTES, NOTES.initial().put(MILK)),
                savingIn(folder).drafts(form, Long.class, Note.class).build())) {
            test.hold(plain);
            test.dispatch(form.at(1L).set(secret, "sesame"));
            test.dispatch(form.at(1L).set(DUE, LocalDate.EPOCH));
            test.dispatch(form.at(1L).submit());
            test.advance(ofSeconds(1));
            assertThat(stored(folder, "drafts.secret")).contains("1970-01-01").doesNotContain("sesame", "Milk");
        }
    }

    @Test
    void aFieldThatTheRecordLacksIsNamed() {
        Form<None, Note> odd = Form.ofNew("odd", MILK, List.of(Field.of("title", Note::text)), (note, draft) -> note);
        assertThatThrownBy(() -> savingIn(folder).drafts(odd, None.class, Note.class))
                .hasMessageContaining("Note has no component");
    }

    @Test
    void aRefusedRecordThatWaitedForItsTurnIsBackAfterARestart() {
        OpenForm<Note> form = add.at(NONE);
        try (TestStore test = launch()) {
            test.dispatch(Action.batch(form.set(TEXT, "!first"), form.submit()));
            test.dispatch(form.set(TEXT, "second"));
            online = true;
            test.advance(Duration.ofMinutes(1));
            online = false;
            test.dispatch(form.submit());
        }
        try (TestStore test = launch()) {
            assertThat(test.get(form.value(TEXT))).isEqualTo("!first");
        }
    }
}
