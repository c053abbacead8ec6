package sluice.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static sluice.http.Fixture.reply;

import java.util.Base64;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import mockwebserver3.MockResponse;
import mockwebserver3.RecordedRequest;
import sluice.http.Fixture;
import sluice.http.Http;
import sluice.testing.TestStore;

/** An API that accepts the newest access token only, and rotates refresh tokens. */
final class AuthServer implements AutoCloseable {
    final Fixture api = new Fixture();
    final AtomicInteger refreshes = new AtomicInteger();
    volatile boolean expired;
    volatile String lifetime = "3600";
    volatile Callable<?> beforeRefresh = () -> null;

    AuthServer() {
        api.handler = this::handle;
    }

    static Tokens first() {
        return Tokens.of("access-0", "refresh-0").forUser("ann");
    }

    static String jwt(String claims) {
        return "e30." + Base64.getUrlEncoder().withoutPadding().encodeToString(claims.getBytes(UTF_8)) + ".signature";
    }

    MockResponse handle(RecordedRequest request) throws Exception {
        if (!request.getTarget().endsWith("/token")) {
            String token = request.getHeaders().get("Authorization");
            return reply(!expired && ("Bearer access-" + refreshes).equals(token) ? 200 : 401, String.valueOf(token))
                    .build();
        }
        beforeRefresh.call();
        if (!request.getBody().utf8().endsWith("refresh_token=refresh-" + refreshes)) {
            return reply(
                            400,
                            "{\"error\":\"invalid_grant\",\"error_description\":\""
                                    + request.getBody().utf8() + "\"}")
                    .build();
        }
        int next = refreshes.incrementAndGet();
        expired = false;
        return reply(
                        200,
                        "{\"access_token\":\"access-" + next + "\",\"refresh_token\":\"refresh-" + next
                                + "\",\"expires_in\":" + lifetime + "}")
                .build();
    }

    static Auth.Builder auth() {
        return Auth.builder().refreshAt("token");
    }

    Http http(Auth auth) {
        return api.http().use(auth).build();
    }

    TestStore signedIn(Auth auth, Tokens tokens) {
        TestStore test = TestStore.of(http(auth));
        test.dispatch(auth.signIn(tokens));
        return test;
    }

    @Override
    public void close() {
        api.close();
    }
}
