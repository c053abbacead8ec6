package sluice.async;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;

import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import sluice.collection.Entities;
import sluice.query.Page;
import sluice.query.Pages;
import sluice.query.Query;
import sluice.store.Action;
import sluice.store.Reset;
import sluice.store.Slice;
import sluice.testing.ManualWorker;
import sluice.testing.TestStore;

class CreateTest {
    record Issue(long id, long parent, String title) {}

    static final Entities<Long, Issue> NO_ISSUES = Entities.keyedBy(Issue::id);
    static final Slice<Entities<Long, Issue>> KEPT = Slice.of("kept", NO_ISSUES);
    static final Slice<List<Issue>> RECENT = Slice.ofList("recent", Issue.class);
    static final Query<Integer, Entities<Long, Issue>> ALL =
            Query.of("all", (Integer list, AsyncContext context) -> NO_ISSUES);
    static final Query<None, Pages<Issue>> PAGED =
            Query.paged("paged", 5, (request, context) -> Page.numbered(List.of(), false));

    int reads;
    final ServerIds<Long> ids = ServerIds.ofLongs("issues")
            .in(Issue.class, this::idOf, (issue, id) -> new Issue(id, issue.parent, issue.title))
            .in(Issue.class, Issue::parent, (issue, id) -> new Issue(issue.id, id, issue.title));
    final AsyncAction<Issue, Issue> create = AsyncAction.of("create", (Issue issue, AsyncContext context) -> issue)
            .assigns(ids, Issue::id, Issue::id)
            .updates((issue, saved) -> ALL.patch(0, all -> all.put(saved)))
            .durable();
    final TestStore test = TestStore.of(ids, KEPT, RECENT, Writes.inMemory());
    final ManualWorker<Issue, Issue> server = test.hold(create);
    final long id = ids.temporary();

    private long idOf(Issue issue) {
        reads++;
        return issue.id;
    }

    private static Entities<Long, Issue> issues(int count) {
        return NO_ISSUES.putAll(LongStream.rangeClosed(1, count)
                .mapToObj(id -> new Issue(id, 0, "old"))
                .toList());
    }

    private static Pages<Issue> pages(List<Issue> items) {
        return new Pages<>(List.of(Page.numbered(items, false)), false);
    }

    @AfterEach
    void close() {
        test.close();
    }

    @Test
    void aSecondCreateIsRejectedUnsentWhileTheFirstWaitsAndAfterItHasSucceeded() {
        test.dispatch(ALL.setData(0, NO_ISSUES));
        test.dispatch(create.with(new Issue(id, 0, "first")));

        assertThatThrownBy(test.run(create.with(new Issue(id, 0, "second")))::join)
                .hasMessageContaining("has a create already");
        server.next().succeed(new Issue(7, 0, "first"));
        assertThatThrownBy(test.run(create.with(new Issue(id, 0, "third")))::join)
                .hasMessageContaining("has a create already");

        assertThat(server.calls()).hasSize(1);
        assertThat(test.get(ids.real(id))).contains(7L);
        assertThat(test.get(ALL.data(0)).orElseThrow()).containsExactly(new Issue(id, 0, "first"));
        assertThat(test.get(Outbox.waiting())).isZero();
    }

    @Test
    void aRefusedCreateCanBeCorrectedAndAParkedOneIsRepeated() {
        test.values(create.error());
        test.dispatch(create.with(new Issue(id, 0, "wrong")));
        server.next().fail(new IllegalArgumentException());
        test.dispatch(create.with(new Issue(id, 0, "right")));
        test.dispatch(new Reset());

        server.next().succeed(new Issue(7, 0, "right"));

        assertThat(test.get(ids.real(id))).contains(7L);
    }

    @Test
    void aUserWhoReturnsStraightAfterAnotherFindsTheirIds() {
        test.dispatch(Session.begin("ann"));
        test.dispatch(create.with(new Issue(id, 0, "hers")));
        server.next().succeed(new Issue(7, 0, "hers"));
        test.dispatch(Session.begin("bob"));
        assertThat(test.get(ids.local(7L))).isEqualTo(7);

        test.dispatch(Session.begin("ann"));
        assertThat(test.get(ids.local(7L))).isEqualTo(id);
    }

    @Test
    void twoCreatesThatTheServerTakesForOneShareTheFirstRow() {
        long other = ids.temporary();
        test.dispatch(ALL.setData(0, NO_ISSUES));
        for (long temporary : List.of(id, other)) {
            test.dispatch(create.with(new Issue(temporary, 0, "same")));
            server.next().succeed(new Issue(7, 0, "same"));
        }

        assertThat(test.get(ALL.data(0)).orElseThrow()).containsExactly(new Issue(id, 0, "same"));
        assertThat(test.get(ids.real(other))).contains(7L);
    }

    @Test
    void anIdCostsWhatHasChangedSinceItsCreateWasSent() {
        Entities<Long, Issue> old = issues(5000);
        test.dispatch(Action.batch(
                ALL.setData(0, old),
                ALL.setData(1, old),
                KEPT.set(old),
                RECENT.set(old.asList()),
                PAGED.setData(NONE, pages(old.asList()))));
        test.dispatch(create.with(new Issue(id, 0, "new")));
        Issue child = new Issue(9001, 9000, "pushed");
        test.dispatch(Action.batch(
                ALL.patch(1, all -> all.put(child)).commit(), KEPT.set(old.put(new Issue(9000, 0, "new")))));
        test.dispatch(RECENT.set(Stream.concat(Stream.of(child), old.stream()).toList()));
        reads = 0;

        server.next().succeed(new Issue(9000, 0, "new"));

        assertThat(reads).isLessThan(20);
        assertThat(test.get(ALL.data(1)).orElseThrow().get(9001L)).contains(new Issue(9001, id, "pushed"));
        assertThat(test.get(KEPT).keyAt(5000)).isEqualTo(id);
    }

    @Test
    void aRecordThatExistedBeforeGetsTheTemporaryIdEverywhere() {
        test.dispatch(Action.batch(ALL.setData(0, issues(3)), RECENT.set(List.of(new Issue(8, 2, "child")))));
        test.dispatch(create.with(new Issue(id, 0, "old")));

        server.next().succeed(new Issue(2, 0, "old"));

        assertThat(test.get(ALL.data(0)).orElseThrow()).map(Issue::id).containsExactly(1L, id, 3L);
        assertThat(test.get(RECENT)).map(Issue::parent).containsExactly(id);
    }

    @Test
    void inPagesItDoesNotStandTwice() {
        test.dispatch(Action.batch(
                PAGED.setData(NONE, pages(issues(3).asList())), RECENT.set(List.of(new Issue(8, 2, "child")))));
        test.dispatch(create.with(new Issue(id, 0, "old")));
        server.next().succeed(new Issue(2, 0, "old"));

        test.dispatch(PAGED.patch(NONE, all -> all.put(new Issue(id, 0, "pushed"), Issue::id))
                .commit());

        assertThat(test.get(PAGED.data(NONE)).orElseThrow()).map(Issue::id).containsExactly(1L, id, 3L);
        assertThat(test.get(RECENT)).map(Issue::parent).containsExactly(id);
    }

    @Test
    void idsAreExchangedInsideAPage() {
        test.dispatch(create.with(new Issue(id, 0, "new")));
        server.next().succeed(new Issue(7, 0, "new"));
        AsyncAction<None, Page<Issue>> search =
                AsyncAction.of("search", context -> Page.withCursor(List.of(new Issue(7, 0, "new")), "next"));

        assertThat(test.run(search.with(NONE)).join())
                .isEqualTo(Page.withCursor(List.of(new Issue(id, 0, "new")), "next"));
    }

    @Test
    void localWorkDoesNotWaitForACreate() {
        Worker<Long, String> print = (issue, context) -> "issue " + issue;
        test.dispatch(create.with(new Issue(id, 0, "new")));

        assertThat(test.run(AsyncAction.of("send", print).with(id))).isNotDone();
        assertThat(test.run(AsyncAction.of("print", print).local().with(id))).isCompletedWithValue("issue " + id);
        assertThat(test.run(Query.of("preview", print).local().fetch(id))).isCompletedWithValue("issue " + id);
        assertThatThrownBy(create::local).hasMessageContaining("is local");
    }
}
