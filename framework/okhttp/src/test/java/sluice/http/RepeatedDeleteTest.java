package sluice.http;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;
import static sluice.http.Fixture.reply;

import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Retry;
import sluice.persist.Persistence;
import sluice.testing.TestStore;

class RepeatedDeleteTest {
    @TempDir
    Path folder;

    final Fixture api = new Fixture();

    @AfterEach
    void close() {
        api.close();
    }

    private <R> CompletableFuture<R> outcome(Class<R> result, boolean durable, int... statuses) {
        IntStream.of(statuses).forEach(status -> api.enqueue(reply(status, "{}")));
        AsyncAction<Long, R> plain = AsyncAction.of(
                        "delete", Http.worker(result, (Long id) -> Endpoint.delete("notes/{id}", id)))
                .retry(Retry.times(1));
        AsyncAction<Long, R> delete = durable ? plain.durable() : plain;
        try (TestStore test = TestStore.of(
                api.http().build(),
                Persistence.builder(folder).writes(delete, Long.class).build())) {
            CompletableFuture<R> done = test.run(delete.with(7L));
            test.advance(ofSeconds(5));
            return done;
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void oneThatFindsTheRecordGoneHasSucceeded(boolean durable) {
        assertThat(outcome(None.class, durable, 504, 404)).isCompletedWithValue(NONE);
        assertThat(outcome(Fixture.Todo.class, durable, 502, 410)).isCompletedWithValue(null);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFirstOneThatFindsNothingIsRefused(boolean durable) {
        assertThatThrownBy(outcome(None.class, durable, 404)::join).hasMessageContaining("404");
        assertThatThrownBy(outcome(None.class, durable, 429, 404)::join).hasMessageContaining("404");
    }

    @Test
    void soHasOneThatIsRepeatedBecauseALaterCallFailed() {
        AsyncAction<Long, None> both = AsyncAction.of("both", (Long id, AsyncContext context) -> {
                    Http.call(context, None.class, Endpoint.delete("notes/{id}", id));
                    return Http.call(context, None.class, Endpoint.delete("files/{id}", id));
                })
                .retry(Retry.times(1));
        IntStream.of(200, 429, 404, 200).forEach(status -> api.enqueue(reply(status, "{}")));
        try (TestStore test = TestStore.of(api.http().build())) {
            CompletableFuture<None> done = test.run(both.with(7L));
            test.advance(ofSeconds(5));
            assertThat(done).isCompletedWithValue(NONE);
        }
    }
}
