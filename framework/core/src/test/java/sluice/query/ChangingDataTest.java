package sluice.query;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.AsyncState;
import sluice.async.Invalidate;
import sluice.async.None;
import sluice.async.Retry;
import sluice.async.Worker;
import sluice.store.Selector;
import sluice.store.Slice;
import sluice.store.Subscription;
import sluice.testing.ManualWorker;
import sluice.testing.TestStore;

/** Loads finish, and old data never wins, while the data keeps changing. */
class ChangingDataTest {
    static final Query<String, String> TEXT = Query.<String, String>of("text", (id, context) -> id)
            .provides(id -> List.of("text"))
            .retry(Retry.times(1));

    final TestStore test = TestStore.of();
    final ManualWorker<String, String> server = test.hold(TEXT.loader());

    @AfterEach
    void close() {
        test.close();
    }

    private void append(String letter) {
        test.dispatch(TEXT.patch("x", text -> text + letter).commit());
    }

    @Test
    void whatIsConfirmedDuringALoadIsReplayedOverItsReplyInOrder() {
        test.dispatch(TEXT.setData("x", "old "));
        append("-");
        CompletableFuture<String> fetch = test.run(TEXT.fetch("x"));
        append("a");
        append("b");
        server.next().succeed("new ");
        assertThat(fetch).isCompletedWithValue("new ab");
        assertThat(server.calls()).hasSize(1);
    }

    @Test
    void dataThatIsSetDuringALoadBeatsItsReply() {
        CompletableFuture<String> fetch = test.run(TEXT.fetch("x"));
        test.dispatch(TEXT.setData("x", "pushed "));
        append("a");
        assertThat(test.get(TEXT.state("x")).isRefreshing()).isTrue();
        server.next().succeed("older");
        assertThat(fetch).isCompletedWithValue("pushed a");
        assertThat(server.calls()).hasSize(1);
    }

    @Test
    void theReplyToARetryIsNewerThanWhatCameBeforeIt() {
        CompletableFuture<String> fetch = test.run(TEXT.fetch("x"));
        server.next().fail(new IOException());
        test.dispatch(TEXT.setData("x", "pushed "));
        test.advance(ofSeconds(1));
        append("a");
        server.next().succeed("newer ");
        assertThat(fetch).isCompletedWithValue("newer a");
    }

    @Test
    void aWorkerMaySeedItsOwnArgumentAndItsResultCounts() {
        test.store().add(TEXT.loader().worker().replacedBy((id, context) -> {
            context.dispatch(TEXT.setData(id, "outline"));
            context.dispatch(TEXT.setData("child", "child"));
            return "whole";
        }));
        assertThat(test.run(TEXT.fetch("x"))).isCompletedWithValue("whole");
        assertThat(test.get(TEXT.data("child"))).contains("child");
        assertThat(test.actions(TEXT.loader().pending())).hasSize(1);
    }

    @Test
    void aSelectorThatIsBuiltAnewLoadsOnlyWhatIsNew() {
        Slice<List<String>> ids = Slice.of("ids", List.of("a", "b"));
        test.store().add(ids);
        test.values(
                ids.flatMap(now -> Selector.all(now.stream().map(TEXT::observe).toList())));
        test.values(TEXT.state("a").flatMap(state -> TEXT.observe("a")));
        server.calls().forEach(call -> call.succeed(""));
        test.dispatch(ids.set(List.of("c", "b", "a")));
        assertThat(server.calls()).extracting(call -> call.argument()).containsExactly("a", "b", "c");
    }

    @Test
    void anInvalidatedLoadThatNobodyWantsIsNotRepeated() {
        test.dispatch(TEXT.fetch("x"));
        test.dispatch(Invalidate.of("text"));
        server.next().succeed("old");
        assertThat(server.calls()).hasSize(1);
        assertThat(test.get(TEXT.isStale("x"))).isTrue();
    }

    @Test
    void aCancelledReloadLeavesTheDataWithItsOwnDate() {
        test.values(TEXT.state("x"));
        test.dispatch(TEXT.setData("x", "old"));
        Instant came = test.store().now();
        test.advance(ofHours(1));
        test.dispatch(TEXT.fetch("x"));
        server.next().fail(new AssertionError("not retried"));
        test.store().subscribe(TEXT.observe("x"), state -> {}).close();
        assertThat(test.get(TEXT.state("x")).status()).isEqualTo(AsyncState.Status.FULFILLED);
        assertThat(test.get(TEXT.state("x")).updatedAt()).contains(came);
    }

    @Test
    void aPendingPatchOfAllCoversLaterArgumentsUntilItsRunEnds() {
        AsyncAction<None, None> mark = AsyncAction.of("mark", context -> NONE)
                .optimistic(none -> TEXT.patchEach((id, text) -> text + " of " + id));
        ManualWorker<None, None> writes = test.hold(mark);
        test.dispatch(mark.with(NONE));
        test.values(TEXT.observe("early"));
        server.next().succeed("text");
        test.values(TEXT.observe("loading"));
        assertThat(test.get(TEXT.data("early"))).contains("text of early");

        writes.next().succeed(NONE);
        server.next().succeed("text");
        test.dispatch(TEXT.setData("late", "text"));

        assertThat(test.get(TEXT.saved()))
                .extracting(Query.Saved::data)
                .containsExactly("text of early", "text of loading", "text");
    }

    @Test
    void aRetriedReloadGoesOnAtThePageThatFailed() {
        List<Integer> asked = new ArrayList<>();
        Query<None, Pages<Integer>> feed = Query.paged("feed", 10, (request, context) -> {
            asked.add(request.number());
            if (asked.size() == 6) {
                throw new IOException("too many requests");
            }
            return Page.numbered(List.of(asked.size()), true);
        });
        List.of(1, 2, 3).forEach(page -> test.dispatch(Pages.loadMore(feed, NONE)));
        test.dispatch(feed.refetch(NONE));
        test.advance(ofSeconds(1));
        assertThat(asked).containsExactly(1, 2, 3, 1, 2, 3, 3);
        assertThat(test.get(feed.data(NONE)).orElseThrow()).containsExactly(4, 5, 7);
    }

    @Test
    void aPageLoadsDespiteSteadyInvalidationAndSaysThatItIsOne() {
        AtomicReference<CompletableFuture<Page<Integer>>> call = new AtomicReference<>();
        Query<None, Pages<Integer>> feed = Query.<None, Integer>paged("feed", 10, Worker.staged((request, context) -> {
                    call.set(new CompletableFuture<>());
                    return call.get();
                }))
                .provides(none -> List.of("feed"));
        Subscription observer = test.store().subscribe(feed.observe(NONE), state -> {});
        List<Boolean> loadingMore = test.values(Pages.isLoadingMore(feed, NONE));
        CompletableFuture<Pages<Integer>> more = null;
        for (int reply = 0; reply < 3; reply++) {
            test.dispatch(Invalidate.of("feed"));
            more = reply == 1 ? test.run(Pages.loadMore(feed, NONE)) : more;
            call.get().complete(Page.numbered(List.of(reply), true));
            test.settle();
        }
        assertThat(more.getNow(null)).containsExactly(1, 2);
        assertThat(loadingMore).containsExactly(false, true, false);

        observer.close();
        test.settle();
        assertThat(call.get()).isCancelled();
    }

    static final AsyncAction<String, String> WRITE = AsyncAction.<String, String>of(
                    "write", (letter, context) -> letter)
            .optimistic(letter -> TEXT.patch("x", text -> text + letter));

    @Test
    void aCommitGoesOverAConfirmedWriteThatWaitsBehindAPendingOne() {
        ManualWorker<String, String> writes = test.hold(WRITE);
        test.dispatch(TEXT.setData("x", ""));
        test.dispatch(WRITE.with("p"));
        test.dispatch(WRITE.with("c"));
        writes.calls().get(1).succeed("");
        assertThat(test.get(TEXT.data("x"))).contains("pc");
        assertThat(test.get(TEXT.saved()).at(0).data()).isEqualTo("c");
        append("!");
        assertThat(test.get(TEXT.data("x"))).contains("c!p");
        assertThat(test.get(TEXT.saved()).at(0).data()).isEqualTo("c!");
    }

    @Test
    void aLoadsOwnCommitIsNotReplayedOverItsReply() {
        try (TestStore own = TestStore.of(TEXT.loader().worker().replacedBy((id, context) -> {
            context.dispatch(TEXT.patch(id, "", text -> "partial").commit());
            return "final";
        }))) {
            assertThat(own.run(TEXT.fetch("x"))).isCompletedWithValue("final");
        }
    }

    @Test
    void aPendingPatchOfAllKeepsNoArgumentCached() {
        AsyncAction<String, String> write = AsyncAction.<String, String>of("write", (letter, context) -> letter)
                .optimistic(letter -> TEXT.patchAll(text -> text + letter))
                .optimistic(letter -> TEXT.patch("own", text -> text + "?"));
        test.hold(write);
        test.dispatch(write.with("!"));
        test.dispatch(TEXT.setData("own", "a"));
        test.dispatch(TEXT.setData("other", "b"));
        test.advance(Duration.ofHours(1));
        assertThat(test.get(TEXT.saved())).extracting(Query.Saved::argument).containsExactly("own");
        test.dispatch(TEXT.setData("other", "c"));
        assertThat(test.get(TEXT.data("other"))).contains("c!");
    }

    @Test
    void aPageThatLoadsNeitherLosesNorReplacesWhatComesMeanwhile() {
        AtomicInteger version = new AtomicInteger(1);
        Query<String, Pages<String>> paged = Query.paged("paged", 9, (request, context) -> {
            context.sleep(Duration.ofSeconds(1));
            return Page.numbered(List.of(version + "." + request.number()), true);
        });
        Pages<String> first = new Pages<>(List.of(Page.numbered(List.of("set"), true)), true);
        test.dispatch(paged.setData("x", first));
        test.dispatch(Pages.loadMore(paged, "x"));
        test.dispatch(paged.setData("x", first));
        test.advance(Duration.ofSeconds(1));
        assertThat(test.get(paged.data("x")).orElseThrow()).containsExactly("set", "1.2");

        version.set(2);
        test.dispatch(Pages.loadMore(paged, "x"));
        test.values(paged.observe("x"));
        test.advance(Duration.ofSeconds(9));
        assertThat(test.get(paged.data("x")).orElseThrow()).containsExactly("2.1", "2.2", "2.3");
    }

    @Test
    void onlyAnotherArgumentsDataIsKeptAndOnlyWhileTheLoadLasts() {
        Slice<String> id = Slice.of("id", "x");
        test.store().add(id);
        Selector<Optional<String>> kept = TEXT.observeKeepingData(id).map(AsyncState::data);
        List<Optional<String>> shown = test.values(kept);
        server.next().succeed("one");
        test.dispatch(TEXT.reset("x"));
        assertThat(shown).endsWith(Optional.empty());
        server.next().succeed("two");
        test.dispatch(id.set("y"));
        assertThat(shown).endsWith(Optional.of("two"));
        test.dispatch(TEXT.remove("y"));
        assertThat(shown).endsWith(Optional.empty());
    }
}
