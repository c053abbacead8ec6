package sluice.auth;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;
import static sluice.auth.AuthServer.first;
import static sluice.auth.AuthServer.jwt;
import static sluice.http.Fixture.call;
import static sluice.http.Fixture.reply;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import mockwebserver3.RecordedRequest;
import okhttp3.HttpUrl;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.http.Endpoint;
import sluice.http.Fixture;
import sluice.store.Reset;
import sluice.store.Store;
import sluice.testing.TestStore;

/** The ways in which real token servers differ. */
class ProvidersTest {
    static final Endpoint ME = Endpoint.get("me");

    final AuthServer server = new AuthServer();
    final Fixture api = server.api;

    @TempDir
    Path folder;

    @AfterEach
    void close() {
        server.close();
    }

    List<String> bodiesSentTo(String path) {
        return api.requests.stream()
                .filter(request -> request.getTarget().endsWith(path))
                .map(request -> request.getBody().utf8())
                .toList();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "404|{\"error\":\"Not Found\"}|true",
                "404|{\"error\":\"not_found\"}|true",
                "403|{\"error\":\"Forbidden\"}|true",
                "200|{\"error\":\"maintenance\"}|true",
                "400|<html>Bad Request</html>|true",
                "400|{\"error\":\"temporarily_unavailable\"}|true",
                "403|{\"error\":\"invalid_grant\"}|false",
                "200|error=bad_refresh_token|false",
                "401|{}|false"
            })
    void onlyAWordOnTheGrantSignsOutAndNoHandlerHearsOfTheRefresh(int status, String body, boolean stays) {
        Auth auth = AuthServer.auth().build();
        try (TestStore test = server.signedIn(auth, first())) {
            List<String> heard = new ArrayList<>();
            test.store()
                    .on(
                            AsyncAction.anyRejected(),
                            failed -> heard.add(failed.action().name()));
            api.enqueue(reply(401, ""), reply(status, body));
            assertThatThrownBy(() -> call(test, ME)).isInstanceOf(AuthException.class);
            assertThat(test.get(auth.isSignedIn())).isEqualTo(stays);
            assertThat(heard).singleElement().asString().startsWith("call-");
        }
    }

    @Test
    void aTokenThatIsKnownToBeExpiredIsRefreshedFirstButOnlyOnce() throws Throwable {
        for (Tokens old : List.of(
                Tokens.of(jwt("{\"exp\":1893420000}"), "r"),
                Tokens.of("a", "r").expiresAt(Instant.EPOCH),
                Tokens.ofRefreshToken("r"))) {
            api.requests.clear();
            api.handler = request -> reply(200, "{\"access_token\":\"" + jwt("{\"exp\":1893420001}") + "\"}")
                    .build();
            try (TestStore test = server.signedIn(AuthServer.auth().build(), old)) {
                call(test, ME);
                call(test, ME);
            }
            assertThat(api.requests)
                    .extracting(RecordedRequest::getTarget)
                    .containsExactly("/api/token", "/api/me", "/api/me");
        }
    }

    @Test
    void aRefreshTokenAloneOutlastsARestart() throws Throwable {
        Auth auth = AuthServer.auth()
                .tokenStore(TokenStore.inFile(folder.resolve("tokens")))
                .build();
        server.signedIn(auth, Tokens.ofRefreshToken("refresh-0").forUser("ann")).close();
        try (TestStore test = TestStore.of(server.http(auth))) {
            assertThat(call(test, ME)).isEqualTo("Bearer access-1");
        }
        assertThatThrownBy(() -> Auth.builder().build().signIn(Tokens.ofRefreshToken("r")))
                .hasMessageContaining("needs refreshAt");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "expires_in=100",
                "expires_at=1893456100",
                "expires_at=1893456100000",
                "expires_on=2030-01-01T00%3A01%3A40Z"
            })
    void aFormWithALifetimeOrAnExpiryIsRead(String expiry) throws Throwable {
        Auth auth = AuthServer.auth().client("app", "s&cret").secretInBody().build();
        try (TestStore test = server.signedIn(auth, first())) {
            api.handler = request -> reply(200, "access_token=a%2Bb&" + expiry).build();
            assertThat(test.run(auth.refresh())).isCompleted();
            assertThat(bodiesSentTo("token"))
                    .containsExactly(
                            "client_id=app&client_secret=s%26cret&grant_type=refresh_token&refresh_token=refresh-0");
            assertThat(api.last().getHeaders().get("Authorization")).isNull();
            test.advance(ofSeconds(49));
            call(test, ME);
            assertThat(api.last().getHeaders().get("Authorization")).isEqualTo("Bearer a+b");
            assertThat(bodiesSentTo("token")).hasSize(1);
            test.advance(ofSeconds(1));
            call(test, ME);
            assertThat(bodiesSentTo("token")).hasSize(2);
        }
    }

    @Test
    void aRefreshOnDemandTellsWhyItFailed() {
        Auth auth = AuthServer.auth().build();
        try (TestStore test = server.signedIn(auth, Tokens.of("a", "spent"))) {
            assertThatThrownBy(test.run(auth.refresh())::join)
                    .cause()
                    .isInstanceOfSatisfying(
                            AuthException.class,
                            failed -> assertThat(failed.code()).contains("invalid_grant"));
            assertThatThrownBy(test.run(auth.refresh())::join).hasMessageContaining("Nobody is signed in");
        }
    }

    @Test
    void theStatusesThatCauseARefreshCanBeChosen() throws Throwable {
        try (TestStore test = server.signedIn(AuthServer.auth().refreshOn(419).build(), first())) {
            api.enqueue(reply(401, ""), reply(419, ""));
            assertThatThrownBy(() -> call(test, ME)).hasMessageContaining("401");
            assertThat(call(test, ME)).isEqualTo("Bearer access-1");
        }
    }

    @Test
    void aSignOutRevokesAndHoldsEvenIfThatFails() {
        Auth auth = AuthServer.auth().client("app").revokeAt("revoke").build();
        try (TestStore test = server.signedIn(auth, first())) {
            api.handler = request -> reply(200, "").build();
            api.enqueue(reply(503, ""));
            test.dispatch(auth.signOut());
            assertThat(test.get(auth.isSignedIn())).isFalse();
            test.dispatch(new Reset());
            test.advance(ofMinutes(5));
            test.dispatch(auth.signIn(Tokens.of("only", null).forUser("bob")));
            test.dispatch(auth.signIn(first()));
            String refresh = "client_id=app&token=refresh-0&token_type_hint=refresh_token";
            assertThat(bodiesSentTo("revoke"))
                    .containsExactly(refresh, refresh, "client_id=app&token=only&token_type_hint=access_token");
            assertThat(test.actions().toString()).doesNotContain("refresh-0");
        }
    }

    @Test
    void tokensThatAreInUseAgainAreNotRevoked() {
        Auth auth = AuthServer.auth().revokeAt("revoke").build();
        api.handler = request -> reply(503, "").build();
        try (TestStore test = server.signedIn(auth, Tokens.of("a", "same"))) {
            test.dispatch(auth.signIn(Tokens.ofRefreshToken("same")));
            assertThat(api.requests).isEmpty();
            test.dispatch(auth.signOut());
            test.dispatch(auth.signIn(Tokens.of("b", "same")));
            test.advance(ofMinutes(5));
            assertThat(api.requests).hasSize(1);
        }
    }

    @Test
    void closingRightAfterASignOutStillRevokes() {
        Auth auth = AuthServer.auth().revokeAt("revoke").build();
        api.handler = request -> reply(200, "").build();
        Store store = Store.builder().add(server.http(auth)).build();
        store.dispatch(auth.signIn(first()));
        store.dispatch(auth.signOut());
        store.close();
        assertThat(bodiesSentTo("revoke")).hasSize(1);
    }

    @Test
    void oneAppTokenServesAListOfScopes() throws Throwable {
        api.handler = request -> reply(200, "{\"access_token\":\"app\"}").build();
        Auth auth = Auth.builder()
                .appTokens(AppTokens.clientCredentials("token", "id", "pw")
                        .oneFor("read", "write")
                        .secretInBody())
                .build();
        try (TestStore test = TestStore.of(server.http(auth))) {
            for (String scope : List.of("write", "read", "other")) {
                call(test, ME.scope(scope));
            }
        }
        String client = "client_id=id&client_secret=pw&grant_type=client_credentials&scope=";
        assertThat(bodiesSentTo("token")).containsExactly(client + "read+write", client + "other");
    }

    /** Returns the failure, or else the address that the browser came back to. */
    Object browse(Auth.Builder settings, String answer) throws Exception {
        Auth auth = settings.client("app").build();
        api.handler = request -> reply(200, "{\"access_token\":\"a\"}").build();
        CompletableFuture<String> back = new CompletableFuture<>();
        AsyncAction<None, None> signIn =
                AsyncAction.of("signIn", auth.signInWithBrowser(Endpoint.get("authorize"), uri -> {
                    HttpUrl asked = HttpUrl.get(uri);
                    back.complete(asked.queryParameter("redirect_uri"));
                    try {
                        URI.create(back.join() + "?" + answer + "&state=" + asked.queryParameter("state"))
                                .toURL()
                                .openStream()
                                .close();
                    } catch (IOException failure) {
                        throw new UncheckedIOException(failure);
                    }
                }));
        try (Store store = Store.builder().add(server.http(auth)).build()) {
            return store.run(signIn.with(NONE))
                    .handle((none, error) -> error == null ? back.join() : error)
                    .get();
        }
    }

    @Test
    void theBrowserReturnsToTheRegisteredAddress() throws Exception {
        String free = (String) browse(AuthServer.auth().redirectTo("http://localhost/signed/in"), "code=1");
        assertThat(free).matches("http://localhost:\\d+/signed/in");
        String fixed = free.replace("/signed/in", "");
        assertThat(browse(AuthServer.auth().redirectTo(fixed), "code=1")).isEqualTo(fixed);
        assertThat((Throwable) browse(AuthServer.auth().redirectTo(api.url("/")), "code=1"))
                .hasMessageContaining("Cannot listen for the browser");
        assertThatThrownBy(() -> Auth.builder().redirectTo("http://example.com/cb"))
                .hasMessageContaining("only to http://127.0.0.1");
    }

    @Test
    void aReturnFromAnotherIssuerIsRefusedBeforeItsCodeIsUsed() throws Exception {
        for (String answer : List.of("code=1", "code=1&iss=https://other", "error=access_denied&iss=x")) {
            assertThat((Throwable) browse(AuthServer.auth().issuer("https://id"), answer))
                    .hasMessageContaining("does not name https://id");
        }
        assertThat(api.requests).isEmpty();
        assertThat(browse(AuthServer.auth().issuer("https://id"), "code=1&iss=https%3A%2F%2Fid"))
                .isInstanceOf(String.class);
    }

    @Test
    void aTemporaryErrorInTheBrowsersReturnSaysSo() throws Exception {
        AuthException failed = (AuthException) browse(AuthServer.auth(), "error=temporarily_unavailable");
        assertThat(failed.reason()).isEqualTo(AuthException.Reason.TEMPORARY);
        assertThat(failed.code()).contains("temporarily_unavailable");
    }
}
