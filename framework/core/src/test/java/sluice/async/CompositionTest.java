package sluice.async;

import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static sluice.async.None.NONE;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sluice.query.Query;
import sluice.store.Action;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.testing.ManualWorker;
import sluice.testing.TestStore;

class CompositionTest {
    static final AsyncAction<Integer, Integer> CHILD = AsyncAction.of("child", (n, context) -> n * 2);
    static final AsyncAction<None, List<Integer>> ALL =
            AsyncAction.of("all", context -> context.awaitAll(List.of(CHILD.with(1), CHILD.with(2))));

    @Test
    void aWorkerAwaitsOthersInTurnAndReadsTheStateTheyLeft() {
        AsyncAction<None, Integer> parent = AsyncAction.of(
                "parent",
                context -> context.await(CHILD.with(context.await(CHILD.with(1))))
                        + context.state().get(CHILD.data()).orElseThrow());
        try (TestStore test = TestStore.of()) {
            assertThat(test.run(parent.with(NONE))).isCompletedWithValue(8);
            assertThat(test.run(ALL.with(NONE))).isCompletedWithValue(List.of(2, 4));
        }
    }

    @Test
    void theFirstFailureRejectsTheParentAndCancelsTheRest() {
        try (TestStore test = TestStore.of()) {
            ManualWorker<Integer, Integer> children = test.hold(CHILD);
            test.values(ALL.error());
            test.dispatch(ALL.with(NONE));
            IOException failure = new IOException();
            children.calls().get(1).fail(failure);
            assertThat(test.get(ALL.error())).contains(failure);
            assertThat(children.calls().get(0).isCancelled()).isTrue();
        }
    }

    @Test
    void childrenAreCancelledWithTheParent() {
        try (TestStore test = TestStore.of()) {
            ManualWorker<Integer, Integer> children = test.hold(CHILD);
            test.dispatch(ALL.with(NONE));
            test.dispatch(ALL.cancel());
            assertThat(children.calls()).hasSize(2).allMatch(call -> call.isCancelled());
        }
    }

    @Test
    void thousandsOfWaitingWorkersNeitherStarveThePoolNorGrowItWithoutBound() {
        try (Store store = Store.builder().build()) {
            Set<Thread> alive = ConcurrentHashMap.newKeySet();
            AtomicInteger most = new AtomicInteger();
            AsyncAction<Integer, Integer> middle = AsyncAction.of(
                    "middle", (n, context) -> store.run(CHILD.with(n)).join());
            AsyncAction<Integer, Integer> parent = AsyncAction.of("parent", (n, context) -> {
                alive.add(Thread.currentThread());
                most.accumulateAndGet(alive.size(), Math::max);
                try {
                    return context.await(middle.with(n));
                } finally {
                    alive.remove(Thread.currentThread());
                }
            });
            List<Reply<Integer>> runs = IntStream.range(0, 2000)
                    .mapToObj(n -> store.run(parent.with(n)))
                    .toList();
            assertThat(runs.stream().mapToInt(Reply::join).sum()).isEqualTo(1999 * 2000);
            assertThat(most.get()).isLessThanOrEqualTo(128);
        }
    }

    @Test
    void workersThatJoinARunQueuedBehindThemDoNotDeadlock() {
        Query<Integer, Integer> shared =
                Query.<Integer, Integer>of("shared", (n, context) -> n).staleAfter(ofHours(1));
        AsyncAction<Integer, Integer> ordered = CHILD.inOrder();
        CountDownLatch queued = new CountDownLatch(1);
        AsyncAction<Integer, Integer> parent = AsyncAction.of("parent", (n, context) -> {
            queued.await();
            return n % 2 == 0 ? context.await(shared.fetch(2)) : context.await(ordered.with(1));
        });
        try (Store store = Store.builder().build()) {
            List<Reply<Integer>> runs = IntStream.range(0, 600)
                    .mapToObj(n -> store.run(parent.with(n)))
                    .toList();
            store.dispatch(Action.batch(shared.fetch(2), ordered.with(0)));
            store.execute(queued::countDown);
            assertThat(runs.stream().map(Reply::join)).containsOnly(2);
        }
    }

    @Test
    void endingASessionCancelsAndClearsItsWorkButNotTheWorkerThatEndsIt() {
        CompletableFuture<String> gate = new CompletableFuture<>();
        AsyncAction<Boolean, String> mine = AsyncAction.of("mine", (wait, context) -> {
            context.bindToSession();
            return wait ? context.await(gate) : "secret";
        });
        AsyncAction<None, String> later = AsyncAction.<String>of("later", context -> context.await(mine.with(false)))
                .before((none, context) -> {
                    context.await(gate);
                    context.bindToSession();
                    return none;
                });
        AsyncAction<None, String> switchUser = AsyncAction.of("switch", context -> {
            context.bindToSession();
            context.dispatch(Session.begin("bob"));
            return context.await(CHILD.with(1)) + " done";
        });
        try (TestStore test = TestStore.of()) {
            test.dispatch(Action.batch(Session.begin("ann"), mine.with(false)));
            List<CompletableFuture<String>> ofAnn = List.of(test.run(mine.with(true)), test.run(later.with(NONE)));
            assertThat(test.run(switchUser.with(NONE))).isCompletedWithValue("2 done");
            gate.complete("secret");
            assertThat(test.get(mine.state())).isEqualTo(AsyncState.idle());
            assertThat(ofAnn).allMatch(Future::isCancelled);
            assertThat(test.get(Session.user())).contains("bob");
        }
    }

    @Test
    void aWorkerSleepsOnTheStoresClockUntilItIsCancelled() {
        AtomicInteger rounds = new AtomicInteger();
        AsyncAction<None, None> hourly = AsyncAction.of("hourly", context -> {
            while (rounds.get() < 100) {
                context.sleep(ofHours(1));
                rounds.incrementAndGet();
            }
            return NONE;
        });
        try (TestStore test = TestStore.of()) {
            test.dispatch(hourly.with(NONE));
            test.advance(ofHours(3).minusMillis(1));
            assertThat(rounds).hasValue(2);
            test.dispatch(hourly.cancel());
            test.advance(ofHours(3));
            assertThat(rounds).hasValue(2);
        }
    }

    static final AsyncAction<Integer, Integer> RELAY = AsyncAction.of("relay", (page, context) -> {
        context.await(CHILD.with(page));
        if (page < 100) {
            context.run(CompositionTest.RELAY.with(page + 1));
        }
        return page;
    });

    @Test
    void aChainOfRunsThatHandOverIsNotDeep() {
        try (TestStore test = TestStore.of()) {
            test.dispatch(RELAY.with(1));
            assertThat(test.get(RELAY.data())).contains(100);
        }
    }

    @Test
    void closingEndsTheSleepOfAShieldedWorker() {
        CompletableFuture<Throwable> woken = new CompletableFuture<>();
        AsyncAction<None, None> nap = AsyncAction.of("nap", context -> {
            context.shield();

            woken.complete(catchThrowable(() -> context.sleep(ofHours(1))));
            return NONE;
        });
        try (TestStore test = TestStore.of()) {
            test.dispatch(nap.with(NONE));
            assertThat(woken).isNotDone();
        }
        assertThat(woken.join()).isInstanceOf(CancellationException.class);
    }
}
