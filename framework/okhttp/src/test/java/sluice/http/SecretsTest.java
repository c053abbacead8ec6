package sluice.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static sluice.http.Fixture.call;
import static sluice.http.Fixture.reply;

import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mockwebserver3.MockResponse;
import okhttp3.Headers;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.auth.Auth;
import sluice.auth.Tokens;
import sluice.json.Json;
import sluice.store.State;
import sluice.testing.TestStore;

class SecretsTest {
    static final String TOKEN = "Zq9/xW+7vT=mK2pL";
    static final String PASSWORD = "hü\"nter 2&Xy";

    final Fixture api = new Fixture();
    final Auth auth = Auth.builder().header("X-Ticket", "").build();
    final TestStore test = TestStore.of(api.http().use(auth).build());

    @BeforeEach
    void signIn() {
        test.dispatch(auth.signIn(Tokens.of(TOKEN, null)));
    }

    @AfterEach
    void close() {
        test.close();
        api.close();
    }

    static String logged(Throwable error) {
        return org.assertj.core.util.Throwables.getStackTrace(error);
    }

    static Stream<String> spellings(String secret) {
        String json = Json.standard().write(secret);
        return Stream.of(
                secret,
                json.replace("/", "\\/"),
                Json.standard().write(json),
                secret.chars().mapToObj(unit -> "\\u%04x".formatted(unit)).collect(Collectors.joining()),
                secret.chars().mapToObj(unit -> "&#" + unit + ";").collect(Collectors.joining()),
                URLEncoder.encode(secret, UTF_8),
                secret.substring(0, 10) + "...");
    }

    @Test
    void anEchoIsMaskedHoweverItIsEscaped() {
        for (Endpoint signUp : List.of(
                Endpoint.post("users").json(Map.of("newPassword", PASSWORD)),
                Endpoint.post("users").form(Map.of("pwd", PASSWORD)),
                Endpoint.post("users").multipart(FormPart.text("password", PASSWORD)),
                Endpoint.post("users").query("secret", PASSWORD),
                Endpoint.post("users/{password}", PASSWORD))) {
            Stream.concat(spellings(TOKEN), spellings(PASSWORD)).forEach(echo -> {
                api.enqueue(reply(422, "Not good: " + echo));
                assertThat(logged(catchThrowable(() -> call(test, signUp))))
                        .contains("422: Not good", "***")
                        .doesNotContain("Zq9", "ü", "ter 2", "ter+2", "ter%20", "u0071", "#113", "u006e", "#110");
            });
            assertThat(signUp.toString()).doesNotContain("ü", "ter 2", "ter+2", "ter%20");
        }
    }

    @Test
    void whatTheServerHandsOutIsMaskedToo() {
        api.enqueue(reply(403, "{\"error\":\"mfa_required\",\"mfa_token\":\"second-factor\",\"note\":\"cookie-value\"}")
                .setHeader("Set-Cookie", "id=cookie-value; Path=/"));
        assertThat(logged(catchThrowable(() -> call(test, Endpoint.get("me")))))
                .contains("mfa_required")
                .doesNotContain("second-factor", "cookie-value");
        api.enqueue(reply(500, "Cookie was id=cookie-value"));
        assertThat(logged(catchThrowable(() -> call(test, Endpoint.get("me;jsessionid=abcdef")))))
                .doesNotContain("cookie-value", "abcdef");
    }

    @Test
    void aValueThatDoesNotFitIsMaskedInTheCausesAsWell() {
        api.enqueue(reply(200, "{\"id\":\"" + TOKEN + "\"}"));
        DecodeException unfit = (DecodeException)
                catchThrowable(() -> call(test, Decoder.of(Fixture.Todo.class), Endpoint.get("todo")));
        assertThat(logged(unfit)).contains("Expected long").doesNotContain("Zq9");
        assertThat(unfit.path()).contains("$.id");
    }

    @Test
    void nothingOfASignInIsQuoted() {
        AsyncAction<String, Fixture.Todo> step = AsyncAction.of(
                "step",
                Http.worker(Fixture.Todo.class, (String word, State state) -> Endpoint.post("login/{word}", word)));
        AsyncAction<String, None> signIn = AsyncAction.of(
                "signIn",
                auth.signInWith((String word, AsyncContext context) ->
                        Tokens.of(context.await(step.with(word)).title(), null)));
        test.values(signIn.error());
        for (MockResponse.Builder answer : List.of(
                reply(422, "sesame handed-out"), reply(200, "{\"id\":\"handed-out\"}"), reply(200, "handed-out"))) {
            api.enqueue(answer.setHeader("X-Ticket2", "handed-out").setHeader("Retry-After", "5"));
            test.dispatch(signIn.with("sesame"));
            assertThat(logged(test.get(signIn.error()).orElseThrow()))
                    .contains("/api/login/***")
                    .doesNotContain("sesame", "handed-out");
            assertThat(test.get(Http.lastResponse(step)).orElseThrow().headers().names())
                    .contains("Retry-After")
                    .doesNotContain("X-Ticket2");
        }
    }

    @Test
    void theLastResponseKeepsNoCredential() {
        AsyncAction<Endpoint, String> load = Fixture.action(Decoder.of(String.class));
        api.enqueue(reply(200, "")
                .setHeader("X-Ticket", "next-one")
                .setHeader("X-Auth-Token", "t")
                .setHeader("X-Echo", "was " + TOKEN)
                .setHeader("X-Echo2", "was hunter22")
                .setHeader("X-Next-Page-Token", "page-2")
                .setHeader("Content-Location", "/a?access_token=abc&page=2"));
        test.dispatch(load.with(Endpoint.post("me").json(Map.of("password", "hunter22"))));
        Headers kept = test.get(Http.lastResponse(load)).orElseThrow().headers();
        assertThat(kept.names())
                .containsExactlyInAnyOrder("Content-Length", "Content-Type", "X-Next-Page-Token", "Content-Location");
        assertThat(kept.get("Content-Location")).isEqualTo("/a?access_token=***&page=2");
    }

    @Test
    void aUrlIsShownWithoutItsPasswordAndQuery() {
        assertThat(Endpoint.get("https://ann:pw@example.com/a?key=1")).hasToString("GET https://example.com/a");
        assertThatThrownBy(() -> Http.builder("https://ann:pw@example.com/?key=1"))
                .hasMessageEndingWith("https://example.com/");
    }
}
