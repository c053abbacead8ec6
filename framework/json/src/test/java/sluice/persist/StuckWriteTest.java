package sluice.persist;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static sluice.persist.BackEnd.savingIn;
import static sluice.persist.BackEnd.stored;
import static sluice.persist.BackEnd.storedWrites;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.Outbox;
import sluice.async.Outbox.Unsent;
import sluice.async.Session;
import sluice.store.Action;
import sluice.store.Reset;
import sluice.store.Slice;
import sluice.testing.TestStore;

/** A write that cannot go on holds up the others, says why, and can be tried again or given up. */
class StuckWriteTest {
    record Note(String text, String folder) {}

    @TempDir
    Path folder;

    final Launches app = new Launches();
    final List<String> sent = new ArrayList<>();
    final AsyncAction<Note, String> save =
            AsyncAction.<Note, String>of("save", this::send).durable();
    boolean online = true;

    private String send(Note note, AsyncContext context) throws IOException {
        if (!online) {
            throw new IOException("offline");
        }
        sent.add(note.text());
        return note.text();
    }

    private TestStore launch(AsyncAction<Note, String> action) {
        return app.launch(savingIn(folder).writes(action, Note.class).build());
    }

    private Path onDisk(String content) throws IOException {
        return Files.writeString(
                Files.createDirectories(folder.resolve("outbox")).resolve("000000000001.json"), content);
    }

    private static String write(String action, String more) {
        return "{\"format\":1,\"version\":1,\"action\":\"" + action + "\",\"id\":\"old\"," + more
                + "\"data\":{\"text\":\"old\"}}";
    }

    private static List<Unsent> unsent(TestStore test) {
        return test.get(Outbox.unsent()).asList();
    }

    @Test
    void waitingWritesAreListedInOrderWithTheirReasons() {
        online = false;
        try (TestStore test = launch(save)) {
            test.dispatch(Action.batch(save.with(new Note("a", "")), save.with(new Note("b", ""))));
            test.dispatch(new Reset());
            assertThat(unsent(test))
                    .extracting(
                            Unsent::action,
                            Unsent::argument,
                            it -> it.reason().map(Throwable::getMessage),
                            Unsent::stuck)
                    .containsExactly(
                            tuple("save", Optional.of(new Note("a", "")), Optional.of("offline"), false),
                            tuple("save", Optional.of(new Note("b", "")), Optional.empty(), false));

            online = true;
            test.dispatch(Outbox.retry("no such id"));
            assertThat(sent).isEmpty();
            test.dispatch(Outbox.retry(unsent(test).get(1).id()));
            assertThat(sent).containsExactly("a", "b");
            assertThat(unsent(test)).isEmpty();
        }
    }

    @Test
    void aWriteThatWasNobodysWaitsUntilTheDiskSaysWhoseItIs() throws IOException {
        online = false;
        try (WatchedDisk disk = new WatchedDisk(Map.of());
                TestStore test = app.launch(
                        disk.savingIn("/app").writes(save, Note.class).build())) {
            test.dispatch(save.with(new Note("a", "")));
            disk.step = () -> {
                throw new IOException("full");
            };
            online = true;
            assertThatThrownBy(() -> test.dispatch(Session.begin("ann"))).hasStackTraceContaining("full");
            test.advance(Duration.ofSeconds(5));
            assertThat(unsent(test)).singleElement().matches(Unsent::stuck);
            assertThat(sent).isEmpty();

            disk.step = () -> {};
            test.dispatch(Outbox.retry(unsent(test).get(0).id()));
            assertThat(sent).containsExactly("a");
        }
    }

    @Test
    void closingDoesNotPassForHavingSentThem() {
        online = false;
        TestStore test = launch(save);
        test.dispatch(save.with(new Note("a", "")));
        List<Integer> waiting = test.values(Outbox.waiting());
        test.close();
        assertThat(waiting).containsExactly(1);
    }

    @Test
    void oneWaitingWriteCanBeDiscardedButNotByAnotherUser() {
        online = false;
        try (TestStore test = launch(save)) {
            test.dispatch(Session.begin("ann"));
            List.of("a", "b", "c").forEach(text -> test.dispatch(save.with(new Note(text, ""))));
            List<Unsent> anns = unsent(test);
            test.dispatch(Outbox.discard(anns.get(1).id()));
            test.dispatch(Session.begin("bob"));
            assertThat(unsent(test)).isEmpty();
            test.dispatch(Outbox.discard(anns.get(0).id()));

            online = true;
            test.dispatch(Session.begin("ann"));
            assertThat(sent).containsExactly("a", "c");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{\"form|Unterminated",
                "{\"format\":1,\"version\":1,\"action\":\"gone\",\"id\":\"x\",\"data\":1}|'gone' is not registered",
                "{\"format\":3,\"version\":1,\"action\":\"save\",\"id\":\"x\",\"data\":{}}|a newer program",
                "{\"format\":1,\"version\":1,\"action\":\"save\",\"id\":\"x\",\"data\":[]}|BEGIN_ARRAY"
            })
    void anUnreadableWriteIsKeptAndHoldsUpTheOthersUntilItIsDiscarded(String content, String cause) throws Exception {
        onDisk(content);
        try (TestStore test = launch(save)) {
            test.dispatch(save.with(new Note("new", "")));
            test.advance(ofDays(1));

            assertThat(app.errors)
                    .singleElement()
                    .asString()
                    .contains(folder.toString(), "outbox", "000000000001", cause);
            assertThat(sent).isEmpty();
            assertThat(stored(folder, "outbox/000000000001")).isEqualTo(content);
            assertThat(unsent(test)).extracting(Unsent::stuck).containsExactly(true, false);
            assertThat(unsent(test).get(0).reason().orElseThrow()).hasMessageContaining(cause);

            test.dispatch(Outbox.discard(unsent(test).get(0).id()));
            assertThat(sent).containsExactly("new");
            assertThat(storedWrites(folder)).isEmpty();
        }
    }

    @Test
    void aFileThatCanBeReadAgainGoesFirst() throws Exception {
        onDisk("");
        try (TestStore test = launch(save)) {
            test.dispatch(save.with(new Note("new", "")));
            onDisk(write("save", ""));
            test.dispatch(Outbox.retry(unsent(test).get(0).id()));
            assertThat(sent).containsExactly("old", "new");
            assertThat(unsent(test)).isEmpty();
        }
    }

    @Test
    void aFileThatIsRemovedByHandFreesTheOthers() throws Exception {
        Path file = onDisk("");
        try (TestStore test = launch(save)) {
            test.dispatch(save.with(new Note("new", "")));
            Files.delete(file);
            test.advance(ofSeconds(30));
            assertThat(sent).containsExactly("new");
        }
    }

    @Test
    void anotherUsersUnknownWriteIsNeitherShownNorInTheWay() throws Exception {
        onDisk(write("gone", "\"user\":\"ann\","));
        try (TestStore test = launch(save)) {
            test.dispatch(Action.batch(Session.begin("bob"), save.with(new Note("bob's", ""))));
            assertThat(sent).containsExactly("bob's");
            assertThat(unsent(test)).isEmpty();
            test.dispatch(Session.begin("ann"));
            assertThat(unsent(test)).extracting(Unsent::action).containsExactly("gone");
        }
    }

    @Test
    void aWriteOfNobodyThatOnlyALaterReleaseKnowsIsStillTheFirstUsers() throws Exception {
        onDisk(write("renamed", ""));
        try (TestStore test = launch(save)) {
            test.dispatch(Action.batch(Session.begin("ann"), Session.begin("bob")));
        }
        try (TestStore test =
                launch(AsyncAction.<Note, String>of("renamed", this::send).durable())) {
            test.dispatch(Session.resume("bob"));
            assertThat(sent).isEmpty();
            test.dispatch(Session.begin("ann"));
            assertThat(sent).containsExactly("old");
        }
    }

    @Test
    void aWriteWhosePatchNoLongerFitsIsSentWithoutIt() throws Exception {
        onDisk(write("save", ""));
        launch(save.optimistic(note -> PersistenceTest.NOTES.patch(note.folder().length(), all -> all)))
                .close();
        assertThat(sent).containsExactly("old");
        assertThat(app.errors).singleElement().asString().contains("A patch or the tags of 'save' failed");
    }

    @Test
    void aWriteThatCannotBeResumedGoesWithItsActionsCancel() throws Exception {
        onDisk(write("save", ""));
        AsyncAction<Note, String> keyed = save.keyedBy(Note::folder);
        try (TestStore test = launch(keyed)) {
            test.advance(ofMinutes(10));
            assertThat(app.errors).singleElement().asString().contains("'save' is stuck");
            assertThat(unsent(test)).extracting(Unsent::stuck).containsExactly(true);

            test.dispatch(keyed.cancel());
            test.dispatch(keyed.with(new Note("new", "inbox")));
            assertThat(sent).containsExactly("new");
        }
    }

    @Test
    void aWorkerThatTripsOverAnOlderArgumentRefusesNothing() throws Exception {
        onDisk(write("save", ""));
        try (TestStore test = launch(AsyncAction.<Note, String>of(
                        "save", (note, context) -> note.folder().strip())
                .durable())) {
            test.advance(ofMinutes(10));
            assertThat(app.errors).singleElement().asString().contains("'save' is stuck", "NullPointerException");
            assertThat(unsent(test)).extracting(Unsent::stuck).containsExactly(true);
            assertThat(storedWrites(folder)).hasSize(1);
        }
    }

    @Test
    void anAnsweredWriteStaysWhileItsResultCannotBeSaved() throws Exception {
        Slice<String> last = Slice.of("last", "").on(save.fulfilled(), (text, done) -> done.result());
        try (WatchedDisk disk = new WatchedDisk(Map.of());
                TestStore test = app.launch(disk.savingIn("/app")
                        .slice(last, String.class)
                        .writes(save, Note.class)
                        .build())) {
            online = false;
            test.dispatch(Action.batch(save.with(new Note("a", "")), save.with(new Note("b", ""))));
            disk.step = () -> {
                throw new IOException("full");
            };
            online = true;
            app.reporting(() -> test.advance(ofMinutes(2)));

            assertThat(app.errors).singleElement().asString().contains("Cannot save", "slice.last", "full");
            assertThat(sent).containsExactly("a");
            assertThat(unsent(test)).extracting(Unsent::stuck).containsExactly(true, false);
            assertThat(storedWrites(disk.getPath("/app"))).hasSize(2);

            disk.step = () -> {};
            test.advance(ofSeconds(30));

            assertThat(sent).containsExactly("a", "b");
            assertThat(storedWrites(disk.getPath("/app"))).isEmpty();
        }
    }

    @Tag(BackEnd.FILES)
    @Test
    void aFileThatCannotBeSavedHoldsUpNoWriteThatLeavesItAlone() throws Exception {
        Slice<String> other = Slice.of("other", "");
        try (TestStore test = app.launch(savingIn(folder)
                .slice(other, String.class)
                .writes(save, Note.class)
                .build())) {
            Files.createDirectories(folder.resolve("slice.other.json/in the way"));
            online = false;
            test.dispatch(Action.batch(save.with(new Note("a", "")), save.with(new Note("b", ""))));
            test.dispatch(other.set("changed"));
            online = true;
            app.reporting(() -> test.dispatch(Outbox.retry(unsent(test).get(0).id())));
            assertThat(sent).containsExactly("a", "b");
        }
    }

    @Test
    void aResultThatCanNeverBeSavedIsReportedAndHoldsUpNothing() {
        Slice<Object> last = Slice.<Object>of("last", "").on(save.fulfilled(), (old, done) -> done.argument());
        try (TestStore test = app.launch(savingIn(folder)
                .slice(last, Object.class)
                .writes(save, Note.class)
                .build())) {
            app.reporting(
                    () -> test.dispatch(Action.batch(save.with(new Note("a", "")), save.with(new Note("b", "")))));
            assertThat(app.errors).hasSize(2).allMatch(error -> error.contains("would not come back"));
            assertThat(sent).containsExactly("a", "b");
        }
    }

    @Test
    void aWriteThatCannotBeRemovedIsNotOvertaken() {
        Outbox.Journal journal = new Outbox.Journal() {
            private int removals;

            @Override
            public void save(Outbox.Write<?> write) {}

            @Override
            public void remove(String id) throws IOException {
                if (++removals == 1) {
                    throw new IOException("locked");
                }
            }
        };
        try (TestStore test = TestStore.of(Outbox.backedBy(journal, List.of()))) {
            app.reporting(
                    () -> test.dispatch(Action.batch(save.with(new Note("a", "")), save.with(new Note("b", "")))));
            assertThat(app.errors).singleElement().asString().contains("locked");
            assertThat(sent).containsExactly("a");
            test.advance(ofSeconds(30));
            assertThat(sent).containsExactly("a", "b");
        }
    }
}
