package sluice.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.http.Fixture.call;
import static sluice.http.Fixture.dropped;
import static sluice.http.Fixture.reply;

import java.util.List;
import mockwebserver3.MockResponse;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.Network;
import sluice.auth.Auth;
import sluice.auth.Tokens;
import sluice.testing.TestStore;

class RedirectTest {
    final Fixture api = new Fixture();
    final Fixture allowed = new Fixture();
    final Fixture stranger = new Fixture();
    final Auth auth = Auth.builder().allowOrigin(allowed.url("/")).build();
    final TestStore test =
            TestStore.of(api.http().header("X-App", "notes").use(auth).build());

    @BeforeEach
    void signIn() {
        test.dispatch(auth.signIn(Tokens.of("access", null)));
    }

    @AfterEach
    void close() {
        test.close();
        List.of(api, allowed, stranger).forEach(Fixture::close);
    }

    static MockResponse.Builder to(int status, String url) {
        return reply(status, "").setHeader("Location", url);
    }

    @Test
    void theTokenFollowsToAnAllowedOriginButNotByWayOfAStranger() throws Throwable {
        api.enqueue(to(302, allowed.url("/file")));
        call(test, Endpoint.get("file"));
        assertThat(allowed.last().getHeaders().get("Authorization")).isEqualTo("Bearer access");
        assertThat(allowed.last().getHeaders().get("X-App")).isNull();

        api.enqueue(to(302, stranger.url("/")));
        stranger.enqueue(to(302, allowed.url("/file")));
        allowed.enqueue(to(302, api.url("/back")));
        api.enqueue(reply(401, "").setHeader("WWW-Authenticate", "Bearer error=invalid_token"));
        assertThatThrownBy(() -> call(test, Endpoint.get("file"))).hasMessageContaining("401");
        assertThat(List.of(stranger, allowed, api))
                .allSatisfy(server -> assertThat(server.last().getHeaders().get("Authorization"))
                        .isNull());
        assertThat(test.get(auth.isSignedIn())).isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {300, 301, 302, 307, 308})
    void guardsFollowTheBodyToAnyOrigin(int status) throws Throwable {
        api.enqueue(to(status, stranger.url("/doc")));
        call(
                test,
                Endpoint.put("doc")
                        .text("new", "text/plain")
                        .header("If-Match", "v1")
                        .header("Idempotency-Key", "k")
                        .header("X-Own", "x"));
        assertThat(stranger.last().getMethod()).isEqualTo("PUT");
        assertThat(stranger.last().getBody().utf8()).isEqualTo("new");
        assertThat(stranger.last().getHeaders().names())
                .contains("If-Match", "Idempotency-Key")
                .doesNotContain("X-Own", "X-App", "Authorization");
    }

    @Test
    void guardsFollowARangeAndDoNotFollowToAWritesResult() throws Throwable {
        api.enqueue(to(302, stranger.url("/file")), to(303, "/result"));
        call(test, Endpoint.get("file").header("Range", "bytes=5-").header("If-Range", "v1"));
        assertThat(stranger.last().getHeaders().names()).contains("Range", "If-Range");
        call(test, Endpoint.put("doc").json(1).header("If-Match", "v1").header("Idempotency-Key", "k"));
        assertThat(api.last().getMethod()).isEqualTo("GET");
        assertThat(api.last().getHeaders().names())
                .contains("Authorization")
                .doesNotContain("If-Match", "Idempotency-Key", "Content-Type");
    }

    @Test
    void aBackEndThatAnswersIsOnlineWhereverItsRedirectLeads() {
        stranger.handler = request -> dropped().build();
        api.enqueue(to(302, stranger.url("/")));
        assertThatThrownBy(() -> call(test, Endpoint.get("file")))
                .isInstanceOf(NetworkException.class)
                .hasMessageContaining("failed");
        assertThat(test.get(Network.online())).isTrue();

        api.handler = request -> to(301, "/circle").build();
        assertThatThrownBy(() -> call(test, Endpoint.post("circle")))
                .isInstanceOfSatisfying(
                        StatusException.class,
                        failed -> assertThat(failed.status()).isEqualTo(301));
        assertThat(api.requests).hasSize(22);
        assertThat(test.get(Network.online())).isTrue();
    }

    @Test
    void withoutRedirectsARedirectIsAnError() {
        try (Fixture own = new Fixture();
                TestStore store = TestStore.of(own.http().build())) {
            own.enqueue(Fixture.reply(302, "").setHeader("Location", "/elsewhere"));

            assertThatThrownBy(() -> Fixture.call(store, Endpoint.get("notes").withoutRedirects()))
                    .isInstanceOf(StatusException.class)
                    .hasMessageContaining("302");
            assertThat(own.requests).hasSize(1);
        }
    }
}
