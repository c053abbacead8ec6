package sluice.query;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncAction;
import sluice.async.Invalidate;
import sluice.async.None;
import sluice.store.Action;
import sluice.store.ActionType;
import sluice.store.Effect;
import sluice.store.Reset;
import sluice.testing.ManualWorker;
import sluice.testing.TestStore;

class OptimisticTest {
    static final Query<None, String> TEXT = Query.of("text", (none, context) -> "");
    static final AsyncAction<String, String> APPEND = AsyncAction.<String, String>of(
                    "append", (letter, context) -> letter)
            .optimistic(letter -> TEXT.patch(NONE, text -> text.contains(letter) ? text : text + letter));

    final TestStore test = TestStore.of(
            TEXT.restore(List.of(new Query.Saved<>(NONE, "-", Instant.EPOCH))),
            Effect.on(AsyncAction.anyRejected(), (failed, store) -> {}));
    final ManualWorker<None, String> reads = test.hold(TEXT.loader());
    final List<String> shown = test.values(TEXT.data(NONE).map(data -> data.orElse("none")));

    @AfterEach
    void close() {
        test.close();
    }

    @ParameterizedTest
    @CsvSource({
        "0,true,true,-ab",
        "1,true,true,-ab",
        "0,false,true,-b",
        "1,false,true,-b",
        "0,true,false,-a",
        "1,true,false,-a",
        "0,false,false,-",
        "1,false,false,-"
    })
    void exactlyTheFailedEditsVanish(int endsFirst, boolean aSucceeds, boolean bSucceeds, String expected) {
        ManualWorker<String, String> writes = test.hold(APPEND);
        test.dispatch(Action.batch(APPEND.with("a"), APPEND.with("b")));
        assertThat(shown).endsWith("-ab");
        for (int index : new int[] {endsFirst, 1 - endsFirst}) {
            if (index == 0 ? aSucceeds : bSucceeds) {
                writes.calls().get(index).succeed("");
            } else {
                writes.calls().get(index).fail(new IllegalStateException());
            }
        }
        assertThat(shown).endsWith(expected).hasSize(2 + (aSucceeds ? 0 : 1) + (bSucceeds ? 0 : 1));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLoadThatBeganBeforeTheEditNeverHidesIt(boolean writeEndsFirst) {
        ManualWorker<String, String> writes = test.hold(APPEND);
        CompletableFuture<String> poll = test.run(TEXT.refetch(NONE));
        ManualWorker<None, String>.Call stale = reads.next();
        test.dispatch(APPEND.with("a"));
        if (writeEndsFirst) {
            writes.next().succeed("");
            stale.succeed("-");
        } else {
            stale.succeed("-");
            writes.next().succeed("");
        }
        assertThat(shown).containsExactly("-", "-a");
        assertThat(poll).isCompletedWithValue("-a");
        assertThat(reads.calls()).hasSize(1);
    }

    @Test
    void aPatchMayShowBeforeAnyDataUntilTheFirstLoadHoldsIt() {
        AsyncAction<String, String> first = AsyncAction.<String, String>of("first", (letter, context) -> letter)
                .optimistic(letter -> TEXT.patch(NONE, "", text -> text + letter));
        test.dispatch(new Reset());
        test.dispatch(first.with("a"));
        test.dispatch(TEXT.fetch(NONE));
        assertThat(test.get(TEXT.saved())).isEmpty();
        reads.next().succeed("-a");
        assertThat(shown).containsExactly("-", "none", "a", "-a");
    }

    @Test
    void theResultReplacesThePatchWithNoReloadAndNoFlicker() {
        AsyncAction<String, String> action =
                APPEND.updates((letter, result) -> TEXT.patch(NONE, text -> text + result));
        ManualWorker<String, String> writes = test.hold(action);
        test.dispatch(action.with("a"));
        assertThat(test.get(TEXT.saved())).extracting(Query.Saved::data).containsExactly("-");
        writes.next().succeed("A");
        assertThat(shown).containsExactly("-", "-a", "-A");
        assertThat(reads.calls()).isEmpty();
    }

    @Test
    void tagsAreInvalidatedHoweverARunEndsUnlessItNeverBegan() {
        AsyncAction<String, String> action = APPEND.inOrder().invalidates(letter -> List.of(letter));
        ManualWorker<String, String> writes = test.hold(action);
        Stream.of("a", "b", "c", "d").map(action::with).forEach(test::dispatch);
        writes.next().succeed("");
        writes.next().fail(new IOException("may have arrived"));
        test.dispatch(action.cancel());
        assertThat(test.actions(ActionType.of(Invalidate.class)))
                .containsExactly(Invalidate.of("a"), Invalidate.of("b"), Invalidate.of("c"));
    }

    @Test
    void confirmingAQueueInOrderOrCancellingItReplaysNothing() {
        AtomicInteger applied = new AtomicInteger();
        AsyncAction<Integer, Integer> write = AsyncAction.<Integer, Integer>of("write", (n, context) -> n)
                .optimistic(n -> TEXT.patch(NONE, text -> applied.incrementAndGet() > 0 ? "-" + n : text))
                .inOrder();
        ManualWorker<Integer, Integer> writes = test.hold(write);
        IntStream.range(0, 200).forEach(n -> test.dispatch(write.with(n)));
        IntStream.range(0, 100).forEach(n -> writes.next().succeed(n));
        assertThat(shown).endsWith("-199");
        test.dispatch(write.cancel());
        assertThat(shown).endsWith("-99");
        assertThat(applied).hasValue(300);
    }
}
