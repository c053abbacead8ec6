package sluice.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static sluice.async.None.NONE;

import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.Session;
import sluice.auth.AppTokens;
import sluice.auth.Auth;
import sluice.auth.AuthException;
import sluice.http.Decoder;
import sluice.http.Endpoint;
import sluice.http.Fixture;
import sluice.http.Http;
import sluice.json.Json;
import sluice.store.Action;
import sluice.store.Reply;
import sluice.store.Slice;
import sluice.store.Store;

@Tag("interop")
class OidcProviderTest {
    record Refused() implements Action {}

    record Stats(int refreshes, int refusals, int revocations) {}

    static final Slice<Integer> REFUSALS = Slice.of("refusals", 0).on(Refused.class, (count, refused) -> count + 1);

    final Auth auth = Auth.builder()
            .refreshAt("token")
            .client("desktop")
            .onRefused(new Refused())
            .appTokens(AppTokens.clientCredentials("token", "service", "s3cret: +/")
                    .header("X-App-Token", ""))
            .build();
    final AsyncAction<Endpoint, String> load = Fixture.action(Decoder.of(String.class));
    Peer server;
    Store store;

    @BeforeEach
    void start() throws Exception {
        server = new Peer("oidc.mjs", "PORT");
        store = Store.builder()
                .add(REFUSALS, Http.builder(server.url()).use(auth).build())
                .build();
    }

    @AfterEach
    void stop() {
        store.close();
        server.close();
    }

    /** Does what a person does in the provider's own pages: signs in, consents, and is sent back. */
    private static void browse(URI authorize) {
        HttpClient browser = HttpClient.newBuilder()
                .cookieHandler(new CookieManager())
                .followRedirects(HttpClient.Redirect.NORMAL)
                .version(HttpClient.Version.HTTP_1_1)
                .build();
        HttpResponse<String> page = browser.sendAsync(
                        HttpRequest.newBuilder(authorize).build(), HttpResponse.BodyHandlers.ofString())
                .join();
        for (String form : List.of("prompt=login&login=ann&password=x", "prompt=consent")) {
            HttpRequest submit = HttpRequest.newBuilder(page.uri())
                    .header("Content-Type", "application/x-www-form-urlencoded")
                    .POST(HttpRequest.BodyPublishers.ofString(form))
                    .build();
            page = browser.sendAsync(submit, HttpResponse.BodyHandlers.ofString())
                    .join();
        }
        assertThat(page.body()).contains("You can close this page");
    }

    private String get(Endpoint endpoint) {
        return store.run(load.with(endpoint)).join();
    }

    private Stats stats() {
        return Json.standard().read(get(Endpoint.get("test/stats").withoutAuth()), Stats.class);
    }

    private List<Reply<String>> twoHundredCalls() {
        return IntStream.range(0, 200)
                .mapToObj(i -> store.run(load.with(Endpoint.get("me"))))
                .toList();
    }

    @Test
    void aBrowserSignInCarriesConcurrentCallsAcrossExpiriesUntilTheGrantIsRevoked() {
        Endpoint authorize =
                Endpoint.get("auth").query("scope", "openid offline_access").query("prompt", "consent");
        store.run(AsyncAction.of("signIn", auth.signInWithBrowser(authorize, OidcProviderTest::browse))
                        .with(NONE))
                .join();
        assertThat(store.get(Session.user())).contains("ann");
        // Tokens live for 2 s and are refreshed after 1 s at the earliest, so seven refreshes span three lifetimes.
        while (stats().refreshes < 7) {
            assertThat(twoHundredCalls().stream().map(Reply::join)).containsOnly("{\"sub\":\"ann\"}");
        }
        assertThat(stats()).extracting(Stats::refusals, Stats::revocations).containsOnly(0);

        get(Endpoint.post("test/revoke").withoutAuth());
        store.on(load.rejected(), failed -> {});
        // Those that wait for the refresh get its refusal. Any that have not begun by then are cancelled, or go
        // unsigned.
        List<Throwable> failures = twoHundredCalls().stream()
                .map(call -> catchThrowable(call::join))
                .toList();
        assertThat(failures).doesNotContainNull().anyMatch(failure -> failure.getCause() instanceof AuthException);
        assertThat(store.get(auth.status())).isEqualTo(Auth.Status.SIGNED_OUT);
        assertThat(store.get(REFUSALS)).isEqualTo(1);
        assertThat(stats().refusals).isEqualTo(1);
    }

    @Test
    void twoScopesGetTwoTokens() {
        String billing = get(Endpoint.get("test/scope").scope("billing"));
        assertThat(billing).contains("\"scope\":\"billing\"");
        assertThat(get(Endpoint.get("test/scope").scope("stock"))).contains("\"scope\":\"stock\"");
        assertThat(get(Endpoint.get("test/scope").scope("billing"))).isEqualTo(billing);
    }

    @Test
    void theIssuerIsCheckedAndASignOutRevokesTheGrant() {
        Auth strict = Auth.builder()
                .refreshAt("token")
                .client("desktop")
                .redirectTo("http://localhost/done")
                .issuer(server.url().replaceFirst("/$", ""))
                .revokeAt("token/revocation")
                .appTokens(AppTokens.clientCredentials("token", "poster", "s3cret: +/")
                        .secretInBody()
                        .oneFor("billing", "stock")
                        .header("X-App-Token", ""))
                .build();
        Endpoint authorize =
                Endpoint.get("auth").query("scope", "openid offline_access").query("prompt", "consent");
        try (Store own = Store.builder()
                .add(Http.builder(server.url()).use(strict).build())
                .build()) {
            own.run(AsyncAction.of("signIn", strict.signInWithBrowser(authorize, OidcProviderTest::browse))
                            .with(NONE))
                    .join();
            own.run(strict.refresh()).join();
            assertThat(own.run(load.with(Endpoint.get("test/scope").scope("stock")))
                            .join())
                    .contains("billing stock");
            own.dispatch(strict.signOut());
        }
        assertThat(stats()).isEqualTo(new Stats(1, 0, 1));
    }
}
