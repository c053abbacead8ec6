package sluice.query;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import sluice.async.AsyncAction;
import sluice.async.AsyncState;
import sluice.async.Invalidate;
import sluice.async.Network;
import sluice.async.None;
import sluice.query.Query.Trigger;
import sluice.store.Action;
import sluice.store.Slice;
import sluice.store.Subscription;
import sluice.testing.ManualWorker;
import sluice.testing.TestStore;

class CacheControlTest {
    final List<String> loads = new ArrayList<>();
    final Query<String, String> plain = Query.of("text", (id, context) -> loads.add(id) ? id + loads.size() : "");
    final TestStore test = TestStore.of();

    @AfterEach
    void close() {
        test.close();
    }

    @Test
    void aCommittedPatchGoesBeneathPendingOnes() {
        AsyncAction<None, None> write =
                AsyncAction.of("write", context -> NONE).optimistic(none -> plain.patch("a", text -> text + "?"));
        test.hold(write);
        test.dispatch(Action.batch(
                plain.setData("a", "a"),
                write.with(NONE),
                plain.patchAll(text -> text + "!").commit()));
        assertThat(test.get(plain.data("a"))).contains("a!?");
        assertThat(test.get(plain.saved()).at(0).data()).isEqualTo("a!");
    }

    @Test
    void resettingReloadsWhatIsObservedAndDropsTheRest() {
        List<Optional<String>> shown = test.values(plain.observe("a").map(AsyncState::data));
        test.dispatch(plain.fetch("b"));
        test.dispatch(plain.reset());
        assertThat(shown).containsExactly(Optional.empty(), Optional.of("a1"), Optional.empty(), Optional.of("a3"));
        assertThat(CacheInfo.of(test.store())).extracting(CacheInfo::argument).containsExactly("a");
    }

    @Test
    void removingLoadsNothingButAnswersAFetchAndIgnoresTheOldReply() {
        ManualWorker<String, String> server = test.hold(plain.loader());
        test.values(plain.observe("gone"));
        test.dispatch(plain.setData("kept", "kept"));
        CompletableFuture<String> fetch = test.run(plain.fetch("awaited"));
        List<ManualWorker<String, String>.Call> old = server.calls();

        test.dispatch(Action.batch(plain.remove("gone"), plain.remove("awaited")));
        old.forEach(call -> call.succeed("old"));
        server.next().succeed("new");

        assertThat(test.get(plain.state("gone"))).isEqualTo(AsyncState.idle());
        assertThat(fetch).isCompletedWithValue("new");
        assertThat(test.get(plain.data("kept"))).contains("kept");
        assertThat(server.calls()).hasSize(3);
    }

    @Test
    void tagsFollowTheResultOfAQueryAndOfAWrite() {
        Query<String, String> tagged = plain.providesByResult((id, text) -> List.of(text));
        AsyncAction<String, String> write = AsyncAction.<String, String>of("write", (text, context) -> text)
                .invalidatesByResult((text, result) -> List.of(result));
        test.values(tagged.observe("a"));
        test.values(tagged.observe("b"));
        test.dispatch(write.with("a1"));
        test.dispatch(write.with("a1"));
        test.dispatch(tagged.setData("b", "pushed"));
        test.dispatch(write.with("pushed"));
        assertThat(loads).containsExactly("a", "b", "a", "b");
    }

    @Test
    void aTagThatIsInvalidatedBeforeItsResultArrivesStillCounts() {
        Query<String, String> tagged = plain.providesByResult((id, text) -> List.of(text));
        ManualWorker<String, String> server = test.hold(tagged.loader());
        test.values(tagged.observe("a"));
        test.dispatch(Invalidate.of("row"));
        server.next().succeed("row");
        test.dispatch(Invalidate.of("other"));
        server.next().succeed("row");
        assertThat(server.calls()).hasSize(2);
    }

    @ParameterizedTest
    @EnumSource
    void eachTriggerReloadsOnItsOwnOccasionsAlone(Trigger trigger) {
        Query<String, String> query = plain.reloadOn(trigger);
        Subscription first = test.store().subscribe(query.observe("a"), state -> {});
        test.settle();
        first.close();
        List<Integer> counts = new ArrayList<>();
        for (Runnable occasion : List.<Runnable>of(
                () -> test.values(query.observe("a")),
                () -> test.dispatch(new FocusGained()),
                () -> test.dispatch(Action.batch(new FocusLost(), new FocusGained())),
                () -> test.dispatch(Action.batch(Network.report(false), Network.report(true))))) {
            loads.clear();
            occasion.run();
            counts.add(loads.size());
        }
        assertThat(counts)
                .isEqualTo(
                        switch (trigger) {
                            case NEW_OBSERVER -> List.of(1, 0, 0, 0);
                            case WINDOW_FOCUS -> List.of(0, 1, 1, 0);
                            case APPLICATION_FOCUS -> List.of(0, 0, 1, 0);
                            case RECONNECTION -> List.of(0, 0, 0, 1);
                        });
    }

    @Test
    void withNoTriggerMissingAndInvalidatedDataStillLoads() {
        Query<String, String> query = plain.reloadOn().provides(List::of);
        test.dispatch(Action.batch(query.setData("invalid", ""), query.setData("stale", ""), Invalidate.of("invalid")));
        List.of("missing", "invalid", "stale").forEach(id -> test.values(query.observe(id)));
        assertThat(loads).containsExactly("missing", "invalid");
    }

    @Test
    void aPollFollowsItsDataAndCanStopAndStartAgain() {
        Query<String, String> job = plain.pollEvery(state ->
                state.data().filter(text -> !text.equals("a3")).map(text -> ofSeconds(text.equals("a1") ? 1 : 10)));
        test.values(job.observe("a"));
        test.advance(ofSeconds(10));
        assertThat(loads).hasSize(2);
        test.advance(ofMinutes(10));
        assertThat(loads).hasSize(3);
        test.dispatch(job.setData("a", "a1"));
        test.advance(ofSeconds(1));
        assertThat(loads).hasSize(4);
    }

    @Test
    void aPollMayWaitForTheFocus() {
        test.values(
                plain.reloadOn().pollEvery(ofSeconds(10)).pollOnlyWithFocus().observe("a"));
        test.dispatch(new FocusLost());
        test.advance(ofMinutes(10));
        assertThat(loads).hasSize(1);
        test.dispatch(new FocusGained());
        assertThat(loads).hasSize(2);
        test.advance(ofSeconds(10));
        assertThat(loads).hasSize(3);
    }

    @Test
    void aViewLearnsWhenDataGoesStale() {
        Query<String, String> query = plain.staleAfter(ofSeconds(30)).provides(List::of);
        List<Boolean> stale = test.values(query.isStale("a"));
        test.dispatch(query.fetch("a"));
        test.advance(ofSeconds(29));
        assertThat(stale).containsExactly(false);
        test.advance(ofSeconds(1));
        test.dispatch(query.fetch("a"));
        test.dispatch(Invalidate.of("a"));
        assertThat(stale).containsExactly(false, true, false, true);
    }

    @Test
    void dataKeptFromAnotherArgumentIsAPlaceholderAndReloadingDataIsNot() {
        Slice<String> id = Slice.of("id", "a");
        test.store().add(id);
        ManualWorker<String, String> server = test.hold(plain.loader());
        List<String> shown = test.values(plain.observeKeepingData(id)
                .map(state -> state.data().orElse("") + (state.isPlaceholder() ? " kept" : "")));
        server.next().succeed("one");
        test.dispatch(id.set("b"));
        server.next().succeed("two");
        test.dispatch(plain.refetch("b"));
        assertThat(shown).containsExactly("", "one", "one kept", "two");
    }
}
