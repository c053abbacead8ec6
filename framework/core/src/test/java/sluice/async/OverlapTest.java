package sluice.async;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import sluice.store.Action;
import sluice.testing.ManualWorker;
import sluice.testing.TestStore;

class OverlapTest {
    static final AsyncAction<String, String> BASE = AsyncAction.of("work", (text, context) -> text);

    final TestStore test = TestStore.of();

    @AfterEach
    void close() {
        test.close();
    }

    private static List<String> open(ManualWorker<String, String> worker) {
        return worker.calls().stream()
                .filter(call -> call.isOpen())
                .map(call -> call.argument())
                .toList();
    }

    private ManualWorker<String, String> start(AsyncAction<String, String> action, String... arguments) {
        ManualWorker<String, String> worker = test.hold(action);
        Stream.of(arguments).map(action::with).forEach(test::dispatch);
        return worker;
    }

    @Test
    void byDefaultRunsOverlap() {
        assertThat(open(start(BASE, "a", "b"))).containsExactly("a", "b");
    }

    @Test
    void latestCancelsOlderRunsOfTheSameKeyWithoutAGapInPending() {
        AsyncAction<String, String> action =
                BASE.keyedBy(text -> text.charAt(0)).latest();
        List<Boolean> pending = test.values(action.isPending('a'));
        assertThat(open(start(action, "a1", "b1", "a2"))).containsExactly("b1", "a2");
        assertThat(pending).containsExactly(false, true);
    }

    @Test
    void overlapMaySpanKeys() {
        assertThat(open(start(BASE.keyedBy(text -> text).overlapAcrossKeys().latest(), "a", "b")))
                .containsExactly("b");
    }

    @Test
    void anIgnoredDispatchSharesTheOutcomeAndCannotCancelIt() {
        AsyncAction<String, String> action = BASE.ignoreWhileRunning();
        ManualWorker<String, String> worker = start(action, "a");
        test.run(action.with("b")).cancel(true);
        CompletableFuture<String> joined = test.run(action.with("c"));
        worker.next().succeed("A");
        assertThat(joined).isCompletedWithValue("A");
        assertThat(worker.calls()).hasSize(1);
    }

    @Test
    void inOrderRunsWaitForThoseAheadHoweverTheyEnd() {
        AsyncAction<String, String> action = BASE.inOrder();
        test.values(action.error());
        ManualWorker<String, String> worker = start(action, "a");
        CompletableFuture<String> second = test.run(action.with("b"));
        test.dispatch(Action.batch(action.with("c"), action.with("d")));
        second.cancel(true);
        assertThat(open(worker)).containsExactly("a");
        worker.next().fail(new IOException());
        assertThat(open(worker)).containsExactly("c");
        test.dispatch(action.cancel());
        assertThat(worker.calls()).hasSize(2);
        assertThat(test.get(action.isPending())).isFalse();
    }

    @Test
    void debounceRunsTheLastOfABurstAndLeavesAStartedRunAlone() {
        AsyncAction<String, String> action = BASE.debounce(ofMillis(300));
        ManualWorker<String, String> worker = start(action, "a");
        test.advance(ofMillis(299));
        test.dispatch(action.with("ab"));
        test.advance(ofMillis(299));
        assertThat(worker.calls()).isEmpty();
        test.advance(ofMillis(1));
        test.dispatch(action.with("abc"));
        test.advance(ofMillis(300));
        assertThat(open(worker)).containsExactly("ab", "abc");
    }

    @Test
    void aTimeoutRejectsAndAbortsTheWorker() {
        AsyncAction<String, String> action = BASE.timeout(ofSeconds(5)).retry(Retry.times(9));
        test.values(action.error());
        ManualWorker<String, String> worker = start(action, "a");
        test.advance(ofSeconds(60));
        assertThat(test.get(action.error())).containsInstanceOf(TimeoutException.class);
        assertThat(worker.calls()).singleElement().matches(call -> call.isCancelled());
    }

    @Test
    void aFalseConditionStartsNothing() {
        AsyncAction<String, String> action = BASE.onlyIf((text, state) -> !text.isEmpty());
        assertThat(test.run(action.with(""))).isCancelled();
        assertThat(test.actions(action.events())).isEmpty();
        assertThat(test.run(action.with("a"))).isCompletedWithValue("a");
    }

    @Test
    void durableRefusesSettingsThatDropRunsAndNeedsAJournal() {
        assertThatThrownBy(() -> BASE.latest().durable()).hasMessageContaining("cannot have latest");
        assertThatThrownBy(() -> test.run(BASE.durable().with("a"))).hasMessageContaining("Add a Persistence");
    }

    @Test
    void aSharedRunIsCancelledOnlyWithAllItsHandles() {
        AsyncAction<String, String> action = BASE.ignoreWhileRunning();
        ManualWorker<String, String> worker = test.hold(action);
        List<CompletableFuture<String>> handles = List.of(test.run(action.with("a")), test.run(action.with("b")));
        handles.get(0).cancel(true);
        assertThat(open(worker)).containsExactly("a");
        handles.get(1).cancel(true);
        assertThat(open(worker)).isEmpty();
    }
}
