package sluice.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import sluice.testing.TestStore;

class NotificationTest {
    static final Slice<Integer> COUNT = Slice.of("count", 0);
    static final ActionCreator<Integer> ADD = COUNT.action("add", Integer::sum);

    final TestStore test = TestStore.of(COUNT);
    final Store store = test.store();
    final List<String> seen = new ArrayList<>();

    @AfterEach
    void close() {
        test.close();
    }

    @Test
    void onTheStoreThreadTheNextLineReadsTheNewState() {
        store.subscribe(COUNT, (before, after) -> seen.add(before + ">" + after));
        store.dispatch(ADD.with(2));
        assertThat(store.get(COUNT)).isEqualTo(2);
        assertThat(seen).containsExactly("0>2");
    }

    @Test
    void aDispatchFromAListenerWaitsSoAllSeeOneOrder() {
        store.subscribe(COUNT, (before, after) -> {
            if (after < 3) {
                store.dispatch(ADD.with(1));
            }
            seen.add("a" + before + after + store.get(COUNT));
        });
        store.subscribe(COUNT, (before, after) -> seen.add("b" + before + after));
        store.dispatch(ADD.with(1));
        assertThat(seen).containsExactly("a011", "b01", "a122", "b12", "a233", "b23");
    }

    @Test
    void aBatchNotifiesValuesOnceAndEventsEach() {
        store.on(ADD, by -> seen.add("add " + by));
        store.subscribe(COUNT, (before, after) -> seen.add("value " + after));
        store.dispatch(Action.batch(ADD.with(1), ADD.with(1), ADD.with(3)));
        assertThat(seen).containsExactly("value 5", "add 1", "add 1", "add 3");
    }

    @Test
    void aThrowingListenerStopsNoOther() {
        store.subscribe(COUNT, (before, after) -> {
            throw new AssertionError("boom");
        });
        List<Integer> values = test.values(COUNT);
        assertThatThrownBy(() -> test.dispatch(ADD.with(1)))
                .hasMessageContaining("A listener of slice 'count' threw after 'count/add'")
                .hasRootCauseMessage("boom");
        assertThat(values).containsExactly(0, 1);
    }

    @Test
    void aListenerClosedDuringANotificationIsNotCalled() {
        List<Subscription> later = new ArrayList<>();
        store.subscribe(COUNT, (before, after) -> later.forEach(Subscription::close));
        later.add(store.subscribe(COUNT, (before, after) -> seen.add("closed")));
        store.subscribe(COUNT, (before, after) -> seen.add("open"));
        store.dispatch(ADD.with(1));
        store.dispatch(ADD.with(1));
        assertThat(seen).containsExactly("open", "open");
    }

    @Test
    void listenersThatAnswerEachOtherForEverAreStopped() {
        store.subscribe(COUNT, (before, after) -> store.dispatch(ADD.with(1)));
        assertThatThrownBy(() -> test.dispatch(ADD.with(1)))
                .hasMessageContaining("100000 times in a row, last with 'count/add'");
    }

    @Test
    void oneListenerMayDispatchVeryManyActions() {
        store.subscribe(
                COUNT.map(count -> count > 0),
                (before, after) -> IntStream.range(0, 150_000).forEach(i -> store.dispatch(ADD.with(1))));
        test.dispatch(ADD.with(1));
        assertThat(store.get(COUNT)).isEqualTo(150_001);
    }
}
