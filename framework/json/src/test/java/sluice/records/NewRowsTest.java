package sluice.records;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.persist.Desk.COMMENTS;
import static sluice.persist.Desk.IDS;
import static sluice.persist.Desk.ISSUES;
import static sluice.persist.Desk.move;
import static sluice.persist.Desk.retitle;
import static sluice.persist.Desk.texts;
import static sluice.records.Unsaved.Status.REFUSED;
import static sluice.records.Unsaved.Status.WAITING;
import static sluice.records.testing.TestClient.Kind.PUSH;
import static sluice.records.testing.TestClient.Kind.REPLY;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import sluice.async.None;
import sluice.async.ServerIds;
import sluice.persist.Desk;
import sluice.persist.Desk.Comment;
import sluice.persist.Desk.Issue;
import sluice.records.testing.TestClient;
import sluice.records.testing.TestServer;
import sluice.store.Action;
import sluice.testing.TestStore;

class NewRowsTest extends AtDesk {
    final long id = IDS.temporary();

    private void insertWithComment(String title) {
        test.dispatch(Action.batch(
                ISSUES.insert(new Issue(id, title, "open", 0)), COMMENTS.insert(new Comment("b", id, "second"))));
    }

    @Test
    void aDependantGoesOutWithTheRealIdAndKeepsTheTemporaryOne() {
        insertWithComment("New");
        test.dispatch(COMMENTS.refetch());

        assertThat(comments.rows()).contains(new Comment("b", 3, "second"));
        assertThat(test.get(COMMENTS.all())).contains(new Comment("b", id, "second"));
    }

    @Test
    void dependantsWaitForARefusedCreateAndFollowItsCorrection() {
        test.dispatch(ISSUES.insert(new Issue(id, "bad", "open", 0)));
        CompletableFuture<None> dependant = test.run(COMMENTS.insert(new Comment("b", id, "second")));
        test.dispatch(COMMENTS.update("a", comment -> comment.withIssue(id)));
        test.dispatch(move(1, "done"));

        assertThat(test.get(COMMENTS.unsaved())).extracting(Unsaved::status).containsExactly(WAITING, WAITING);
        assertThat(texts(issues.rows())).containsExactly("One done", "Two open");
        assertThat(dependant).isNotDone();

        test.dispatch(retitle(id, "good"));
        assertInStep("One done", "Two open", "good open");
        assertThat(comments.rows()).extracting(Comment::issue).containsExactly(3L, 3L);
        assertThat(dependant).isCompleted();
    }

    @Test
    void theDependantsOfADiscardedCreateAreRefusedAndKept() {
        insertWithComment("bad");
        test.dispatch(ISSUES.discard(id));

        Unsaved<String, Comment> comment = test.get(COMMENTS.unsaved()).at(0);
        assertThat(comment.status()).isEqualTo(REFUSED);
        assertThat(comment.reason()).contains("was not created");
        test.dispatch(COMMENTS.update("b", old -> old.withIssue(2)));
        assertThat(comments.rows()).contains(new Comment("b", 2, "second"));
    }

    @Test
    void anEditBehindARefusedInsertCorrectsIt() {
        test.dispatch(Action.batch(ISSUES.insert(new Issue(id, "bad", "open", 0)), retitle(id, "good")));

        assertInStep("One open", "Two open", "good open");
    }

    @Test
    void aPushThatBeatsTheReplyShowsNoDuplicate() {
        line.hold(REPLY);
        test.dispatch(ISSUES.insert(new Issue(id, "New", "open", 0)));
        issues.put(new Issue(9, "Theirs", "open", 1));
        issues.update(3L, issue -> issue.withStatus("seen"));
        comments.put(new Comment("b", 3, "second"));
        line.release();

        assertInStep("One open", "Two open", "New seen", "Theirs open");
        assertThat(seen)
                .allSatisfy(rows -> assertThat(rows.stream().map(Issue::title)).doesNotHaveDuplicates());
        assertThat(test.get(COMMENTS.all())).contains(new Comment("b", id, "second"));
    }

    @Test
    void afterALostReplyOnlyTheRowThatLooksLikeItIsHeldBack() {
        line.hold(REPLY, PUSH);
        test.dispatch(ISSUES.insert(new Issue(id, "New", "open", 0)));
        LongStream.range(10, 400).forEach(other -> issues.put(new Issue(other, "Issue " + other, "open", 1)));
        line.held().forEach(TestClient.Message::drop);
        line.hold();
        test.dispatch(ISSUES.refetch());
        assertThat(shown()).hasSize(393).containsOnlyOnce("New open");

        test.advance(Duration.ofSeconds(2));
        assertThat(shown()).hasSize(393).containsOnlyOnce("New open");
        assertThat(issues.rows()).hasSize(393);
    }

    @Test
    void aDeleteThatBeatsTheReplyStands() {
        line.hold(REPLY);
        test.dispatch(ISSUES.insert(new Issue(id, "New", "open", 0)));
        issues.delete(3L);
        line.release();

        assertInStep("One open", "Two open");
    }

    @Test
    void aRowWithoutATemporaryIdIsGivenOne() {
        test.dispatch(
                Action.batch(ISSUES.insert(new Issue(0, "A", "open", 0)), ISSUES.insert(new Issue(0, "B", "open", 0))));
        test.dispatch(move(4, "done"));

        assertInStep("One open", "Two open", "A open", "B done");
    }

    @Test
    void rowsMayReferToTheirOwnTableAndToListsOfKeys() {
        record Task(long id, Long parent, List<Long> issues) {}
        ServerIds<Long> ids = ServerIds.ofLongs("tasks");
        Records<Long, Task> tasks = Records.of("tasks", Task.class, Task::id, Desk.<Long, Task>nowhere())
                .idsFromServer(ids, (task, key) -> new Task(key, task.parent, task.issues))
                .refersTo(Task::parent, (task, key) -> new Task(task.id, key, task.issues))
                .refersToEach(ISSUES, Task::issues, (task, keys) -> new Task(task.id, task.parent, keys));
        TestServer<Long, Task> server = TestServer.of(tasks);
        test.store().add(server.client());
        test.values(tasks.unsaved());
        long parent = ids.temporary();
        long loop = ids.temporary();

        test.dispatch(Action.batch(
                tasks.insert(new Task(0, parent, List.of(1L, id))),
                tasks.insert(new Task(parent, null, List.of())),
                tasks.insert(new Task(loop, loop, List.of())),
                ISSUES.insert(new Issue(id, "New", "open", 0))));

        assertThat(server.rows()).containsExactly(new Task(1, null, List.of()), new Task(2, 1L, List.of(1L, 3L)));
        assertThat(test.get(tasks.unsaved()))
                .singleElement()
                .extracting(Unsaved::reason)
                .asString()
                .contains("refers to itself");
    }

    @Test
    void aRowMayListRowsOfItsOwnTableAndIsDecidedOnByItsRealIdToo() {
        record Task(long id, List<Long> after) {}
        ServerIds<Long> ids = ServerIds.ofLongs("tasks");
        Records<Long, Task> tasks = Records.of("tasks", Task.class, Task::id, Desk.<Long, Task>nowhere())
                .idsFromServer(ids, (task, id) -> new Task(id, task.after))
                .refersToEach(Task::after, (task, keys) -> new Task(task.id, keys));
        TestServer<Long, Task> server = TestServer.of(tasks);
        TestClient<Long, Task> client = server.client();
        try (TestStore own = TestStore.of(client)) {
            long first = ids.temporary();
            own.dispatch(
                    Action.batch(tasks.insert(new Task(first, List.of())), tasks.insert(new Task(0, List.of(first)))));
            client.setOnline(false);
            own.dispatch(Action.batch(tasks.delete(2L), tasks.discard(2L)));

            assertThat(server.rows()).containsExactly(new Task(1, List.of()), new Task(2, List.of(1L)));
            assertThat(own.get(tasks.unsaved())).isEmpty();
        }
    }

    @Test
    void soAreThoseOfARowWhoseKeyTheClientChose() {
        record Item(String id, String shelf) {}
        Records<String, Item> items = Records.of("items", Item.class, Item::id, Desk.<String, Item>nowhere())
                .refersTo(Item::shelf, (item, shelf) -> new Item(item.id(), shelf));
        TestServer<String, Item> server = TestServer.of(items);
        server.refuse(item -> item.id().equals("bad"), "No");
        try (TestStore own = TestStore.of(server.client())) {
            own.values(items.unsaved());
            own.dispatch(Action.batch(items.insert(new Item("bad", null)), items.insert(new Item("book", "bad"))));

            own.dispatch(items.discard("bad"));

            assertThat(own.get(items.unsaved())).singleElement().returns(REFUSED, Unsaved::status);
            assertThat(server.rows()).isEmpty();
            own.dispatch(items.update("book", item -> new Item("book", null)));
            assertThat(own.actions(items.writes().fulfilled())).hasSize(1);
        }
    }
}
