package sluice.async;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static sluice.async.None.NONE;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncState.Status;
import sluice.query.Query;
import sluice.store.Action;
import sluice.store.Command;
import sluice.store.Logs;
import sluice.store.Slice;
import sluice.store.Subscription;
import sluice.testing.ManualWorker;
import sluice.testing.TestStore;

class LifecycleTest {
    static final AsyncAction<String, String> LOAD =
            AsyncAction.of("load", (text, context) -> text.toUpperCase(Locale.ROOT));

    final TestStore test = TestStore.of();

    @AfterEach
    void close() {
        test.close();
    }

    @Test
    void beforeAnyRunEverySelectorIsIdle() {
        assertThat(test.get(LOAD.state())).isEqualTo(AsyncState.idle());
        assertThat(test.get(LOAD.isPending())).isFalse();
        assertThat(test.get(LOAD.data())).isEmpty();
        assertThat(test.get(LOAD.error())).isEmpty();
    }

    @Test
    void aRunIsPendingThenFulfilledAndTheStateHasTheResultFirst() {
        Slice<Integer> loads = Slice.of("loads", 0).on(LOAD.fulfilled(), (count, done) -> count + 1);
        test.store().add(loads);
        List<Object> seen = new ArrayList<>();
        test.store()
                .on(
                        LOAD.fulfilled(),
                        done -> seen.add(
                                done.argument() + test.store().get(LOAD.data()).orElseThrow()));
        test.store().run(LOAD.with("a")).thenAccept(seen::add);
        assertThat(test.get(loads)).isEqualTo(1);
        assertThat(seen).containsExactly("aA", "A");
        assertThat(test.actions(LOAD.events()))
                .extracting(Action::actionType, RunEvent::runId)
                .containsExactly(tuple("load/pending", 1L), tuple("load/fulfilled", 1L));
        assertThat(test.get(LOAD.state()).updatedAt()).contains(test.store().now());
    }

    @Test
    void dataStaysWhileReloadingAndAfterAFailure() {
        test.dispatch(LOAD.with("a"));
        ManualWorker<String, String> worker = test.hold(LOAD);
        List<Optional<Throwable>> errors = test.values(LOAD.error());
        test.dispatch(LOAD.with("b"));
        assertThat(test.get(LOAD.state()).isRefreshing()).isTrue();
        IOException failure = new IOException("down");
        worker.next().fail(failure);
        assertThat(test.get(LOAD.status())).isEqualTo(Status.REJECTED);
        assertThat(test.get(LOAD.data())).contains("A");
        test.dispatch(Action.batch(LOAD.setData("local"), LOAD.with("c")));
        assertThat(test.get(LOAD.data())).contains("local");
        assertThat(errors).containsExactly(Optional.empty(), Optional.of(failure), Optional.empty());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSlowOlderRunNeverOverwritesANewerOne(boolean fails) {
        ManualWorker<String, String> worker = test.hold(LOAD);
        test.values(LOAD.error());
        test.dispatch(Action.batch(LOAD.with("slow"), LOAD.with("fast")));
        worker.calls().get(1).succeed("FAST");
        assertThat(test.get(LOAD.isPending())).isTrue();
        if (fails) {
            worker.next().fail(new IOException());
        } else {
            worker.next().succeed("SLOW");
        }
        assertThat(test.get(LOAD.state()))
                .extracting(AsyncState::status, AsyncState::data, AsyncState::error)
                .containsExactly(Status.FULFILLED, Optional.of("FAST"), Optional.empty());
    }

    @Test
    void cancellingInterruptsTheWorkerAndDropsWhatItDispatchesAfterwards() {
        Slice<Integer> late = Slice.of("late", 0);
        List<String> seen = new ArrayList<>();
        AsyncAction<None, Object> stuck = AsyncAction.of("stuck", context -> {
            context.onCancel(() -> seen.add("aborted"));
            try {
                return context.await(new CompletableFuture<>());
            } catch (InterruptedException expected) {
                seen.add("interrupted " + context.isCancelled());
                context.dispatch(late.set(1));
                return "too late";
            }
        });
        test.store().add(late);
        test.run(stuck.with(NONE)).cancel(true);
        assertThat(test.get(late)).isZero();
        assertThat(seen).containsExactly("aborted", "interrupted true");
        assertThat(test.actions(stuck.events()))
                .extracting(Action::actionType)
                .containsExactly("stuck/pending", "stuck/cancelled");
        assertThat(test.get(stuck.status())).isEqualTo(Status.CANCELLED);
    }

    @Test
    void aNewerRunVoidsTheResetTimer() {
        AsyncAction<String, String> save = LOAD.keyedBy(text -> text).resetAfter(ofSeconds(2));
        test.dispatch(save.with("a"));
        test.advance(ofMillis(1500));
        test.dispatch(save.with("b"));
        test.advance(ofMillis(1999));
        assertThat(test.get(save.status())).isEqualTo(Status.FULFILLED);
        assertThat(test.get(save.state("a")).status()).isEqualTo(Status.IDLE);
        test.advance(ofMillis(1));
        assertThat(test.get(save.state())).isEqualTo(AsyncState.idle());
    }

    @Test
    void eachKeyHasItsOwnStatusAndFinishedKeysDoNotPileUp() {
        AsyncAction<Integer, Integer> row = AsyncAction.<Integer, Integer>of(
                        "row", (id, context) -> id == 0 ? context.await(new CompletableFuture<Integer>()) : id)
                .keyedBy(id -> id);
        List<Boolean> first = test.values(row.isPending(0));
        IntStream.range(0, 300).forEach(id -> test.dispatch(row.with(id)));
        assertThat(first).containsExactly(false, true);
        assertThat(test.get(row.state(43)).status()).isEqualTo(Status.IDLE);
        assertThat(test.get(row.state(44)).data()).contains(44);
        test.dispatch(row.cancel(0));
        assertThat(first).endsWith(false);
        assertThatThrownBy(() -> LOAD.state("a")).hasMessageContaining("keyedBy");
    }

    @Test
    void progressIsCoalescedAndEndsAtOne() {
        CompletableFuture<String> gate = new CompletableFuture<>();
        AsyncAction<None, String> copy = AsyncAction.of("copy", context -> {
            IntStream.rangeClosed(0, 500).forEach(i -> context.progress(i / 1000.0));
            return context.await(gate);
        });
        List<Double> progress = test.values(copy.progress());
        test.dispatch(copy.with(NONE));
        gate.complete("done");
        test.settle();
        assertThat(progress).containsExactly(0.0, -1.0, 0.5, 1.0);
        assertThat(test.actions(copy.events())).hasSize(3);
    }

    @Test
    void stepsSeeEarlierResultsAndOnlyTheWorkerIsRetried() {
        List<String> calls = new ArrayList<>();
        Worker<String, Integer> measure = (text, context) -> {
            calls.add("before");
            return text.length();
        };
        Worker<String, Integer> worker = (text, context) -> {
            calls.add("worker");
            return context.resultOf(measure) / (context.attempt() - 1);
        };
        AsyncAction<String, String> action = AsyncAction.of("steps", worker.map(length -> "n=" + length))
                .before(measure)
                .after((text, result, context) -> text + ":" + result + ":" + context.resultOf(measure))
                .retry(Retry.times(1));
        CompletableFuture<String> run = test.run(action.with("abc"));
        test.advance(ofSeconds(1));
        assertThat(run).isCompletedWithValue("abc:n=3:3");
        assertThat(calls).containsExactly("before", "worker", "worker");
    }

    @Test
    void aStagedWorkerIsUnwrappedMappedAndCancelled() {
        List<CompletableFuture<Integer>> stages = List.of(new CompletableFuture<>(), new CompletableFuture<>());
        AsyncAction<Integer, Integer> action = AsyncAction.of(
                        "staged",
                        Worker.<Integer, Integer>staged((index, context) -> stages.get(index))
                                .map(n -> n + 1))
                .mapError(error -> new IllegalStateException("mapped " + error.getMessage()));
        List<String> seen = new ArrayList<>();
        test.store()
                .on(
                        AsyncAction.anyRejected(),
                        failed ->
                                seen.add(failed.action() + " " + failed.error().getMessage()));
        test.dispatch(action.with(0));
        stages.get(0).completeExceptionally(new IOException("cause"));
        test.run(action.with(1)).cancel(true);
        assertThat(seen).containsExactly("staged mapped cause");
        assertThat(stages.get(1)).isCancelled();
    }

    @Test
    void onlyAFailureThatNobodyObservesIsLogged() {
        try (Logs logs = new Logs("sluice.async")) {
            test.values(LOAD.isPending());
            test.dispatch(LOAD.with(null));
            test.run(LOAD.with(null));
            assertThat(logs.messages()).hasSize(2).allMatch(message -> message.contains("'load' failed"));
            test.store().run(LOAD.with(null)).exceptionally(error -> "seen");
            test.settle();
            for (Supplier<Subscription> observer : List.<Supplier<Subscription>>of(
                    () -> test.store().subscribe(LOAD.error(), error -> {}),
                    () -> test.store().on(LOAD.rejected(), failed -> {}))) {
                Subscription observing = observer.get();
                test.dispatch(LOAD.with(null));
                observing.close();
            }
            assertThat(logs.messages()).hasSize(2);
        }
    }

    @Test
    void aThrowingPredicateStillEndsTheRunOnce() {
        AsyncAction<String, String> action = LOAD.repeatUntil(result -> result.charAt(9) == 'x');
        test.values(action.error());
        assertThat(test.run(action.with("a"))).isCompletedExceptionally();
        assertThat(test.actions(action.events()))
                .extracting(Action::actionType)
                .containsExactly("load/pending", "load/rejected");
    }

    @Test
    void aReducerThatThrowsOnAnEventLeavesNoRunOrQueryPending() {
        Query<None, String> query = Query.of("query", (none, context) -> "data");
        test.store().add(Slice.of("broken", 0).on(AsyncAction.anyFulfilled(), (zero, done) -> 1 / zero));
        for (Command<String> command : List.of(LOAD.with("a"), query.fetch(NONE), query.fetch(NONE))) {
            CompletableFuture<String> run = test.store().run(command);
            assertThatThrownBy(test::settle).hasMessageContaining("slice 'broken' threw");
            assertThat(run).isCompleted();
        }
        assertThat(List.of(test.get(LOAD.status()), test.get(query.state(NONE)).status()))
                .containsOnly(Status.FULFILLED);
    }

    @Test
    void aKeyOfTheWrongNumberTypeIsNamed() {
        AsyncAction<String, String> keyed = LOAD.keyedBy(text -> (long) text.length());
        test.dispatch(keyed.with("a"));
        assertThatThrownBy(() -> test.get(keyed.state(1))).hasMessageContaining("of type Long, so the Integer 1");
    }

    @Test
    void theFailureOfAChildThatNobodyAwaitsIsLogged() {
        try (Logs logs = new Logs("sluice.async")) {
            test.dispatch(AsyncAction.of("forgets", context -> context.run(LOAD.with(null)) != null)
                    .with(NONE));
            test.run(AsyncAction.of(
                            "awaits",
                            context ->
                                    context.await(context.run(LOAD.with(null)).exceptionally(error -> "")))
                    .with(NONE));
            assertThat(logs.messages()).hasSize(1);
        }
    }
}
