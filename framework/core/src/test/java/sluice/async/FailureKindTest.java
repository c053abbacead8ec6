package sluice.async;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.nio.file.NoSuchFileException;
import java.sql.SQLException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLRecoverableException;
import java.sql.SQLTransientConnectionException;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import sluice.async.AsyncState.Status;
import sluice.store.Feature;
import sluice.testing.TestStore;

/** Which failures a durable write outlasts, whichever client reports them. */
class FailureKindTest {
    static class ApiException extends Exception {
        final int code;

        ApiException(int code, Throwable cause) {
            super(cause);
            this.code = code;
        }
    }

    static final class JsonSyntaxException extends RuntimeException {
        JsonSyntaxException(Throwable cause) {
            super(cause);
        }
    }

    static final class MalformedJsonException extends IOException {}

    static final Feature BY_STATUS =
            RetryHint.classify(ApiException.class, failure -> RetryHint.ofStatus(failure.code));

    private static AsyncAction<String, String> failingOnce(Exception failure) {
        return AsyncAction.of("add", (String text, AsyncContext context) -> {
            if (context.attempt() == 1 && text.equals("mine")) {
                throw failure;
            }
            return text;
        });
    }

    private static AsyncState<String> outcome(AsyncAction<String, String> add, Feature... features) {
        try (TestStore test = TestStore.of(Feature.of(features), Writes.inMemory())) {
            test.values(add.error());
            test.dispatch(add.with("mine"));
            test.advance(ofMinutes(1));
            return test.get(add.state());
        }
    }

    static Stream<Exception> outages() {
        return Stream.of(
                new JsonSyntaxException(new EOFException()),
                new ApiException(0, new ConnectException()),
                new IllegalStateException(new RuntimeException(new IOException())),
                new SQLTransientConnectionException(),
                new RuntimeException(new SQLRecoverableException()),
                new SQLException("[SQLITE_BUSY] The database file is locked"),
                new SQLException("no connection", "08001"));
    }

    @ParameterizedTest
    @MethodSource("outages")
    void anOutageIsWaitedOut(Exception outage) {
        assertThat(outcome(failingOnce(outage).durable()).status()).isEqualTo(Status.FULFILLED);
    }

    static Stream<Exception> refusals() {
        Exception circle = new Exception();
        circle.initCause(new Exception(circle));
        return Stream.of(
                new SQLIntegrityConstraintViolationException("taken", "23505"),
                new SQLException("no state"),
                new IllegalArgumentException(new NoSuchFileException("template")),
                new JsonSyntaxException(new EOFException("End of input at line 1 column 9 path $.id")),
                new RuntimeException(new MalformedJsonException()),
                new RuntimeException(new ServerIds.NotCreatedException("notes", 1, "refused")),
                circle);
    }

    @ParameterizedTest
    @MethodSource("refusals")
    void aRefusalEndsIt(Exception refusal) {
        assertThat(outcome(failingOnce(refusal).durable()).status()).isEqualTo(Status.REJECTED);
    }

    @ParameterizedTest
    @CsvSource({"0,FULFILLED,FULFILLED", "503,FULFILLED,FULFILLED", "401,FULFILLED,REJECTED", "422,REJECTED,REJECTED"})
    void aRuleHoldsForSubclassesAndCausesAndForPlainRuns(int status, Status durable, Status plain) {
        AsyncAction<String, String> add =
                failingOnce(new RuntimeException(new ApiException(status, new IOException()) {}));

        assertThat(outcome(add.durable(), BY_STATUS).status()).isEqualTo(durable);
        assertThat(outcome(add.retry(Retry.times(1)), BY_STATUS).status()).isEqualTo(plain);
    }

    @Test
    void aClassifiedConflictIsMerged() {
        AsyncAction<String, String> add =
                failingOnce(new ApiException(412, null)).onConflict((mine, context) -> Optional.of("merged"));

        assertThat(outcome(add, BY_STATUS).data()).contains("merged");
    }

    @Test
    void aRuleThatThrowsIsReportedAndCostsNoWrite() {
        AsyncAction<String, String> add =
                failingOnce(new ApiException(422, null)).durable();
        try (TestStore test =
                TestStore.of(Writes.inMemory(), RetryHint.classify(ApiException.class, failure -> null))) {
            assertThatThrownBy(() -> test.dispatch(add.with("mine"))).hasMessageContaining("Classifying a");
            test.advance(ofMinutes(1));
            assertThat(test.get(add.data())).contains("mine");
        }
        assertThatThrownBy(() ->
                        TestStore.of(BY_STATUS, RetryHint.classify(ApiException.class, failure -> RetryHint.outage())))
                .hasMessageContaining("twice");
    }

    @Test
    void anErrorsOwnHintComesBeforeARuleForItsSuperclass() {
        Feature anyIsAnOutage = RetryHint.classify(Exception.class, failure -> RetryHint.outage());

        assertThat(outcome(
                                failingOnce(new ServerIds.NotCreatedException("notes", 1, "refused"))
                                        .durable(),
                                anyIsAnOutage)
                        .status())
                .isEqualTo(Status.REJECTED);
    }
}
