package sluice.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;
import static sluice.persist.BackEnd.savingIn;
import static sluice.persist.BackEnd.stored;
import static sluice.persist.Desk.COMMENTS;
import static sluice.persist.Desk.IDS;
import static sluice.persist.Desk.ISSUES;
import static sluice.persist.Desk.texts;
import static sluice.records.testing.TestClient.Kind.PUSH;
import static sluice.records.testing.TestClient.Kind.REPLY;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.async.Session;
import sluice.failure.Failure;
import sluice.form.Draft;
import sluice.form.Field;
import sluice.form.Form;
import sluice.form.OpenForm;
import sluice.persist.Desk.Comment;
import sluice.persist.Desk.Issue;
import sluice.records.testing.TestClient;
import sluice.records.testing.TestServer;
import sluice.store.Action;
import sluice.testing.TestStore;

class TableFormTest {
    static final Field<Issue, String> TITLE = Field.of("title", Issue::title).required();
    static final Field<Issue, String> STATUS = Field.of("status", Issue::status);
    static final Field<Comment, String> TEXT = Field.of("text", Comment::text);
    static final Form<Long, Issue> EDIT = ISSUES.form("edit", List.of(TITLE, STATUS), TableFormTest::build);
    static final Form<None, Issue> NEW =
            ISSUES.newForm("new", () -> new Issue(0, "", "open", 0), List.of(TITLE, STATUS), TableFormTest::build);
    static final Form<Long, Comment> COMMENT = COMMENTS.newFormFor(
            "comment",
            (Long issue) -> new Comment(UUID.randomUUID().toString(), issue, ""),
            List.of(TEXT),
            (old, draft) -> old.withText(draft.get(TEXT)));

    @TempDir
    Path folder;

    final TestServer<Long, Issue> issues = TestServer.of(ISSUES);
    final TestServer<String, Comment> comments = TestServer.of(COMMENTS);
    final OpenForm<Issue> form = EDIT.at(1L);
    final OpenForm<Issue> blank = NEW.at(NONE);
    TestClient<Long, Issue> line;
    TestStore test;

    static Issue build(Issue old, Draft<Issue> draft) {
        return old.withTitle(draft.get(TITLE)).withStatus(draft.get(STATUS));
    }

    @BeforeEach
    void open() {
        issues.put(new Issue(1, "One", "open", 1));
        issues.refuse(issue -> issue.title().startsWith("bad"), "Not a title");
        launch();
    }

    private void launch() {
        line = issues.client();
        test = TestStore.of(
                line,
                comments.client(),
                savingIn(folder).records(ISSUES, COMMENTS).build());
        test.dispatch(Session.begin("ann"));
        test.values(form.isDirty());
        test.values(NEW.unfinished());
    }

    private void restart() {
        test.close();
        launch();
    }

    @AfterEach
    void close() {
        test.close();
    }

    private void submit(OpenForm<Issue> open, String title) {
        test.dispatch(open.set(TITLE, title));
        assertThat(test.run(open.submit())).isCompletedWithValue(true);
    }

    @Test
    void itLoadsItsRowAndSubmitsAnEditOfTheChangedFields() {
        line.hold(PUSH);
        issues.update(1L, issue -> issue.withStatus("done"));
        submit(form, "Uno");

        assertThat(texts(issues.rows())).containsExactly("Uno done");
        assertThat(test.get(form.value(STATUS))).isEqualTo("done");
    }

    @Test
    void itsDraftsAreSavedWithTheRows() {
        test.dispatch(Action.batch(
                form.set(TITLE, "Uno"), blank.set(TITLE, "Two"), COMMENT.at(1L).set(TEXT, "Well")));
        restart();

        assertThat(List.of(
                        test.get(form.value(TITLE)),
                        test.get(blank.value(TITLE)),
                        test.get(COMMENT.at(1L).value(TEXT))))
                .containsExactly("Uno", "Two", "Well");
    }

    @Test
    void aRefusalShowsAfterARestartUntilItIsCorrectedOrDiscarded() {
        line.setOnline(false);
        submit(form, "bad");
        assertThat(test.get(EDIT.unfinished())).isEmpty();
        restart();
        assertThat(test.get(EDIT.unfinished())).containsExactly(1L);
        assertThat(test.get(form.message())).isEqualTo("Not a title");
        assertThat(test.get(form.theirs(TITLE))).isEqualTo("One");

        submit(form, "Good");
        submit(form, "bad again");
        test.dispatch(form.discard());
        assertThat(texts(test.get(ISSUES.atHand()))).containsExactly("Good open");
        assertThat(test.get(ISSUES.unsaved())).isEmpty();
    }

    private void clash() {
        line.setOnline(false);
        test.dispatch(form.set(STATUS, "done"));
        submit(form, "Mine");
        issues.update(1L, issue -> issue.withTitle("Theirs"));
        restart();
        assertThat(test.get(form.conflicts())).containsExactly(TITLE);
        assertThat(test.run(form.submit())).isCompletedWithValue(false);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Mine", "Theirs"})
    void aLateConflictBlocksUntilItIsSettled(String chosen) {
        clash();
        test.dispatch(chosen.equals("Mine") ? form.keepMine(TITLE) : form.takeTheirs(TITLE));
        restart();
        test.dispatch(form.submit());

        assertThat(texts(issues.rows())).containsExactly(chosen + " done");
        assertThat(test.get(ISSUES.unsaved())).isEmpty();
    }

    @Test
    void aConflictThatIsSettledInTheTableLeavesTheForm() {
        clash();
        test.dispatch(ISSUES.takeTheirs(1L));

        assertThat(test.get(form.isDirty())).isFalse();
        assertThat(test.get(form.message())).isEmpty();
    }

    @Test
    void aDeletedRowBlocksUntilTheUserWantsItBack() {
        test.dispatch(form.set(TITLE, "Uno"));
        issues.delete(1L);
        restart();
        assertThat(test.run(form.submit())).isCompletedWithValue(false);
        assertThat(test.get(form.message())).isEqualTo("This record no longer exists");
        test.dispatch(Action.batch(form.keepMine(), form.submit(), form.submit()));

        assertThat(texts(issues.rows())).containsExactly("Uno open");
        assertThat(test.get(form.isGone())).isFalse();
    }

    @Test
    void aRefusedNewRowWaitsForTheOneBeingEnteredAndItsDependantsFollowTheCorrection() {
        line.setOnline(false);
        submit(blank, "bad");
        long id = test.get(ISSUES.unsaved()).keyAt(0);
        test.dispatch(
                Action.batch(COMMENT.at(id).set(TEXT, "first"), COMMENT.at(id).submit(), blank.set(TITLE, "Next")));
        restart();
        assertThat(test.get(blank.message())).startsWith("An earlier entry was refused");
        test.dispatch(blank.submit());
        test.dispatch(blank.submit());
        test.advance(Duration.ofSeconds(1));
        assertThat(line.calls()).filteredOn(call -> call.startsWith("insert")).hasSize(2);
        assertThat(test.get(blank.value(TITLE))).isEqualTo("bad");
        submit(blank, "Good");

        assertThat(texts(issues.rows())).containsExactly("One open", "Next open", "Good open");
        assertThat(comments.rows()).extracting(Comment::issue).containsExactly(3L);
        assertThat(test.get(NEW.unfinished())).isEmpty();
    }

    @Test
    void eachNewRowGetsAKeyOfItsOwn() {
        OpenForm<Comment> comment = COMMENT.at(1L);
        List.of("a", "b").forEach(text -> test.dispatch(Action.batch(comment.set(TEXT, text), comment.submit())));

        assertThat(comments.rows()).extracting(Comment::text).containsExactly("a", "b");
    }

    @Test
    void aNewRowHasOneDraftUnderBothOfItsIds() {
        line.hold(REPLY);
        submit(blank, "Two");
        long id = test.get(ISSUES.unsaved()).keyAt(0);
        test.dispatch(EDIT.at(id).set(TITLE, "Due"));
        line.release();
        OpenForm<Issue> linked = EDIT.at(test.get(IDS.real(id)).orElseThrow());
        test.values(linked.isDirty());

        assertThat(test.get(linked.value(TITLE))).isEqualTo("Due");
    }

    @Test
    void draftsWaitThroughAnExpiredSignInAndAnotherUsersSessionAndARestart() {
        test.dispatch(Action.batch(
                form.set(TITLE, "Hers"), Session.end(new IOException("expired")), blank.set(TITLE, "Nobody's")));
        test.dispatch(Session.begin("bob"));
        assertThat(List.of(test.get(EDIT.unfinished()), test.get(NEW.unfinished())))
                .allMatch(List::isEmpty);
        test.dispatch(form.set(STATUS, "His"));
        restart();

        assertThat(List.of(test.get(form.value(TITLE)), test.get(form.value(STATUS))))
                .containsExactly("Hers", "open");
        assertThat(stored(folder, "drafts.issues%2Fforms")).doesNotContain("His", "Nobody");
    }

    @Test
    void whileNobodyIsSignedInASubmitFailsAndKeepsItsDraft() {
        test.dispatch(Action.batch(Session.end(), blank.set(TITLE, "Two")));

        assertThat(test.run(blank.submit())).isCompletedWithValue(false);
        assertThat(test.get(blank.value(TITLE))).isEqualTo("Two");
    }

    @Test
    void misuseIsNamed() {
        assertThatThrownBy(() -> ISSUES.form("x", List.of(TITLE.secret()), TableFormTest::build))
                .hasMessageContaining("secret");
        assertThatThrownBy(() -> ISSUES.form("x", List.of(Field.of("name", Issue::title)), TableFormTest::build))
                .hasMessageContaining("no component");
        assertThatThrownBy(() -> savingIn(folder).drafts(EDIT, Long.class, Issue.class))
                .hasMessageContaining("with its table");
    }

    @Test
    void aFormLeavesTheConflictOfAFieldThatItLacks() {
        clash();
        OpenForm<Issue> narrow = ISSUES.form(
                        "narrow", List.of(STATUS), (old, draft) -> old.withStatus(draft.get(STATUS)))
                .at(1L);
        test.dispatch(narrow.submit());

        assertThat(texts(issues.rows())).containsExactly("Theirs done");
        assertThat(test.get(form.conflicts())).containsExactly(TITLE);
    }

    @Test
    void aRefusedNewRowThatGetsThroughElsewhereLeavesItsForm() {
        submit(blank, "bad");
        test.dispatch(blank.set(STATUS, "done"));
        test.dispatch(ISSUES.update(test.get(ISSUES.unsaved()).keyAt(0), issue -> issue.withTitle("Good")));

        assertThat(test.get(blank.value(TITLE))).isEmpty();
        assertThat(test.get(NEW.unfinished())).isEmpty();
    }

    @Test
    void aRefusedNewRowDoesNotJumpIntoAFieldThatIsBeingTypedAgain() {
        line.hold(REPLY);
        submit(blank, "bad");
        test.dispatch(blank.set(TITLE, "N"));
        line.release();
        test.dispatch(blank.set(TITLE, ""));
        assertThat(test.get(blank.value(TITLE))).isEmpty();
        test.dispatch(blank.leave(TITLE));

        assertThat(test.get(blank.value(TITLE))).isEqualTo("bad");
    }

    @Test
    void aClosedDraftIsUnfinishedOnlyWhileItDiffersFromItsRow() {
        issues.put(new Issue(2, "Two", "open", 1));
        test.dispatch(EDIT.at(2L).set(TITLE, "Due"));
        List<List<Long>> listed = test.values(EDIT.unfinished());
        issues.update(2L, issue -> issue.withTitle("Due"));

        assertThat(listed).containsExactly(List.of(2L), List.of());
    }

    @Test
    void discardingAWaitingEditIsNoConflictWithWhatWasTypedSince() {
        line.setOnline(false);
        submit(form, "Uno");
        test.dispatch(form.set(TITLE, "Uno!"));
        test.dispatch(ISSUES.discard(1L));

        assertThat(test.get(form.conflicts())).isEmpty();
        assertThat(test.get(form.value(TITLE))).isEqualTo("Uno!");
    }

    @Test
    void aLateRefusalIsAnUnseenFailureUntilAFormShowsIt() {
        issues.put(new Issue(2, "Two", "open", 1));
        test.dispatch(ISSUES.refetch());
        line.setOnline(false);
        submit(form, "bad");
        test.dispatch(ISSUES.update(2L, issue -> issue.withTitle("bad too")));
        assertThat(test.get(AsyncAction.anyLoading())).isFalse();
        restart();
        assertThat(test.get(Failure.unseen())).extracting(Failure::toString).containsExactly("issues: Not a title");

        restart();
        test.values(ISSUES.unsaved().count());
        assertThat(test.get(Failure.unseen())).extracting(Failure::text).containsExactly("Not a title");
        assertThat(test.get(Failure.unseen())).extracting(Failure::subject).containsExactly(Optional.of(2L));
        test.values(EDIT.at(2L).isDirty());
        assertThat(test.get(Failure.unseen())).isEmpty();
    }

    @Test
    void aRefusedRowIsRetriedFromItsFailureAndKeptIfThatIsDismissed() {
        issues.put(new Issue(2, "Two", "open", 1));
        test.dispatch(ISSUES.refetch());
        test.dispatch(ISSUES.update(2L, issue -> issue.withTitle("bad")));
        Failure first = test.get(Failure.unseen()).at(0);
        test.dispatch(first.retry());
        Failure again = test.get(Failure.unseen()).at(0);
        test.dispatch(again.dismiss());

        assertThat(again.id()).isNotEqualTo(first.id());
        assertThat(test.get(Failure.unseen())).isEmpty();
        assertThat(test.get(ISSUES.unsaved()).keyAt(0)).isEqualTo(2L);
    }
}
