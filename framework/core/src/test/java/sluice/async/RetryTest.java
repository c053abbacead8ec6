package sluice.async;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.store.Action;
import sluice.store.Reset;
import sluice.testing.ManualWorker;
import sluice.testing.TestStore;

class RetryTest {
    final TestStore test = TestStore.of();
    final Instant start = test.store().now();
    final List<Long> attempts = new ArrayList<>();

    @AfterEach
    void close() {
        test.close();
    }

    private AsyncAction<None, Integer> failing(Retry retry) {
        AsyncAction<None, Integer> action = AsyncAction.<Integer>of("failing", context -> {
                    attempts.add(Duration.between(start, context.now()).toMillis());
                    throw new IOException("attempt " + context.attempt());
                })
                .retry(retry);
        test.values(action.error());
        test.dispatch(action.with(NONE));
        return action;
    }

    @Test
    void waitsDoubleFromOneSecondUpToAMinute() {
        AsyncAction<None, Integer> action = failing(Retry.times(8).jitter(0));
        assertThat(test.get(action.state()))
                .extracting(AsyncState::status, AsyncState::attempt)
                .containsExactly(AsyncState.Status.RETRYING, 2);
        test.advance(ofHours(1));
        assertThat(attempts).containsExactly(0L, 1000L, 3000L, 7000L, 15_000L, 31_000L, 63_000L, 123_000L, 183_000L);
        assertThat(test.get(action.error()).orElseThrow()).hasMessage("attempt 9");
    }

    @Test
    void jitterSpreadsWaitsWithinItsFraction() {
        AsyncAction<None, Integer> action =
                failing(Retry.times(30).firstWait(ofSeconds(10)).factor(1));
        test.advance(ofHours(1));
        List<Long> waits = test.actions(action.events()).stream()
                .flatMap(event -> event instanceof RunEvent.Retrying<?, ?> retry
                        ? Stream.of(retry.delay().toMillis())
                        : Stream.empty())
                .toList();
        assertThat(waits).hasSize(30).allMatch(wait -> wait >= 8000 && wait <= 10_000);
        assertThat(Set.copyOf(waits)).hasSizeGreaterThan(20);
    }

    @Test
    void aPredicateDecidesWhatIsRetried() {
        failing(Retry.times(5).when(error -> error.getMessage().endsWith("1")));
        test.advance(ofHours(1));
        assertThat(attempts).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"cancel", "reset", "reset all"})
    void stoppingDuringAWaitPreventsTheNextAttempt(String how) {
        AsyncAction<None, Integer> action = failing(Retry.times(5));
        test.dispatch(how.equals("cancel") ? action.cancel() : how.equals("reset") ? action.reset() : new Reset());
        test.advance(ofHours(1));
        assertThat(attempts).hasSize(1);
        assertThat(test.get(action.status()))
                .isEqualTo(how.equals("cancel") ? AsyncState.Status.CANCELLED : AsyncState.Status.IDLE);
        assertThat(test.get(action.error())).isEmpty();
    }

    @Test
    void aJobIsRepeatedEveryThreeSecondsUntilItIsDone() {
        AsyncAction<None, Long> job = AsyncAction.<Long>of(
                        "job", context -> Duration.between(start, context.now()).toSeconds())
                .repeatUntil(seconds -> seconds >= 7);
        CompletableFuture<Long> run = test.run(job.with(NONE));
        test.advance(ofMinutes(1));
        assertThat(run).isCompletedWithValue(9L);
    }

    @Test
    void aPollCountsFromCompletionSurvivesFailureAndStops() {
        AsyncAction<None, Integer> action = AsyncAction.of("poll", context -> 0);
        ManualWorker<None, Integer> worker = test.hold(action);
        test.values(action.error());
        Poll poll = Poll.of(action.with(NONE), ofSeconds(1));
        test.dispatch(Action.batch(poll.start(), poll.start()));
        test.advance(ofSeconds(3));
        worker.next().fail(new IOException());
        test.advance(ofMillis(999));
        assertThat(worker.calls()).hasSize(1);
        test.advance(ofMillis(1));
        test.dispatch(poll.stop());
        test.advance(ofMinutes(1));
        assertThat(worker.calls()).hasSize(2).last().matches(call -> call.isCancelled());
    }
}
