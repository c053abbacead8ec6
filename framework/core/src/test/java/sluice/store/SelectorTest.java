package sluice.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import sluice.testing.TestStore;

class SelectorTest {
    static final Slice<Integer> A = Slice.of("a", 0);
    static final Slice<Integer> B = Slice.of("b", 0);

    final TestStore test = TestStore.of(A, B);
    final AtomicInteger runs = new AtomicInteger();

    @AfterEach
    void close() {
        test.close();
    }

    private <T> T counted(T value) {
        runs.incrementAndGet();
        return value;
    }

    @Test
    void aSelectorRunsOnlyWhenAnInputChangedHoweverItIsRead() {
        Selector<String> parity = A.map(a -> a % 2).map(bit -> counted("bit " + bit));
        test.get(parity);
        test.dispatch(B.set(1));
        test.get(parity);
        List<String> values = test.values(parity);
        test.dispatch(A.set(2));
        assertThat(runs).hasValue(1);
        test.dispatch(A.set(3));
        assertThat(test.get(parity)).isEqualTo("bit 1");
        assertThat(runs).hasValue(2);
        assertThat(values).containsExactly("bit 0", "bit 1");
    }

    @Test
    void anUnevenDiamondNeverMixesTwoStates() {
        Selector<Integer> deep = A.map(a -> a + 1).map(a -> a + 1).map(a -> a - 2);
        List<String> values =
                test.values(Selector.combine(A, deep, B, A, (a, d, b, again) -> counted(a + "" + d + b + again)));
        test.dispatch(A.set(1));
        test.dispatch(Action.batch(A.set(2), B.set(3)));
        assertThat(values).containsExactly("0000", "1101", "2232");
        assertThat(runs).hasValue(3);
    }

    @Test
    void equalResultsAndChangesThatCancelOutNotifyNobody() {
        List<List<Integer>> values = test.values(Selector.combine(A, B, A, (a, b, c) -> List.of(a + b)));
        test.dispatch(Action.batch(A.set(1000), B.set(-1000)));
        List<Integer> slice = test.values(A);
        test.dispatch(Action.batch(A.set(5), A.set(1000)));
        assertThat(values).hasSize(1);
        assertThat(slice).hasSize(1);
    }

    @Test
    void aClosedSubscriptionCostsNothing() {
        Subscription subscription = test.store().subscribe(A.map(this::counted), value -> {});
        subscription.close();
        subscription.close();
        test.dispatch(A.set(1));
        assertThat(runs).hasValue(1);
    }

    @Test
    void aThrowingSelectorStopsNoOtherAndRecovers() {
        Selector<Integer> fragile = A.map(a -> 10 / (1 - a));
        List<Integer> combined = test.values(Selector.combine(fragile, B, Integer::sum));
        List<Integer> healthy = test.values(A);
        assertThatThrownBy(() -> test.dispatch(Action.batch(B.set(5), A.set(1))))
                .hasMessageContaining("a selector of 'a' threw after 'a/set'");
        assertThat(combined).containsExactly(10);
        test.dispatch(A.set(0));
        assertThat(combined).containsExactly(10, 15);
        assertThat(healthy).containsExactly(0, 1, 0);
    }

    @Test
    void workTiedToASelectorLastsFromTheFirstSubscriberToTheLast() {
        Selector<Integer> active = A.whileObserved(store -> {
            store.dispatch(B.set(store.get(B) + 1));
            return () -> store.dispatch(B.set(-1));
        });
        test.get(active);
        assertThat(test.get(B)).isZero();
        Subscription first = test.store().subscribe(active, value -> {});
        Subscription second = test.store().subscribe(active.map(a -> a), value -> {});
        first.close();
        assertThat(test.get(B)).isEqualTo(1);
        second.close();
        assertThat(test.get(B)).isEqualTo(-1);
    }

    @Test
    void anOldStateStillGivesItsOwnResults() {
        Selector<Integer> doubled = A.map(a -> a * 2);
        test.dispatch(A.set(1));
        State old = test.store().state();
        test.dispatch(A.set(2));
        assertThat(List.of(test.get(doubled), old.get(doubled), test.get(doubled)))
                .containsExactly(4, 2, 4);
    }

    @Test
    void flatMapObservesTheChosenSelectorAlone() {
        List<String> log = new ArrayList<>();
        List<Integer> values =
                test.values(A.flatMap(a -> B.map(b -> counted(a * 10 + b)).whileObserved(store -> {
                    log.add("start " + a);
                    return () -> log.add("stop " + a);
                })));
        test.dispatch(A.set(1));
        runs.set(0);
        test.dispatch(B.set(2));
        assertThat(runs).hasValue(1);
        assertThat(values).containsExactly(0, 10, 12);
        assertThat(log).containsExactly("start 0", "start 1", "stop 0");
    }
}
