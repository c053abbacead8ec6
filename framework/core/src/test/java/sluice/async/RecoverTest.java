package sluice.async;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sluice.testing.TestStore;

class RecoverTest {
    static final Worker<Exception, String> THROWING = (failure, context) -> {
        throw failure;
    };

    static Stream<Worker<Exception, String>> workers() {
        return Stream.of(
                THROWING,
                Worker.staged((failure, context) ->
                        CompletableFuture.<String>failedFuture(failure).thenApply(same -> same)),
                Worker.staged((failure, context) -> {
                    throw failure;
                }));
    }

    @ParameterizedTest
    @MethodSource("workers")
    void onlyTheChosenFailuresBecomeResults(Worker<Exception, String> worker) {
        AsyncAction<Exception, String> action = AsyncAction.of(
                "try",
                worker.recover(
                                IOException.class,
                                failure -> failure.getMessage().equals("gone"),
                                failure -> "none")
                        .recover(RuntimeException.class, failure -> true, failure -> "other"));
        try (TestStore test = TestStore.of()) {
            test.values(action.error());
            assertThat(test.run(action.with(new IOException("gone")))).isCompletedWithValue("none");
            assertThat(test.run(action.with(new IllegalStateException()))).isCompletedWithValue("other");
            IOException broken = new IOException("broken");
            test.dispatch(action.with(broken));
            assertThat(test.get(action.error())).containsSame(broken);
            assertThat(test.run(action.with(new CancellationException()))).isCancelled();
        }
    }
}
