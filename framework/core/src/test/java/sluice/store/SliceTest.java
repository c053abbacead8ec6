package sluice.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sluice.testing.TestStore;

class SliceTest {
    sealed interface Account extends Action {}

    record SignedOut() implements Account {}

    record Deleted() implements Account {}

    static final Slice<Integer> COUNT = Slice.of("count", 0);
    static final ActionCreator<Integer> ADD = COUNT.action("add", (count, by) -> count + by);
    static final SimpleAction INCREMENT = COUNT.action("increment", count -> count + 1);
    static final Slice<String> LOG = Slice.of("log", "")
            .on(Account.class, (log, event) -> log + "a")
            .on(SignedOut.class, (log, event) -> log + "s")
            .on(ADD, (log, by) -> log + by)
            .on(INCREMENT, (log, action) -> log + "i");

    @Test
    void actionsAreTypedBySliceAndName() {
        assertThat(ADD.with(1).actionType()).isEqualTo("count/add");
        assertThat(INCREMENT.actionType()).isEqualTo("count/increment");
        assertThat(new SignedOut().actionType()).isEqualTo("SignedOut");
    }

    @Test
    void handlersOfSupertypesAndOfOtherSlicesRunInDeclaredOrder() {
        try (TestStore test = TestStore.of(COUNT, LOG)) {
            test.dispatch(Action.batch(new SignedOut(), new Deleted(), ADD.with(7), INCREMENT));
            assertThat(test.get(LOG)).isEqualTo("asa7i");
            assertThat(test.get(COUNT)).isEqualTo(8);
        }
    }

    @Test
    void oneSliceOrAllCanBeResetAndASliceMayOptOut() {
        Slice<Integer> kept = Slice.of("kept", 0).on(Reset.class, (value, reset) -> value);
        try (TestStore test = TestStore.of(COUNT, LOG, kept)) {
            test.dispatch(Action.batch(ADD.with(2), kept.set(5), COUNT.reset()));
            assertThat(test.store().state()).hasToString("{count=0, log=2, kept=5}");
            test.dispatch(new Reset());
            assertThat(test.store().state()).hasToString("{count=0, log=, kept=5}");
        }
    }

    @Test
    void slicesAddedToARunningStoreWorkAtOnce() {
        try (Store store = Store.builder().build()) {
            List<Slice<Integer>> slices =
                    IntStream.range(0, 100).mapToObj(i -> Slice.of("s" + i, i)).toList();
            slices.forEach(store::add);
            assertThat(store.get(slices.get(99))).isEqualTo(99);
            CompletableFuture<Integer> seen = new CompletableFuture<>();
            store.subscribe(slices.get(70), (before, after) -> seen.complete(after));
            store.dispatch(slices.get(70).set(-1));
            assertThat(seen.join()).isEqualTo(-1);
            assertThat(store.get(slices.get(71))).isEqualTo(71);
        }
    }

    @Test
    void oneDefinitionServesManyStores() {
        Selector<Integer> doubled = COUNT.map(count -> count * 2);
        try (TestStore first = TestStore.of(COUNT);
                TestStore second = TestStore.of(LOG, COUNT)) {
            first.dispatch(ADD.with(1));
            second.dispatch(ADD.with(5));
            assertThat(first.get(doubled)).isEqualTo(2);
            assertThat(second.get(doubled)).isEqualTo(10);
        }
    }

    @Test
    void twoSlicesOfOneNameAreRefused() {
        assertThatThrownBy(
                        () -> Store.builder().add(COUNT, Slice.of("count", "")).build())
                .hasMessageContaining("Two different slices are named 'count'");
    }

    @Test
    void aSliceThatWasNeverAddedIsNamedToTheCaller() {
        try (Store store = Store.builder()
                .add(COUNT.on(Deleted.class, (count, event) -> 0))
                .build()) {
            assertThatThrownBy(() -> store.get(LOG)).hasMessageContaining("'log' was never added");
            assertThatThrownBy(() -> store.subscribe(LOG.map(String::length), length -> {}))
                    .hasMessageContaining("'log' was never added");
            assertThatThrownBy(() -> store.dispatch(ADD.with(1))).hasMessageContaining("on(...) returns a new slice");
        }
    }

    @Test
    void aFailingReducerLeavesEverySliceAsItWas() {
        Slice<Integer> broken = Slice.of("broken", 0).on(ADD, (value, by) -> by == 1 ? null : (Integer) (by / value));
        try (TestStore test = TestStore.of(COUNT, broken)) {
            assertThatThrownBy(() -> test.dispatch(ADD.with(1)))
                    .hasMessageContaining("slice 'broken' returned null on 'count/add'");
            assertThatThrownBy(() -> test.dispatch(ADD.with(2)))
                    .hasMessageContaining("slice 'broken' threw on 'count/add'")
                    .hasRootCauseInstanceOf(ArithmeticException.class);
            assertThat(test.get(COUNT)).isZero();
        }
    }

    @Test
    void reducersAndSelectorsMayNotDispatch() {
        try (TestStore test = TestStore.of(COUNT)) {
            UnaryOperator<Integer> impure = count -> {
                test.store().dispatch(INCREMENT);
                return count;
            };
            String message = "A reducer or selector may not dispatch 'count/increment'";
            assertThatThrownBy(() -> test.dispatch(COUNT.action("impure", impure)))
                    .hasMessageContaining(message);
            assertThatThrownBy(() -> test.get(COUNT.map(impure))).hasMessageContaining(message);
            assertThatThrownBy(() -> test.values(COUNT.map(impure))).hasMessageContaining(message);
            assertThat(test.get(COUNT)).isZero();
        }
    }
}
