package sluice.records;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;
import static sluice.persist.Desk.ISSUES;
import static sluice.persist.Desk.move;
import static sluice.persist.Desk.retitle;
import static sluice.persist.Desk.texts;
import static sluice.records.testing.TestClient.Kind.PUSH;
import static sluice.records.testing.TestClient.Kind.REPLY;
import static sluice.records.testing.TestClient.Kind.REQUEST;

import java.net.ConnectException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncContext;
import sluice.async.AsyncState;
import sluice.async.None;
import sluice.async.Retry;
import sluice.async.Session;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.persist.Desk;
import sluice.persist.Desk.Comment;
import sluice.persist.Desk.Issue;
import sluice.query.FocusGained;
import sluice.query.Page;
import sluice.records.testing.TestClient;
import sluice.records.testing.TestServer;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.store.Slice;
import sluice.testing.TestStore;

class LoadingTest {
    static final Subset<String, Long, Issue> FOUND = ISSUES.<String>subset("found", (request, context) -> {
                throw new ConnectException();
            })
            .locally((status, issue) -> issue.status().equals(status), status -> Comparator.comparing(Issue::title));

    final TestServer<Long, Issue> server = TestServer.of(ISSUES);
    final TestClient<Long, Issue> line = server.client();
    TestStore test;

    @BeforeEach
    void open() {
        server.pageSize(2);
        for (String title : List.of("e", "a", "c", "g", "i")) {
            server.put(new Issue(server.rows().size() + 1, title, title.equals("i") ? "done" : "open", 1));
        }
        test = TestStore.of(line);
    }

    @AfterEach
    void close() {
        test.close();
    }

    List<String> titles(Selector<Entities<Long, Issue>> rows) {
        return test.get(rows).stream().map(Issue::title).toList();
    }

    @Test
    void theTableLoadsWhileItIsObservedAndHasItsStatus() {
        assertThat(test.get(ISSUES.all())).isEmpty();
        assertThat(line.calls()).isEmpty();
        line.hold(REPLY);
        test.values(ISSUES.all().where(issue -> issue.status().equals("done")));
        assertThat(test.get(ISSUES.state()).isLoading()).isTrue();
        line.release();

        assertThat(titles(ISSUES.all())).hasSize(5);
        line.hold(REPLY);
        test.dispatch(new FocusGained());
        assertThat(test.get(ISSUES.state()).isRefreshing()).isTrue();
    }

    @Test
    void aLongReloadKeepsTheRowsThatAreTheSameAndWhatHasComeMeanwhile() {
        LongStream.range(10, 500).forEach(id -> server.put(new Issue(id, "Issue " + id, "open", 1)));
        List<Entities<Long, Issue>> seen = test.values(ISSUES.all());
        line.hold(PUSH, REPLY);
        server.update(20L, issue -> issue.withTitle("Changed"));
        server.delete(21L);
        line.held().forEach(TestClient.Message::drop);
        line.hold(REPLY);
        test.dispatch(ISSUES.refetch());
        server.delete(22L);
        test.dispatch(retitle(23, "Mine"));
        Entities<Long, Issue> before = seen.get(seen.size() - 1);
        AtDesk.held(line, "REPLY list").deliver();

        assertThat(seen.get(seen.size() - 1).changesFrom(before))
                .extracting(Entities.Change::key)
                .containsExactlyInAnyOrder(20L, 21L);
        assertThat(titles(ISSUES.all())).contains("Mine", "Changed").doesNotContain("Issue 22");
    }

    @Test
    void aReplyWithADuplicateOrMissingKeyChangesNothing() {
        AtomicReference<List<Issue>> reply = new AtomicReference<>(List.of(new Issue(1, "One", "open", 1)));
        Records<Long, Issue> table = Records.of("odd", Issue.class, Issue::id, new Desk.Stub<Long, Issue>() {
                    @Override
                    public List<Issue> list(AsyncContext context) {
                        return reply.get();
                    }
                })
                .loading(query -> query.retry(Retry.none()));
        test.values(table.all());

        reply.set(List.of(new Issue(2, "Two", "open", 1), new Issue(2, "Again", "open", 1)));
        test.dispatch(table.refetch());
        assertThat(test.get(table.state()).error().orElseThrow())
                .hasMessageContaining("two rows of 'odd' with the key 2");
        reply.set(List.of(new Issue(2, "Two", "open", 1), new Issue(0, "No id", "open", 1)));
        test.dispatch(table.refetch());
        assertThat(test.get(table.state()).error().orElseThrow()).hasMessageContaining("without a key");
        assertThat(titles(table.all())).containsExactly("One");
    }

    @Test
    void aCursorBringsOnlyChangesAndAForgottenOneEverything() {
        Records<Long, Issue> table = Records.of("synced", Issue.class, Issue::id, Desk.<Long, Issue>nowhere())
                .changesSince((cursor, context) -> Changes.forgotten());
        TestServer<Long, Issue> other = TestServer.of(table);
        server.rows().forEach(other::put);
        other.pageSize(2);
        TestClient<Long, Issue> client = other.client();
        test.store().add(client);
        client.hold(PUSH);
        test.values(table.all());
        other.delete(1L);
        other.update(2L, issue -> issue.withTitle("b"));
        test.dispatch(table.refetch());
        assertThat(titles(table.all())).containsExactly("b", "c", "g", "i");
        assertThat(client.calls()).hasSize(4);

        other.delete(3L);
        other.forgetCursors();
        List<Integer> counts = test.values(table.all().count());
        test.dispatch(table.refetch());
        assertThat(titles(table.all())).containsExactly("b", "g", "i");
        assertThat(counts).containsExactly(4, 3);
    }

    @Test
    void aSubsetIsPagedAndFollowsEditsAndPushes() {
        EntitySelector<Long, Issue> open = FOUND.rows("open");
        List<Entities<Long, Issue>> seen = test.values(open);
        assertThat(seen).hasSize(2);
        assertThat(titles(open)).containsExactly("a", "c");

        line.hold(REQUEST);
        test.dispatch(ISSUES.insert(new Issue(0, "b", "open", 0)));
        test.dispatch(move(2, "done"));
        server.put(new Issue(20, "a2", "open", 1));
        server.put(new Issue(21, "z", "open", 1));
        line.release();
        assertThat(titles(open)).containsExactly("a2", "b", "c");
        assertThat(titles(FOUND.rows("open"))).containsExactly("a2", "b", "c");

        test.dispatch(FOUND.loadMore("open"));
        test.dispatch(FOUND.loadMore("open"));
        assertThat(titles(open)).containsExactly("a2", "b", "c", "e", "g", "z");
        assertThat(test.get(FOUND.state("open")).data().orElseThrow().hasMore()).isFalse();
    }

    @Test
    void offlineASubsetAnswersFromTheRowsAtHandAndSaysSo() {
        Slice<String> status = Slice.of("status", "open");
        test.store().add(status);
        EntitySelector<Long, Issue> found = FOUND.rows(status);
        test.values(found);
        assertThat(test.get(FOUND.isIncomplete("open"))).isFalse();

        line.setOnline(false);
        test.dispatch(move(3, "done"));
        test.dispatch(status.set("done"));
        assertThat(titles(found)).containsExactly("c");
        assertThat(test.get(FOUND.isIncomplete("done"))).isTrue();

        line.setOnline(true);
        test.advance(Duration.ofSeconds(15));
        assertThat(titles(found)).containsExactly("c", "i");
        assertThat(test.get(FOUND.isIncomplete("done"))).isFalse();
    }

    @Test
    void aRowThatTheServerListsStaysThoughTheLocalRuleIsNarrower() {
        Records<Long, Issue> table = Records.of("fuzzy", Issue.class, Issue::id, Desk.<Long, Issue>nowhere());
        Subset<String, Long, Issue> search = table.<String>subset(
                        "search", (request, context) -> Page.numbered(List.of(new Issue(1, "Café", "open", 1)), false))
                .locally((text, issue) -> issue.title().contains(text));
        test.values(search.rows("Cafe"));
        test.dispatch(table.update(1L, issue -> issue.withStatus("done")));

        assertThat(texts(test.get(search.rows("Cafe")))).containsExactly("Café done");
    }

    @Test
    void aSubsetWithoutARuleIsLoadedAgainAfterAWrite() {
        Subset<None, Long, Issue> plain = ISSUES.subset("plain", (request, context) -> Page.numbered(List.of(), false));
        server.pageSize(50);
        test.values(plain.rows(NONE));
        test.dispatch(ISSUES.insert(new Issue(0, "new", "open", 0)));

        assertThat(titles(plain.rows(NONE))).containsExactly("e", "a", "c", "g", "i", "new");
    }

    @Test
    void oneRowLoadsByItsKeyUnlessAllAreObserved() {
        assertThat(test.values(ISSUES.byKey(3L)).get(1).orElseThrow().title()).isEqualTo("c");
        test.values(ISSUES.byKey(9L));
        assertThat(test.get(ISSUES.state(9L)).status()).isEqualTo(AsyncState.Status.FULFILLED);
        test.values(ISSUES.all());
        test.values(ISSUES.byKey(4L));

        assertThat(line.calls()).containsExactly("read 3", "read 9", "list");
    }

    @Test
    void rowsThatNothingRefersToLeave() {
        Records<Long, Issue> few = Records.of("few", Issue.class, Issue::id, Desk.<Long, Issue>nowhere())
                .spareRows(10);
        Records<String, Comment> notes = Records.of(
                        "notes", Comment.class, Comment::id, Desk.<String, Comment>nowhere())
                .refersTo(few, Comment::issue, Comment::withIssue);
        Subset<Long, Long, Issue> one = few.subset(
                "one",
                (request, context) ->
                        Page.numbered(List.of(new Issue(request.argument(), "Listed", "open", 1)), false));
        test.values(one.rows(1L));
        test.values(few.byKey(2L));
        test.dispatch(notes.put(new Comment("a", 3, "")).commit());
        for (long id = 2; id <= 500; id++) {
            test.dispatch(few.put(new Issue(id, "Pushed", "open", 1)).commit());
            test.dispatch(id == 4 ? few.update(id, issue -> issue.withTitle("Mine")) : Action.batch());
        }

        assertThat(test.get(few.atHand()))
                .hasSizeBetween(14, 15)
                .extracting(Issue::id)
                .contains(1L, 2L, 3L, 4L, 500L);
    }

    @Test
    void aRowThatASubsetHasLostDoesNotReturnOffline() {
        server.put(new Issue(6, "k", "done", 1));
        test.values(FOUND.rows("done"));
        line.hold(TestClient.Kind.PUSH);
        server.delete(5L);
        test.dispatch(ISSUES.invalidate());
        line.setOnline(false);

        assertThat(test.get(FOUND.isIncomplete("done"))).isTrue();
        assertThat(titles(FOUND.rows("done"))).containsExactly("k");
    }

    @Test
    void furtherPagesCastNoDoubtOnTheFirst() {
        test.values(FOUND.rows("open"));
        test.dispatch(FOUND.loadMore("open"));

        assertThat(titles(FOUND.rows("open"))).hasSize(4);
        assertThat(line.calls()).noneMatch(call -> call.startsWith("read"));
    }

    @Test
    void aNewRowIsFoundByItsRealIdToo() {
        test.dispatch(ISSUES.insert(new Issue(0, "new", "open", 0)));

        assertThat(test.values(ISSUES.byKey(6L)).get(0)).map(Issue::title).contains("new");
    }

    @Test
    void aTableThatWasLoadedForNobodyIsListedAgainForTheUserWithHerIds() {
        Records<Long, Issue> synced = ISSUES.changesSince((cursor, context) -> Changes.forgotten());
        TestClient<Long, Issue> client = TestServer.of(synced).client();
        try (TestStore own = TestStore.of(client)) {
            own.dispatch(Session.begin("ann"));
            own.values(synced.all());
            own.dispatch(synced.insert(new Issue(0, "new", "open", 0)));
            own.dispatch(Session.end());
            own.dispatch(Session.begin("ann"));

            assertThat(client.calls())
                    .filteredOn("changes"::equals)
                    .as("for Ann, nobody, and Ann")
                    .hasSize(3);
            assertThat(own.run(synced.delete(own.get(synced.all()).keyAt(0)))).isCompleted();
            assertThat(own.get(synced.all())).isEmpty();
        }
    }

    @Test
    void rowsThatHaveJoinedASubsetAreNotSpare() {
        Records<Long, Issue> few = ISSUES.spareRows(0);
        Subset<String, Long, Issue> open = few.<String>subset(
                        "open", (request, context) -> Page.numbered(List.of(), false))
                .locally((status, issue) -> issue.status().equals(status));
        try (TestStore own = TestStore.of(TestServer.of(few).client())) {
            own.values(open.rows("open"));
            own.dispatch(few.insert(new Issue(0, "stays", "open", 0)));
            own.dispatch(few.insert(new Issue(0, "goes", "done", 0)));

            assertThat(own.get(few.atHand())).extracting(Issue::title).containsExactly("stays");
        }
    }
}
