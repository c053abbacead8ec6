package sluice.http;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static sluice.http.Fixture.dropped;
import static sluice.http.Fixture.reply;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import mockwebserver3.MockResponse;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncAction;
import sluice.async.Outbox;
import sluice.async.Retry;
import sluice.auth.Auth;
import sluice.persist.Persistence;
import sluice.store.Reset;
import sluice.store.State;
import sluice.testing.TestStore;

/** Only the back end's own answer ends a durable write. */
class DurableCallTest {
    @TempDir
    Path folder;

    final Fixture api = new Fixture();
    final Fixture other = new Fixture();
    Http http = api.http().build();
    AsyncAction<String, ?> add = post(Void.class);
    TestStore test;

    @AfterEach
    void close() {
        test.close();
        api.close();
        other.close();
    }

    private static <R> AsyncAction<String, R> post(Class<R> result) {
        return call(result, note -> Endpoint.post("notes").json(note));
    }

    private static <R> AsyncAction<String, R> call(Class<R> result, Function<String, Endpoint> endpoint) {
        return AsyncAction.of("add", Http.worker(result, (String note, State state) -> endpoint.apply(note)))
                .durable();
    }

    private void launch() {
        test = TestStore.of(
                http, Persistence.builder(folder).writes(add, String.class).build());
        test.values(add.error());
    }

    private CompletableFuture<?> write() {
        launch();
        return test.run(add.with("milk"));
    }

    private static MockResponse.Builder page(int status, String body) {
        return reply(status, body).setHeader("Content-Type", "text/html; charset=utf-8");
    }

    private static MockResponse.Builder redirect(int status, String to) {
        return reply(status, "").setHeader("Location", to);
    }

    private void assertWaitsAndThenGoesThrough(CompletableFuture<?> write, String reason) {
        assertThat(write).isNotDone();
        assertThat(test.get(Outbox.unsent()).at(0).reason().orElseThrow()).hasMessageContaining(reason);
        test.advance(ofSeconds(1));
        assertThat(write).isCompleted();
    }

    @ParameterizedTest
    @ValueSource(classes = {Void.class, String.class, byte[].class, Object.class, Map.class})
    void aLoginPageFulfilsNoResultType(Class<?> result) {
        add = post(result);
        api.enqueue(redirect(302, "/login"), page(200, "Sign in"));
        assertWaitsAndThenGoesThrough(write(), "web page");
    }

    @ParameterizedTest
    @CsvSource({
        "200,text/html,<h1>Hotel Wi-Fi</h1>",
        "200,text/plain,<!DOCTYPE html><html>",
        "200,text/html,Notice: x <form>",
        "200,,<head><title>Wi-Fi",
        "403,text/html,<html>Blocked",
        "405,text/html,<html>Not Allowed",
        "404,text/html,<form><input type=\"password\">"
    })
    void aPortalThatAnswersInTheBackEndsPlaceEndsNothing(int status, String type, String body) {
        api.enqueue(
                type == null
                        ? reply(status, body).removeHeader("Content-Type")
                        : reply(status, body).setHeader("Content-Type", type));
        assertWaitsAndThenGoesThrough(write(), "web page");
    }

    @ParameterizedTest
    @CsvSource({"302,200", "302,404", "303,204", "307,201", "308,422"})
    void anotherOriginEndsNothing(int redirect, int status) {
        api.enqueue(redirect(redirect, other.url("/portal")));
        other.enqueue(reply(status, status == 204 ? "" : "{}"));
        assertWaitsAndThenGoesThrough(write(), "another origin");
    }

    @Test
    void anAllowedOriginIsTheBackEndAndGetsTheKeyWithTheBody() {
        http = api.http()
                .use(Auth.builder().allowOrigin(other.url("/")).build())
                .build();
        api.enqueue(redirect(308, other.url("/notes")));
        assertThat(write()).isCompleted();
        assertThat(other.last().getHeaders().get("Idempotency-Key"))
                .isNotNull()
                .isEqualTo(api.last().getHeaders().get("Idempotency-Key"));
    }

    @ParameterizedTest
    @CsvSource({
        "200,OK,true",
        "200,<b>Saved</b>,true",
        "200,{},true",
        "201,<html>Created,true",
        "400,<html>Bad,false",
        "404,<html>Gone,false"
    })
    void theBackEndsOwnAnswerCountsThoughItIsLabelledAsHtml(int status, String body, boolean fulfilled) {
        api.enqueue(page(status, body));
        CompletableFuture<?> write = write();
        assertThat(write).isDone();
        assertThat(write.isCompletedExceptionally()).isEqualTo(!fulfilled);
    }

    @Test
    void aLoginPageThatTakesNoDeleteRefusesNothing() {
        add = call(Void.class, note -> Endpoint.delete("notes/1"));
        api.enqueue(redirect(302, "/login"), reply(405, ""));
        assertWaitsAndThenGoesThrough(write(), "login page");
    }

    @Test
    void aStepAndTheWorkerHaveKeysOfTheirOwn() {
        add = post(Void.class)
                .before((note, context) -> Http.call(context, Decoder.of(Void.class), Endpoint.post("notes")));
        write();
        assertThat(api.requests)
                .extracting(request -> request.getHeaders().get("Idempotency-Key"))
                .hasSize(2)
                .doesNotHaveDuplicates();
    }

    @Test
    void aRedirectToTheResultFulfils() {
        api.enqueue(redirect(303, "/api/notes/1"));
        assertThat(write()).isCompleted();
    }

    @Test
    void aCallThatAsksForHtmlTakesIt() {
        add = call(String.class, note -> Endpoint.post("notes").header("Accept", "text/html"));
        api.enqueue(page(200, "<html>Saved"));
        assertThat(write()).isCompleted();
    }

    @Test
    void aCallThatTheWriteAwaitsIsGuardedToo() {
        AsyncAction<Endpoint, Void> child = Fixture.action(Decoder.of(Void.class));
        add = AsyncAction.<String, Void>of("add", (note, context) -> context.await(child.with(Endpoint.post("notes"))))
                .durable();
        api.enqueue(page(200, "<html>Sign in"));
        assertWaitsAndThenGoesThrough(write(), "web page");
    }

    @Test
    void aConflictWithItsOwnEarlierCopyIsWaitedOut() {
        api.enqueue(reply(504, ""), reply(409, ""), reply(409, ""));
        CompletableFuture<?> write = write();
        test.advance(ofMinutes(1));
        assertThat(write).isCompleted();
    }

    @Test
    void soIsOneAfterALostReply() {
        api.enqueue(dropped(), reply(409, ""));
        CompletableFuture<?> write = write();
        test.advance(ofMinutes(1));
        assertThat(write).isCompleted();
    }

    @Test
    void afterARestartOnlyTheFirstWriteCanMeetItsOwnCopyAndNotForEver() {
        api.handler = request -> reply(429, "").build();
        write();
        test.dispatch(add.with("bread"));
        test.close();
        api.requests.clear();
        api.handler = request -> reply(409, "").build();

        launch();
        test.advance(ofMinutes(10));

        assertThat(test.actions(add.rejected())).hasSize(2);
        assertThat(api.requests).hasSize(6 + 1);
    }

    @Test
    void aConflictAfterKnownOutcomesIsARefusal() {
        api.enqueue(reply(429, ""), reply(401, ""), reply(409, ""));
        write();
        test.dispatch(new Reset());
        test.advance(ofMinutes(1));
        assertThat(test.actions(add.rejected())).hasSize(1);
        assertThat(api.requests).hasSize(3);
    }

    @Test
    void aPolicyCanWaitOutARefusal() {
        add = post(Void.class)
                .retry(Retry.times(1)
                        .when(error -> error instanceof StatusException failed
                                && failed.retryAfter().isPresent()));
        api.enqueue(reply(403, "").setHeader("Retry-After", "60"));
        CompletableFuture<?> write = write();
        test.advance(ofSeconds(59));
        assertWaitsAndThenGoesThrough(write, "403");
    }

    @Test
    void aMultipartBodyIsTheSameAfterARestart() {
        add = call(Void.class, note -> Endpoint.post("notes").multipart(FormPart.text("note", note)));
        api.enqueue(reply(503, ""));
        write();
        test.close();
        launch();
        assertThat(api.requests).hasSize(2);
        assertThat(api.last().getBody()).isEqualTo(api.requests.get(0).getBody());
    }

    @Test
    void mapsAndSetsWithNoOrderAreSentSortedSoThatEachLaunchAgrees() {
        Map<String, Integer> fields = Map.of("d", 4, "a", 1, "e", 5, "c", 3, "b", 2);
        add = call(
                Void.class,
                note -> note.equals("milk")
                        ? Endpoint.post("notes")
                                .query("tag", Set.copyOf(fields.keySet()))
                                .form(fields)
                        : Endpoint.post("notes").json(List.of(fields, Set.of("d", "a", "e", "c", "b"))));
        write();
        assertThat(api.last().getTarget()).endsWith("?tag=a&tag=b&tag=c&tag=d&tag=e");
        assertThat(api.last().getBody().utf8()).isEqualTo("a=1&b=2&c=3&d=4&e=5");
        test.dispatch(add.with("json"));
        assertThat(api.last().getBody().utf8().replace("\"", "")).isEqualTo("[{a:1,b:2,c:3,d:4,e:5},[a,b,c,d,e]]");
    }
}
