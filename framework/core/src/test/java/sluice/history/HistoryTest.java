package sluice.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.Session;
import sluice.query.Query;
import sluice.store.Action;
import sluice.store.Effect;
import sluice.store.Selector;
import sluice.store.Slice;
import sluice.store.Subscription;
import sluice.testing.ManualWorker;
import sluice.testing.TestStore;

class HistoryTest {
    static final Slice<Integer> ID = Slice.of("id", 0);
    static final AsyncAction<Integer, Integer> LOAD = AsyncAction.of("load", (n, context) -> n);

    @Test
    void theRecordIsBoundedAndEachEntryHasItsOwnStates() {
        try (TestStore test = TestStore.of(ID, History.keeping(4))) {
            IntStream.rangeClosed(1, 5).forEach(id -> test.dispatch(ID.set(id)));
            test.dispatch(LOAD.with(1));
            List<History.Entry> entries = History.of(test.store()).entries();
            assertThat(entries)
                    .extracting(entry -> entry.action().actionType())
                    .containsExactly("id/set", "load", "load/pending", "load/fulfilled");
            assertThat(List.of(
                            entries.get(0).before().get(ID),
                            entries.get(0).after().get(ID)))
                    .containsExactly(4, 5);
            assertThat(entries)
                    .extracting(entry -> entry.after().get(LOAD.isPending()))
                    .containsExactly(false, false, true, false);
        }
    }

    @Test
    void aJumpMovesViewsOnlyAndThePresentGoesOn() {
        List<Integer> effects = new ArrayList<>();
        Query<Integer, Integer> query = Query.of("query", (id, context) -> id);
        try (TestStore test =
                TestStore.of(ID, History.keeping(100), Effect.onChange(ID, (id, store) -> effects.add(id)))) {
            History history = History.of(test.store());
            ManualWorker<Integer, Integer> loads = test.hold(LOAD);
            ManualWorker<Integer, Integer> requests = test.hold(query.loader());
            test.dispatch(Action.batch(ID.set(1), ID.set(2), LOAD.with(7)));
            List<String> view = test.values(Selector.combine(ID, LOAD.data(), (id, data) -> id + " " + data.orElse(0)));
            history.jumpTo(history.entries().get(0));
            Subscription onlyInThePast = test.store().subscribe(query.observe(1), state -> {});
            test.store().subscribe(query.observe(2), state -> {});
            loads.next().succeed(7);
            assertThat(view).containsExactly("2 0", "1 0");
            assertThat(requests.calls()).isEmpty();
            onlyInThePast.close();
            history.returnToPresent();
            assertThat(view).endsWith("2 7");
            assertThat(effects).containsExactly(2);
            assertThat(requests.calls()).extracting(call -> call.argument()).containsExactly(2);
        }
    }

    @Test
    void travelStartsAndStopsNothing() {
        List<String> log = new ArrayList<>();
        try (TestStore test = TestStore.of(ID, History.keeping(100))) {
            History history = History.of(test.store());
            List<Integer> view = test.values(ID.map(id -> List.of(id))
                    .flatMap(id -> ID.whileObserved(store -> {
                        log.add("start " + id);
                        return () -> log.add("stop " + id);
                    })));
            IntStream.of(1, 2, 1).forEach(id -> test.dispatch(ID.set(id)));
            log.clear();

            for (int entry : new int[] {1, 0, 1}) {
                history.jumpTo(history.entries().get(entry));
            }
            history.returnToPresent();

            assertThat(view).endsWith(1, 2, 1, 2, 1);
            assertThat(log).isEmpty();
            test.dispatch(ID.set(3));
            assertThat(log).containsExactly("start [3]", "stop [1]");
        }
    }

    @Test
    void travelRestartsNothingForAViewOpenedInThePastOrReadBetweenActions() {
        List<String> log = new ArrayList<>();
        Selector<Integer> view = ID.flatMap(id -> ID.whileObserved(store -> {
            log.add("start " + id);
            return () -> log.add("stop " + id);
        }));
        try (TestStore test = TestStore.of(ID, History.keeping(100))) {
            History history = History.of(test.store());
            test.dispatch(ID.set(1));
            test.dispatch(ID.set(2));
            History.Entry first = history.entries().get(0);
            history.jumpTo(history.entries().get(1));
            test.values(view);
            history.returnToPresent();
            test.store().execute(() -> {
                test.store().dispatch(ID.set(3));
                assertThat(test.store().get(view)).isEqualTo(3);
                test.store().dispatch(ID.set(2));
            });
            history.jumpTo(first);
            history.returnToPresent();
            assertThat(log).containsExactly("start 2");
        }
    }

    @Test
    void aSignOutLeavesNothingOfTheUserEvenWhileThePastIsShown() {
        Slice<String> diary = Slice.of("diary", "");
        try (TestStore test = TestStore.of(
                diary,
                History.keeping(100),
                Effect.on(Session.Ended.class, (ended, store) -> store.dispatch(diary.reset())))) {
            History history = History.of(test.store());
            List<String> shown = test.values(diary);
            test.dispatch(Action.batch(Session.begin("ann"), diary.set("divorce")));
            test.run(
                    Query.of("search", (String text, AsyncContext context) -> 0).fetch("divorce"));
            history.jumpTo(history.entries().get(history.entries().size() - 1));

            test.dispatch(Session.end());
            test.dispatch(Action.batch(Session.begin("bob"), diary.set("public")));

            assertThat(history.entries())
                    .isNotEmpty()
                    .noneMatch(entry -> entry.toString().contains("divorce"));
            assertThat(history.viewing()).isEmpty();
            assertThat(shown).last().isEqualTo("public");
        }
    }
}
