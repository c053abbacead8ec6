package sluice.records;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.persist.Desk.COMMENTS;
import static sluice.persist.Desk.IDS;
import static sluice.persist.Desk.ISSUES;
import static sluice.persist.Desk.texts;
import static sluice.records.testing.TestClient.Kind.PUSH;
import static sluice.records.testing.TestClient.Kind.REPLY;
import static sluice.records.testing.TestClient.Kind.REQUEST;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.Outbox;
import sluice.async.Session;
import sluice.failure.Failure;
import sluice.form.Field;
import sluice.form.OpenForm;
import sluice.history.Undo;
import sluice.persist.Desk;
import sluice.persist.Desk.Comment;
import sluice.persist.Desk.Issue;
import sluice.records.testing.TestClient;
import sluice.records.testing.TestServer;
import sluice.store.Action;
import sluice.testing.TestStore;

class UndoTest {
    static final Undo<?> UNDO = Undo.of(ISSUES, COMMENTS);

    final TestServer<Long, Issue> issues = TestServer.of(ISSUES);
    final TestServer<String, Comment> comments = TestServer.of(COMMENTS);
    final TestClient<Long, Issue> line = issues.client();
    final TestClient<String, Comment> remarks = comments.client();
    final TestStore test = TestStore.of(line, remarks, UNDO);

    @BeforeEach
    void load() {
        issues.put(new Issue(1, "One", "open", 1));
        issues.put(new Issue(2, "Two", "open", 1));
        comments.put(new Comment("c", 1, "Well"));
        test.values(ISSUES.all());
        test.values(COMMENTS.all());
        test.values(ISSUES.unsaved());
    }

    @AfterEach
    void close() {
        test.close();
    }

    private Action close(long id) {
        return ISSUES.update(id, issue -> issue.withStatus("done"));
    }

    private List<String> shown() {
        return texts(test.get(ISSUES.atHand())).stream().sorted().toList();
    }

    @Test
    void writesThatAreNotSentAreTakenBack() {
        line.setOnline(false);
        test.dispatch(Action.batch(close(1), ISSUES.delete(2L), ISSUES.insert(new Issue(0, "Three", "open", 0))));
        test.dispatch(UNDO.undo());
        assertThat(shown()).containsExactly("One open", "Two open");
        assertThat(test.get(Outbox.unsent())).isEmpty();

        test.dispatch(UNDO.redo());
        assertThat(shown()).containsExactly("One done", "Three open");
    }

    @Test
    void aBulkEditGetsItsInverseWhichLeavesOthersChangesAlone() {
        test.dispatch(Action.batch(close(1), close(2)));
        issues.update(1L, issue -> issue.withTitle("Uno"));
        issues.update(2L, issue -> issue.withStatus("void"));
        test.dispatch(UNDO.undo());
        assertThat(texts(issues.rows())).containsExactly("Uno open", "Two void");
        assertThat(test.get(UNDO.canUndo())).isFalse();

        test.dispatch(UNDO.redo());
        assertThat(texts(issues.rows())).containsExactly("Uno done", "Two void");
    }

    @Test
    void aNewRowThatSomeoneHasChangedStays() {
        test.dispatch(ISSUES.insert(new Issue(0, "Three", "open", 0)));
        issues.update(3L, issue -> issue.withStatus("done"));
        test.dispatch(UNDO.undo());

        assertThat(texts(issues.rows())).contains("Three done");
        assertThat(test.get(UNDO.canRedo())).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aNewRowThatSomeoneHasCommentedOnStays(boolean wasRedone) {
        test.dispatch(ISSUES.insert(new Issue(0, "Three", "open", 0)));
        if (wasRedone) {
            test.dispatch(UNDO.undo());
            test.dispatch(UNDO.redo());
        }
        comments.put(new Comment("d", issues.rows().get(2).id(), "Mine"));
        test.dispatch(UNDO.undo());

        assertThat(texts(issues.rows())).contains("Three open");
        assertThat(test.get(UNDO.canUndo())).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aNewRowGoesWithTheRowsOfItsStepThatReferToIt(boolean online) {
        line.setOnline(online);
        long id = IDS.temporary();
        test.dispatch(Action.batch(
                ISSUES.insert(new Issue(id, "Three", "open", 0)), COMMENTS.insert(new Comment("d", id, "Mine"))));
        for (int round = 0; round < 2; round++) {
            assertThat(test.get(COMMENTS.atHand()).size()).isEqualTo(2);
            test.dispatch(UNDO.undo());
            assertThat(shown()).containsExactly("One open", "Two open");
            assertThat(test.get(COMMENTS.atHand()).size()).isEqualTo(1);
            test.dispatch(UNDO.redo());
        }
    }

    @Test
    void anUndoThatWaitsGivesWayToACommentThatArrivesMeanwhile() {
        line.hold(REPLY);
        test.dispatch(ISSUES.insert(new Issue(0, "Three", "open", 0)));
        test.dispatch(UNDO.undo());
        comments.put(new Comment("d", 3, "Mine"));
        line.release();
        test.settle();

        assertThat(texts(issues.rows())).contains("Three open");
        assertThat(shown()).contains("Three open");
        assertThat(test.get(ISSUES.unsaved())).isEmpty();
    }

    @Test
    void aNewRowStaysWithItsCommentIfThatIsNotTakenBack() {
        long id = IDS.temporary();
        test.dispatch(Action.batch(
                ISSUES.insert(new Issue(id, "Three", "open", 0)), COMMENTS.insert(new Comment("d", id, "Mine"))));
        line.setOnline(false);
        remarks.setOnline(false);
        comments.update("d", old -> new Comment("d", old.issue(), "Ours"));
        test.dispatch(UNDO.undo());
        line.setOnline(true);
        remarks.setOnline(true);
        test.advance(Duration.ofMinutes(5));

        assertThat(comments.rows()).contains(new Comment("d", 3, "Ours"));
        assertThat(texts(issues.rows())).contains("Three open");
        assertThat(test.get(Outbox.unsent())).isEmpty();
    }

    @Test
    void aRestoredRowThatSomeoneHasCommentedOnIsNotDeletedAgain() {
        test.dispatch(ISSUES.delete(2L));
        test.dispatch(UNDO.undo());
        comments.put(new Comment("d", 3, "Mine"));
        test.dispatch(UNDO.redo());

        assertThat(texts(issues.rows())).contains("Two open");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRowThatWasReplacedUnderItsKeyComesBackThoughOthersReferToIt(boolean inOneStep) {
        record Folder(String id, String parent, String name) {}
        Records<String, Folder> folders = Records.of(
                        "folders", Folder.class, Folder::id, Desk.<String, Folder>nowhere())
                .refersTo(Folder::parent, (folder, parent) -> new Folder(folder.id, parent, folder.name));
        Undo<?> undo = Undo.of(folders);
        TestServer<String, Folder> server = TestServer.of(folders);
        server.put(new Folder("a", null, "Old"));
        server.put(new Folder("b", "a", "Inner"));
        try (TestStore other = TestStore.of(server.client(), undo)) {
            other.values(folders.all());
            List<Action> writes = List.of(folders.delete("a"), folders.insert(new Folder("a", null, "New")));
            (inOneStep ? List.of(Action.batch(writes)) : writes).forEach(other::dispatch);
            other.dispatch(undo.undo());
            other.dispatch(undo.undo());

            assertThat(server.rows()).extracting(Folder::name).containsExactlyInAnyOrder("Old", "Inner");
        }
    }

    @Test
    void aDeleteIsRedoneThoughRowsReferToItAsTheyDidBefore() {
        line.setOnline(false);
        test.dispatch(ISSUES.delete(1L));
        test.dispatch(UNDO.undo());
        test.dispatch(UNDO.redo());
        line.setOnline(true);
        test.advance(Duration.ofMinutes(5));

        assertThat(texts(issues.rows())).containsExactly("Two open");
    }

    @Test
    void deletedRowsComeBackReferringToEachOtherAndEarlierStepsFollow() {
        test.dispatch(close(1));
        test.dispatch(Action.batch(ISSUES.delete(1L), COMMENTS.delete("c")));
        test.dispatch(UNDO.undo());
        test.dispatch(UNDO.undo());

        assertThat(texts(issues.rows())).containsExactly("Two open", "One open");
        assertThat(comments.rows().get(0).issue())
                .isEqualTo(issues.rows().get(1).id());
    }

    @Test
    void aWriteOnItsWayIsFollowedByItsInverse() {
        line.hold(REPLY);
        test.dispatch(close(1));
        test.dispatch(UNDO.undo());
        line.release();
        test.settle();

        assertThat(issues.rows()).contains(new Issue(1, "One", "open", 3));
    }

    @Test
    void aRefusedSubmitOfAFormIsGivenUpAndASignOutEndsAllSteps() {
        Field<Issue, String> title = Field.of("title", Issue::title);
        OpenForm<Issue> form = ISSUES.form("undone", List.of(title), (old, draft) -> old.withTitle(draft.get(title)))
                .at(1L);
        issues.refuse(issue -> issue.title().equals("bad"), "No");
        test.dispatch(Session.begin("ann"));
        test.dispatch(Action.batch(form.set(title, "bad"), form.submit()));
        test.dispatch(UNDO.undo());
        assertThat(test.get(ISSUES.unsaved())).isEmpty();

        test.dispatch(Session.end());
        assertThat(test.get(UNDO.canRedo())).isFalse();
    }

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("seeds", 40));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void eachUndoAndRedoLeadsToAnEarlierTableWhateverHasBeenSent(long seed) {
        Random random = new Random(seed * 7919);
        List<List<String>> tables = new ArrayList<>(List.of(shown()));
        int at = 0;
        for (int step = 0; step < 60; step++) {
            int choice = random.nextInt(10);
            if (choice < 3) {
                changeNetwork(random.nextInt(4));
            } else if (choice < 5 && at > 0) {
                test.dispatch(UNDO.undo());
                at--;
            } else if (choice < 7 && at < tables.size() - 1) {
                test.dispatch(UNDO.redo());
                at++;
            } else {
                test.dispatch(anyWrite(random, "t" + step));
                tables.subList(++at, tables.size()).clear();
                tables.add(shown());
            }
            assertThat(shown()).as("step " + step).isEqualTo(tables.get(at));
        }
        changeNetwork(0);
        assertThat(texts(issues.rows())).containsExactlyInAnyOrderElementsOf(tables.get(at));
        assertThat(test.get(ISSUES.unsaved())).isEmpty();
    }

    private void changeNetwork(int choice) {
        if (choice < 2) {
            line.setOnline(true);
            line.release();
            test.advance(Duration.ofMinutes(1));
        } else if (choice == 2) {
            line.setOnline(false);
        } else {
            line.hold(REPLY);
        }
    }

    private Action anyWrite(Random random, String text) {
        List<Issue> rows = test.get(ISSUES.atHand()).stream()
                .sorted(Comparator.comparing(Issue::title))
                .toList();
        int choice = random.nextInt(5);
        if (choice == 0 || rows.isEmpty()) {
            return ISSUES.insert(new Issue(0, text, "open", 0));
        }
        long id = rows.get(random.nextInt(rows.size())).id();
        return choice == 1
                ? ISSUES.delete(id)
                : ISSUES.update(id, issue -> choice == 2 ? issue.withTitle(text) : issue.withStatus(text));
    }

    private void unheard(long id, UnaryOperator<Issue> change) {
        line.hold(PUSH);
        issues.update(id, change);
    }

    private void undoLeaves(String... rows) {
        test.dispatch(UNDO.undo());
        line.setOnline(true);
        line.release();
        test.advance(Duration.ofMinutes(2));
        assertThat(texts(issues.rows())).containsExactlyInAnyOrder(rows);
        assertThat(shown()).containsExactlyInAnyOrder(rows);
        assertThat(test.get(ISSUES.unsaved())).isEmpty();
        assertThat(test.get(Failure.unseen())).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whatSomeoneHadDoneAlreadyIsNotUndone(boolean onItsWay) {
        unheard(1, issue -> issue.withStatus("done"));
        if (onItsWay) {
            line.hold(REPLY);
        }
        test.dispatch(Action.batch(close(1), close(2)));
        undoLeaves("One done", "Two open");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRowThatSomeoneHadDeletedAlreadyStaysSo(boolean onItsWay) {
        line.hold(PUSH);
        issues.delete(1L);
        if (onItsWay) {
            line.hold(REPLY);
        }
        test.dispatch(ISSUES.delete(1L));
        undoLeaves("Two open");
    }

    @Test
    void aDiscardedWriteIsPassedOver() {
        test.dispatch(close(2));
        line.setOnline(false);
        test.dispatch(close(1));
        test.dispatch(ISSUES.discard(1L));
        line.setOnline(true);
        issues.update(1L, issue -> issue.withStatus("done"));
        test.advance(Duration.ofMinutes(2));
        undoLeaves("One done", "Two open");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void afterKeepMineTheValueThatWasOverwrittenComesBack(boolean deletes) {
        unheard(1, issue -> issue.withStatus("void"));
        test.dispatch(deletes ? ISSUES.delete(1L) : close(1));
        test.dispatch(ISSUES.keepMine(1L));
        undoLeaves("One void", "Two open");
    }

    @Test
    void anInverseGivesWayToAChangeThatHasNotArrived() {
        test.dispatch(ISSUES.update(1L, issue -> issue.withTitle("Mine").withStatus("done")));
        unheard(1, issue -> issue.withStatus("void"));
        undoLeaves("One void", "Two open");
    }

    @Test
    void aDeleteThatFailsAfterItWasUndoneLeavesOneRow() {
        line.hold(REQUEST);
        test.dispatch(ISSUES.delete(1L));
        unheard(1, issue -> issue.withStatus("void"));
        undoLeaves("One void", "Two open");
        test.dispatch(UNDO.redo());
        assertThat(texts(issues.rows())).containsExactly("Two open");
    }
}
