package sluice.testing;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.async.Retry;

class TestStoreTest {
    private static List<String> scenario() {
        AsyncAction<Integer, Integer> flaky = AsyncAction.<Integer, Integer>of(
                        "flaky", (n, context) -> n / (context.attempt() / 4))
                .retry(Retry.times(5));
        AsyncAction<None, List<Integer>> all = AsyncAction.of(
                "all",
                context -> context.awaitAll(
                        IntStream.range(0, 20).mapToObj(flaky::with).toList()));
        try (TestStore test = TestStore.of()) {
            CompletableFuture<List<Integer>> run = test.run(all.with(NONE));
            test.advance(ofMinutes(1));
            assertThat(run).isCompleted();
            return test.actions().stream().map(Object::toString).toList();
        }
    }

    @Test
    void concurrentWorkWithJitterRunsInTheSameOrderEveryTime() {
        assertThat(scenario()).isEqualTo(scenario()).hasSizeGreaterThan(100);
    }

    @Test
    void aWorkerCanBeReplaced() {
        AsyncAction<None, String> load = AsyncAction.of("load", context -> "real");
        try (TestStore test = TestStore.of(load.worker().replacedBy((none, context) -> "fake"))) {
            assertThat(test.run(load.with(NONE))).isCompletedWithValue("fake");
            assertThatThrownBy(test.hold(load)::next).hasMessage("No call of 'load' is open; there were 0");
            assertThatThrownBy(CompletableFuture.runAsync(test::settle, task -> new Thread(task).start())::join)
                    .hasMessageContaining("on the thread that made it");
        }
    }
}
