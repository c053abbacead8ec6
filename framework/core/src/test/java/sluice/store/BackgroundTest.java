package sluice.store;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import sluice.testing.TestStore;

class BackgroundTest {
    static final Slice<Integer> NUMBER = Slice.of("number", 1);
    static final Slice<Boolean> SLOWLY = Slice.of("slowly", false);

    final TestStore test = TestStore.of(NUMBER, SLOWLY);
    final List<Integer> computed = new ArrayList<>();
    final Selector<Integer> inverse = NUMBER.mapInBackground(
            number -> {
                assertThat(test.store().isStoreThread())
                        .isEqualTo(test.store().shown() != test.store().state() && number == 1);
                computed.add(number);
                return 60 / number;
            },
            -1);
    final Selector<String> shown =
            Selector.combine(inverse, inverse.isCatchingUp(), (value, behind) -> value + (behind ? "..." : ""));

    @AfterEach
    void close() {
        test.close();
    }

    @Test
    void itKeepsItsLastResultWhileItCatchesUpAndNeedsNoAction() {
        List<String> values = test.values(shown);
        test.dispatch(NUMBER.set(2));
        assertThat(values).containsExactly("-1...", "60", "60...", "30");
        assertThat(test.get(inverse.<Integer>map(value -> value + 1))).isEqualTo(31);
        assertThat(test.actions()).containsExactly(NUMBER.set(2));
    }

    @Test
    void workThatHasNotBegunIsDroppedAndAnInputThatReturnsNeedsNone() {
        List<String> values = test.values(shown);
        List.of(2, 3, 1, 4).forEach(number -> test.store().dispatch(NUMBER.set(number)));
        test.settle();
        assertThat(computed).containsExactly(1, 4);
        assertThat(values).containsExactly("-1...", "60", "60...", "60", "60...", "15");
    }

    @Test
    void nothingIsComputedUnlessItIsObserved() {
        assertThat(test.get(shown)).isEqualTo("-1...");
        test.store().subscribe(inverse, value -> {}).close();
        test.settle();
        assertThat(computed).isEmpty();
    }

    @Test
    void aFailureIsReportedOnceAndTheNextInputIsTried() {
        List<String> values = test.values(shown);
        assertThatThrownBy(() -> test.dispatch(NUMBER.set(0)))
                .hasMessageContainingAll("'number'", "in the background")
                .hasRootCauseInstanceOf(ArithmeticException.class);
        test.dispatch(SLOWLY.set(true));
        test.dispatch(NUMBER.set(5));
        assertThat(computed).containsExactly(1, 0, 5);
        assertThat(values).containsExactly("-1...", "60", "60...", "60", "60...", "12");
    }

    @Test
    void noResultOutlastsAResetEvenWhileNobodyLooks() {
        test.dispatch(NUMBER.set(2));
        Subscription watch = test.store().subscribe(inverse, value -> {});
        test.settle();
        watch.close();
        test.dispatch(new Reset());
        List<String> values = test.values(shown);
        test.store().dispatch(NUMBER.set(3));
        test.dispatch(new Reset());
        assertThat(values).containsExactly("-1...", "60", "60...", "-1...", "60");
    }

    @Test
    void viewsOfThePastShowThePastWhileThePresentCatchesUpByItself() {
        List<String> values = test.values(shown);
        State past = test.store().state();
        test.dispatch(NUMBER.set(2));
        test.store().show(past);
        test.dispatch(NUMBER.set(3));
        assertThat(values).endsWith("30", "60");
        assertThat(test.get(shown)).isEqualTo("20");
        test.store().show(null);
        test.settle();
        assertThat(values).endsWith("30", "60", "20");
    }

    @Test
    void aReadBetweenTwoActionsLeavesNoTraceAndTheLastResultOutlastsTheStore() {
        List<String> values = test.values(shown);
        test.store().execute(() -> {
            test.store().dispatch(NUMBER.set(2));
            assertThat(test.store().get(shown)).isEqualTo("60...");
            test.store().dispatch(NUMBER.set(1));
        });
        assertThat(test.get(shown)).isEqualTo("60");
        test.close();
        assertThat(test.store().get(shown)).isEqualTo("60");
        assertThat(values).containsExactly("-1...", "60");
    }

    @Test
    void workOnAnotherBackgroundSelectorWaitsForThatOnesResult() {
        List<Integer> inputs = new ArrayList<>();
        List<Integer> values = test.values(Selector.combine(NUMBER, inverse, (a, b) -> a * b)
                .mapInBackground(
                        product -> {
                            inputs.add(product);
                            return product;
                        },
                        0));
        test.dispatch(NUMBER.set(2));
        assertThat(inputs).containsExactly(60);
        assertThat(values).containsExactly(0, 60);
    }

    @Test
    void manySelectorsLeaveThreadsForChores() throws Exception {
        CountDownLatch begun = new CountDownLatch(8);
        Selector<List<Integer>> many = Selector.all(IntStream.range(0, 100)
                .mapToObj(unused -> NUMBER.mapInBackground(
                        number -> {
                            begun.countDown();
                            while (!Thread.currentThread().isInterrupted()) {
                                LockSupport.park();
                            }
                            return number;
                        },
                        0))
                .toList());
        try (Store store = Store.builder().add(NUMBER).build()) {
            store.subscribe(many, values -> {});
            assertThat(begun.await(30, SECONDS)).isTrue();
            CountDownLatch chore = new CountDownLatch(1);
            store.execute(() -> store.workers().execute(Workers.CHORES, chore::countDown));
            assertThat(chore.await(30, SECONDS)).isTrue();
        }
    }

    @Test
    void catchingUpIsSeenThroughOtherSelectors() {
        List<Boolean> behind = test.values(SLOWLY.flatMap(slowly -> slowly ? inverse : NUMBER)
                .map(String::valueOf)
                .isCatchingUp());
        test.dispatch(SLOWLY.set(true));
        assertThat(behind).containsExactly(false, true, false);
        assertThat(test.get(NUMBER.isCatchingUp())).isFalse();
    }

    @Test
    void aNewerInputInterruptsTheOlderWorkAndSoDoesClosing() throws Exception {
        BlockingQueue<String> log = new LinkedBlockingQueue<>();
        Selector<Integer> slow = NUMBER.mapInBackground(
                number -> {
                    try {
                        if (number != 2) {
                            log.add("begun");
                            new CountDownLatch(1).await();
                        }
                    } catch (InterruptedException expected) {
                        log.add("interrupted");
                    }
                    return number;
                },
                0);
        BlockingQueue<Integer> values = new LinkedBlockingQueue<>();
        try (Store store = Store.builder().add(NUMBER).build()) {
            store.subscribe(slow, value -> values.add(value));
            assertThat(log.poll(30, SECONDS)).isEqualTo("begun");
            store.dispatch(NUMBER.set(2));
            assertThat(log.poll(30, SECONDS)).isEqualTo("interrupted");
            assertThat(List.of(values.take(), values.take())).containsExactly(0, 2);
            store.dispatch(NUMBER.set(3));
            assertThat(log.poll(30, SECONDS)).isEqualTo("begun");
        }
        assertThat(log.poll(30, SECONDS)).isEqualTo("interrupted");
        assertThat(values).isEmpty();
    }

    @Test
    void workThatIgnoresInterruptsTakesFourThreadsAtMost() throws Exception {
        BlockingQueue<Integer> begun = new LinkedBlockingQueue<>();
        Semaphore mayEnd = new Semaphore(0);
        Selector<Integer> stubborn = NUMBER.mapInBackground(
                number -> {
                    begun.add(number);
                    mayEnd.acquireUninterruptibly();
                    return number;
                },
                0);
        BlockingQueue<Integer> values = new LinkedBlockingQueue<>();
        try (Store store = Store.builder().add(NUMBER).build()) {
            store.subscribe(stubborn, (before, after) -> values.add(after));
            for (int number = 1; number <= 4; number++) {
                assertThat(begun.poll(30, SECONDS)).isEqualTo(number);
                store.dispatch(NUMBER.set(number + 1));
            }
            store.dispatch(NUMBER.set(9));
            store.execute(() -> mayEnd.release(5));
            assertThat(values.poll(30, SECONDS)).isEqualTo(9);
            assertThat(begun).containsExactly(9);
        }
    }
}
