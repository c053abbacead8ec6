package sluice.query;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static sluice.async.None.NONE;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.AsyncState;
import sluice.async.Invalidate;
import sluice.async.Network;
import sluice.async.None;
import sluice.async.Session;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.store.Action;
import sluice.store.ActionType;
import sluice.store.Logs;
import sluice.store.Reset;
import sluice.store.Selector;
import sluice.store.Slice;
import sluice.store.Subscription;
import sluice.testing.ManualWorker;
import sluice.testing.TestStore;

class QueryTest {
    static final Query<Integer, String> BASE =
            Query.<Integer, String>of("name", (id, context) -> "name " + id).provides(id -> List.of("names", id));
    static final Query<Integer, String> NAME = BASE.staleAfter(ofSeconds(30));

    final TestStore test = TestStore.of();
    final ManualWorker<Integer, String> server = test.hold(NAME.loader());

    @AfterEach
    void close() {
        test.close();
    }

    private Subscription observe(Query<Integer, String> query, int id) {
        return test.store().subscribe(query.observe(id), state -> {});
    }

    @Test
    void equalRequestsShareOneLoadAndFreshDataComesFromTheCache() {
        CompletableFuture<String> first = test.run(NAME.fetch(1));
        CompletableFuture<String> second = test.run(NAME.fetch(1));
        first.cancel(true);
        server.next().succeed("a");
        test.advance(ofSeconds(29));
        assertThat(second).isCompletedWithValue("a");
        assertThat(test.run(NAME.fetch(1))).isCompletedWithValue("a");
        assertThat(server.calls()).hasSize(1);
        test.advance(ofSeconds(1));
        test.dispatch(Action.batch(NAME.fetch(1), NAME.fetch(2)));
        assertThat(server.calls()).hasSize(3);
        assertThat(test.get(NAME.state(1)).isRefreshing()).isTrue();
        assertThat(test.get(NAME.state(2)).isLoading()).isTrue();
    }

    @Test
    void byDefaultDataIsStaleAtOnceAndThreeRetriesFollowAFailure() {
        try (TestStore other = TestStore.of();
                Logs logs = new Logs("sluice.async")) {
            ManualWorker<Integer, String> worker = other.hold(BASE.loader());
            other.dispatch(Action.batch(BASE.setData(1, "a"), BASE.fetch(1)));
            for (int i = 0; i < 4; i++) {
                worker.next().fail(new IOException());
                other.advance(ofSeconds(10));
            }
            assertThat(worker.calls()).hasSize(4);
            assertThat(other.get(BASE.state(1)))
                    .extracting(AsyncState::status, AsyncState::data)
                    .containsExactly(AsyncState.Status.REJECTED, Optional.of("a"));
            assertThat(logs.messages()).hasSize(1);
        }
    }

    @Test
    void dataIsDroppedFiveMinutesAfterTheLastObserver() {
        Subscription observer = observe(NAME, 1);
        server.next().succeed("a");
        Subscription reader = test.store().subscribe(NAME.data(1), data -> {});
        observer.close();
        test.advance(ofHours(1));
        reader.close();
        test.advance(ofSeconds(299));
        assertThat(test.get(NAME.data(1))).contains("a");
        test.advance(ofSeconds(1));
        assertThat(test.get(NAME.data(1))).isEmpty();
        assertThat(CacheInfo.of(test.store())).isEmpty();
    }

    @Test
    void invalidationReloadsWhatIsObservedAndMakesTheRestStale() {
        test.dispatch(Action.batch(NAME.setData(1, "a"), NAME.setData(2, "b"), NAME.setData(3, "c")));
        observe(NAME, 1);
        observe(NAME, 3);
        test.dispatch(Invalidate.of(1, 2));
        assertThat(server.calls()).extracting(call -> call.argument()).containsExactly(1);
        assertThat(CacheInfo.of(test.store()))
                .extracting(CacheInfo::fresh, CacheInfo::observers)
                .containsExactly(tuple(false, 1), tuple(false, 0), tuple(true, 1));
    }

    @Test
    void aLoadThatIsInvalidatedUnderWayIsFollowedByAnother() {
        CompletableFuture<String> early = test.run(NAME.fetch(1));
        test.dispatch(Action.batch(Invalidate.of("names"), Invalidate.of("names")));
        CompletableFuture<String> late = test.run(NAME.fetch(1));
        server.next().succeed("old");
        server.next().succeed("new");
        assertThat(early).isCompletedWithValue("old");
        assertThat(late).isCompletedWithValue("new");
        assertThat(server.calls()).hasSize(2);
    }

    @Test
    void focusAndTheNetworksReturnReloadOnlyWhatIsStaleAndObserved() {
        test.dispatch(Action.batch(NAME.setData(1, "a"), NAME.setData(2, "b")));
        observe(NAME, 1);
        test.dispatch(new FocusGained());
        assertThat(server.calls()).isEmpty();
        for (Action trigger : List.of(new FocusGained(), Action.batch(Network.report(false), Network.report(true)))) {
            test.advance(ofSeconds(30));
            test.dispatch(trigger);
            server.next().succeed("a");
        }
        assertThat(server.calls()).extracting(call -> call.argument()).containsExactly(1, 1);
    }

    @Test
    void pollingNeverOverlapsAndEndsWithTheLastObserver() {
        try (TestStore other = TestStore.of()) {
            Query<Integer, String> polled = BASE.pollEvery(ofSeconds(1));
            ManualWorker<Integer, String> worker = other.hold(polled.loader());
            Subscription observer = other.store().subscribe(polled.observe(1), state -> {});
            other.advance(ofSeconds(3));
            worker.next().succeed("a");
            other.advance(ofSeconds(3));
            observer.close();
            other.advance(ofMinutes(1));
            assertThat(worker.calls()).hasSize(2).last().matches(call -> call.isCancelled());
        }
    }

    @Test
    void aReloadOfEntitiesKeepsUnchangedRowsAndEqualDataNotifiesNobody() {
        record Row(int id, String text) {}
        Entities<Integer, Row> empty = Entities.keyedBy(Row::id);
        AtomicReference<String> text = new AtomicReference<>("a");
        Query<None, Entities<Integer, Row>> rows = Query.of(
                "rows",
                (none, context) -> empty.putAll(IntStream.range(0, 1000)
                        .mapToObj(id -> new Row(id, id == 5 ? text.get() : ""))
                        .toList()));
        AtomicInteger tests = new AtomicInteger();
        test.dispatch(rows.fetch(NONE));
        List<Entities<Integer, Row>> values =
                test.values(EntitySelector.of(rows.data(NONE).map(data -> data.orElse(empty)))
                        .where(row -> tests.incrementAndGet() > 0));
        test.dispatch(rows.fetch(NONE));
        assertThat(values).hasSize(1);
        text.set("b");
        test.dispatch(rows.fetch(NONE));
        assertThat(values).hasSize(2);
        assertThat(tests).hasValue(1001);
    }

    @Test
    void nothingOfOneUserShowsForTheNext() {
        test.dispatch(Action.batch(Session.begin("ann"), NAME.setData(2, "ann's")));
        List<AsyncState<String>> states = test.values(NAME.observe(1));
        ManualWorker<Integer, String>.Call ofAnn = server.next();
        test.dispatch(Session.begin("bob"));
        ofAnn.succeed("ann's");
        server.next().succeed("bob's");
        assertThat(states.stream().flatMap(state -> state.data().stream())).containsOnly("bob's");
        assertThat(test.get(NAME.data(2))).isEmpty();
    }

    @Test
    void aResetClearsTheCacheAndReloadsWhatIsObserved() {
        observe(NAME, 1);
        server.next().succeed("a");
        test.dispatch(new Reset());
        assertThat(test.get(NAME.state(1)).isLoading()).isTrue();
        server.next().succeed("b");
        assertThat(test.get(NAME.data(1))).contains("b");
    }

    @Test
    void aResultMadeFromTheCacheGoesWithTheSession() {
        AsyncAction<None, String> report = AsyncAction.of("report", context -> context.await(NAME.fetch(1)));
        test.dispatch(Action.batch(Session.begin("ann"), NAME.setData(1, "ann's"), report.with(NONE)));
        assertThat(test.get(report.data())).contains("ann's");
        test.dispatch(Session.end());
        assertThat(test.get(report.data())).isEmpty();
    }

    @Test
    void aFlappingNetworkCausesOneReloadInFiveSeconds() {
        Action flap = Action.batch(Network.report(false), Network.report(true));
        for (int second = 0; second < 10; second++) {
            test.dispatch(flap);
            test.advance(ofSeconds(1));
        }
        assertThat(test.actions(ActionType.of(Network.Restored.class))).hasSize(2);
    }

    @Test
    void anArgumentFromStateMayKeepTheLastDataButNotAcrossUsers() {
        Slice<Integer> id = Slice.of("id", 1);
        test.store().add(id);
        test.dispatch(Session.begin("ann"));
        List<String> shown = test.values(NAME.observeKeepingData(id.map(n -> n == 0 ? null : n))
                .map(state -> state.data().orElse("none")));
        server.next().succeed("one");
        test.dispatch(id.set(2));
        test.dispatch(id.set(3));
        assertThat(server.next().argument()).isEqualTo(3);
        server.next().succeed("three");
        test.dispatch(id.set(4));
        assertThat(shown).containsExactly("none", "one", "three");
        test.dispatch(Session.end());
        test.dispatch(id.set(0));
        assertThat(shown).endsWith("three", "none");
        assertThat(test.get(NAME.loader().isPending())).isFalse();
    }

    @Test
    void aPatchCanReachEveryCachedArgument() {
        AsyncAction<None, None> shout = AsyncAction.of("shout", context -> NONE)
                .optimistic(none -> NAME.patchAll(name -> name.toUpperCase(Locale.ROOT)));
        test.hold(shout);
        Selector<String> both = Selector.combine(NAME.data(1), NAME.data(2), (a, b) -> a.orElse("") + b.orElse(""));
        test.dispatch(Action.batch(NAME.setData(1, "a"), NAME.setData(2, "b"), shout.with(NONE)));
        assertThat(test.get(both)).isEqualTo("AB");
        test.dispatch(shout.cancel());
        assertThat(test.get(both)).isEqualTo("ab");
    }
}
