package sluice.auth;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.auth.AuthServer.first;
import static sluice.auth.AuthServer.jwt;
import static sluice.http.Fixture.call;
import static sluice.http.Fixture.reply;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import mockwebserver3.MockResponse;
import mockwebserver3.RecordedRequest;
import okhttp3.Credentials;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncAction;
import sluice.async.Session;
import sluice.http.Decoder;
import sluice.http.Endpoint;
import sluice.http.Fixture;
import sluice.http.StatusException;
import sluice.store.Action;
import sluice.store.ActionType;
import sluice.testing.TestStore;

class RefreshTest {
    record ShowSignIn() implements Action {}

    static final Endpoint ME = Endpoint.get("me");

    final AuthServer server = new AuthServer();
    final Fixture api = server.api;
    final Auth auth = AuthServer.auth().onRefused(new ShowSignIn()).build();

    @AfterEach
    void close() {
        server.close();
    }

    @Test
    void a401IsReplayedOnceAfterARefreshThatSpeaksRfc6749() throws Throwable {
        try (TestStore test = server.signedIn(auth, first())) {
            List<Auth.Status> statuses = test.values(auth.status());
            server.expired = true;
            assertThat(call(test, Endpoint.post("me").json(1))).isEqualTo("Bearer access-1");
            RecordedRequest refresh = api.requests.get(1);
            assertThat(refresh.getBody().utf8()).isEqualTo("grant_type=refresh_token&refresh_token=refresh-0");
            assertThat(refresh.getHeaders().get("Authorization")).isNull();
            assertThat(statuses).containsExactly(Auth.Status.SIGNED_IN, Auth.Status.REFRESHING, Auth.Status.SIGNED_IN);
        }
    }

    @Test
    void clientsNameThemselvesAsTheRfcSays() throws Throwable {
        for (Auth.Builder builder :
                List.of(AuthServer.auth().client("app"), AuthServer.auth().client("a:pp", "sé cret"))) {
            try (TestStore test = server.signedIn(builder.build(), Tokens.of("old", "refresh-" + server.refreshes))) {
                call(test, ME);
            }
        }
        assertThat(api.requests.get(1).getBody().utf8()).startsWith("client_id=app&");
        assertThat(api.requests.get(4).getHeaders().get("Authorization"))
                .isEqualTo(Credentials.basic("a%3App", "s%C3%A9+cret"));
    }

    @ParameterizedTest
    @CsvSource({"3600,3300", "60,30"})
    void aCallRefreshesFirstFromFiveMinutesOrHalfALifeBeforeExpiry(int life, int due) throws Throwable {
        try (TestStore test = server.signedIn(auth, first().expiresIn(ofSeconds(life)))) {
            test.advance(ofSeconds(due - 1));
            assertThat(call(test, ME)).endsWith("access-0");
            test.advance(ofSeconds(1));
            assertThat(call(test, ME)).endsWith("access-1");
            assertThat(api.requests).hasSize(3);
        }
    }

    /** The clock stands at 1893456000. The issuer's is hours behind, hours ahead, or it gives a duration. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"iat\":1893420000,\"exp\":1893420100",
                "\"iat\":1893490000,\"exp\":\"1893490100\"",
                "\"iat\":1893456000,\"exp\":100",
                "\"exp\":1893456100.0"
            })
    void aJwtsLifetimeCountsFromReceipt(String claims) throws Throwable {
        try (TestStore test =
                server.signedIn(auth, Tokens.of(jwt("{\"sub\":\"???>>>\"," + claims + "}"), "refresh-0"))) {
            api.enqueue(reply(200, "first"));
            test.advance(ofSeconds(49));
            assertThat(call(test, ME)).isEqualTo("first");
            test.advance(ofSeconds(1));
            assertThat(call(test, ME)).endsWith("access-1");
            assertThat(api.requests).hasSize(3);
            assertThat(test.get(Session.user())).contains("???>>>");
        }
    }

    @Test
    void tokensThatCannotBeDecodedCauseNoRefresh() throws Throwable {
        api.handler = request -> reply(200, "").build();
        for (String token : List.of("a.%%%.c", jwt("[1]"), "opaque\n")) {
            try (TestStore test = server.signedIn(auth, Tokens.of(token, "refresh-0"))) {
                call(test, ME);
                assertThat(api.last().getHeaders().get("Authorization")).isEqualTo("Bearer " + token.strip());
            }
        }
        assertThat(api.requests).hasSize(3);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                ",\"expires_in\":\"3600\",\"refresh_token\":null",
                ",\"expires_in\":3599.5,\"refresh_token\":\"\"",
                ",\"expires_in\":0,\"scope\":[]",
                ",\"expires_in\":\"soon\""
            })
    void oddRepliesWorkAndTheRefreshTokenIsKept(String rest) throws Throwable {
        try (TestStore test = server.signedIn(auth, first())) {
            api.enqueue(reply(401, ""), reply(200, "{\"access_token\":\"odd\\n\"" + rest + "}"), reply(200, "ok"));
            assertThat(call(test, ME)).isEqualTo("ok");
            assertThat(call(test, ME)).endsWith("access-1");
        }
    }

    @Test
    void theRequestTheReplyAndTheLifetimeCanBeReplaced() throws Throwable {
        Auth custom = Auth.builder()
                .refreshWith(
                        tokens -> Endpoint.post("renew").json(Map.of("old", tokens.accessToken())),
                        response -> Tokens.of(response.text(), null))
                .lifetime(tokens -> Optional.of(ofSeconds(10)))
                .attach((request, token) -> request.header("X-Session", "v1:" + token))
                .build();
        try (TestStore test = server.signedIn(custom, Tokens.of("one", null))) {
            api.enqueue(reply(200, "two"), reply(200, ""));
            test.advance(ofSeconds(5));
            call(test, ME);
            assertThat(api.requests.get(0).getBody().utf8()).isEqualTo("{\"old\":\"one\"}");
            assertThat(api.last().getHeaders().get("X-Session")).isEqualTo("v1:two");
        }
    }

    @Test
    void aServerThatAlwaysSays401CausesNoLoop() {
        try (TestStore test = server.signedIn(auth, first())) {
            api.handler = request -> request.getTarget().endsWith("token")
                    ? server.handle(request)
                    : reply(401, "").build();
            assertThatThrownBy(() -> call(test, ME)).isInstanceOf(StatusException.class);
            assertThat(api.requests).hasSize(3);
            api.handler = request -> reply(401, "").build();
            assertThatThrownBy(() -> call(test, ME)).isInstanceOf(AuthException.class);
            assertThat(api.requests).hasSize(5);
        }
    }

    @Test
    void aRefusalSignsOutOnceFailsWaitingCallsAndShowsNoToken() {
        AsyncAction<Endpoint, String> load = Fixture.action(Decoder.of(String.class));
        try (TestStore test =
                server.signedIn(auth, Tokens.of("access-0", "refresh-revoked").expiresIn(ofSeconds(10)))) {
            test.values(load.error());
            test.dispatch(load.with(ME));
            test.advance(ofSeconds(10));
            test.dispatch(Action.batch(load.with(ME), load.with(ME), load.with(ME)));
            assertThat(test.actions(load.rejected()))
                    .hasSize(3)
                    .allSatisfy(failed -> assertThat(failed.error())
                            .isInstanceOfSatisfying(
                                    AuthException.class,
                                    error -> assertThat(error.reason()).isEqualTo(AuthException.Reason.SIGNED_OUT))
                            .hasMessageContaining("invalid_grant")
                            .hasNoCause());
            assertThat(test.actions(ActionType.of(ShowSignIn.class))).hasSize(1);
            assertThat(test.get(auth.status())).isEqualTo(Auth.Status.SIGNED_OUT);
            assertThat(test.get(load.data())).isEmpty();
            assertThat(test.actions().toString() + test.store().state()).doesNotContain("refresh-revoked");
        }
    }

    @Test
    void temporaryFailuresKeepTheSignInAndAGoodTokenInUse() throws Throwable {
        for (MockResponse.Builder failure : List.of(
                Fixture.dropped(),
                reply(429, ""),
                reply(503, ""),
                reply(403, "proxy"),
                reply(200, "<html>"),
                reply(400, "{\"error\":\"temporarily_unavailable\"}"))) {
            try (TestStore test = server.signedIn(auth, first().expiresIn(ofSeconds(60)))) {
                api.requests.clear();
                api.handler =
                        request -> request.getTarget().endsWith("token") ? failure.build() : server.handle(request);
                test.advance(ofSeconds(30));
                assertThat(List.of(call(test, ME), call(test, ME))).containsOnly("Bearer access-0");
                assertThat(api.requests).hasSize(3);
                test.advance(ofSeconds(30));
                assertThatThrownBy(() -> call(test, ME))
                        .isInstanceOfSatisfying(
                                AuthException.class,
                                error -> assertThat(error.isRetryable()).isTrue());
                assertThat(test.get(auth.status())).isEqualTo(Auth.Status.SIGNED_IN);
            }
        }
    }

    @Test
    void noTokenGoesToAnotherOriginUnlessItIsListed() throws Throwable {
        try (Fixture other = new Fixture();
                Fixture listed = new Fixture();
                TestStore test = server.signedIn(
                        AuthServer.auth()
                                .header("X-Token", "")
                                .allowOrigin(listed.url(""))
                                .build(),
                        first())) {
            other.handler = request -> reply(401, "").build();
            api.enqueue(reply(302, "").addHeader("Location", other.url("/")), reply(200, ""));
            assertThatThrownBy(() -> call(test, ME)).hasMessageContaining("401");
            assertThatThrownBy(() -> call(test, Endpoint.get(other.url("/")))).hasMessageContaining("401");
            call(test, ME.withoutAuth());
            call(test, Endpoint.get(listed.url("/")));
            assertThat(other.requests)
                    .hasSize(2)
                    .noneMatch(request -> request.getHeaders().get("X-Token") != null);
            assertThat(api.requests)
                    .extracting(request -> request.getHeaders().get("X-Token"))
                    .containsExactly("access-0", null);
            assertThat(listed.last().getHeaders().get("X-Token")).isEqualTo("access-0");
        }
    }

    @Test
    void aRefreshTokenFollowsNoRedirectAndAnEchoedOrBrokenTokenIsNeverQuoted() {
        assertThatThrownBy(() -> Tokens.of("very\nsecret", null)).message().doesNotContain("secret");
        try (Fixture other = new Fixture();
                TestStore test = server.signedIn(auth, first())) {
            api.enqueue(
                    reply(403, "bad token access-0"),
                    reply(401, ""),
                    reply(307, "").addHeader("Location", other.url("/")),
                    reply(401, ""),
                    reply(200, "access_token=leaked"));
            assertThatThrownBy(() -> call(test, ME)).hasMessageEndingWith("bad token ***");
            assertThatThrownBy(() -> call(test, ME)).hasMessageContaining("307");
            assertThatThrownBy(() -> call(test, ME)).hasNoCause().message().doesNotContain("leaked");
            assertThat(other.requests).isEmpty();
        }
    }

    @Test
    void a401AfterAWriteWasRedirectedReplaysTheGetAlone() throws Throwable {
        try (TestStore test = server.signedIn(auth, first())) {
            api.enqueue(reply(303, "").addHeader("Location", "orders/1"), reply(401, ""));
            assertThat(call(test, Endpoint.post("orders").json(1))).endsWith("access-1");
            assertThat(api.requests)
                    .extracting(request -> request.getMethod() + request.getTarget())
                    .containsExactly("POST/api/orders", "GET/api/orders/1", "POST/api/token", "GET/api/orders/1");
        }
    }

    @Test
    void aTokenThatCannotBeRefreshedEndsTheSignInOnlyWhenItIsKnownToBeDead() {
        try (TestStore test = server.signedIn(auth, Tokens.of("plain", null))) {
            assertThatThrownBy(() -> call(test, ME)).isInstanceOf(StatusException.class);
            assertThat(test.get(auth.isSignedIn())).isTrue();
            api.enqueue(reply(401, "").addHeader("WWW-Authenticate", "Bearer error=\"invalid_token\""));
            assertThatThrownBy(() -> call(test, ME)).isInstanceOf(AuthException.class);
            assertThat(test.get(auth.isSignedIn())).isFalse();
        }
    }

    @Test
    void refreshAheadSetsHowEarlyThatIs() throws Throwable {
        try (TestStore test = server.signedIn(
                AuthServer.auth().refreshAhead(ofSeconds(10)).build(), first().expiresIn(ofSeconds(3600)))) {
            test.advance(ofSeconds(3589));
            assertThat(call(test, ME)).endsWith("access-0");
            test.advance(ofSeconds(1));
            assertThat(call(test, ME)).endsWith("access-1");
        }
    }
}
