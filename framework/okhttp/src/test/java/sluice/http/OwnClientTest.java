package sluice.http;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;
import static sluice.http.Fixture.call;
import static sluice.http.Fixture.dropped;
import static sluice.http.Fixture.reply;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import okhttp3.Cache;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.RequestBody;
import okio.Buffer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sluice.async.AsyncAction;
import sluice.async.Invalidate;
import sluice.async.Network;
import sluice.async.None;
import sluice.async.Retry;
import sluice.auth.Auth;
import sluice.auth.Tokens;
import sluice.query.Query;
import sluice.store.State;
import sluice.testing.TestStore;

/** The application's OkHttp client works as it does without Sluice. */
class OwnClientTest {
    final Fixture api = new Fixture();
    final Fixture other = new Fixture();

    @TempDir
    Path folder;

    @AfterEach
    void close() {
        api.close();
        other.close();
    }

    Http.Builder with(okhttp3.Interceptor interceptor) {
        return api.http()
                .client(new OkHttpClient.Builder().addInterceptor(interceptor).build());
    }

    @Test
    void aSwitchOfTheHostKeepsHeadersTokensAndRefreshing() throws Throwable {
        Auth auth = Auth.builder().refreshAt("token").build();
        Http http = with(chain -> chain.proceed(chain.request()
                        .newBuilder()
                        .url(chain.request()
                                .url()
                                .newBuilder()
                                .port(other.server.getPort())
                                .build())
                        .build()))
                .header("X-App", "notes")
                .use(auth)
                .build();
        other.enqueue(
                reply(401, ""),
                reply(200, "{\"access_token\":\"new\"}"),
                reply(302, "").setHeader("Location", "moved").setHeader("Set-Cookie", "id=1"));
        try (TestStore test = TestStore.of(http)) {
            test.dispatch(auth.signIn(Tokens.of("old", "refresh")));
            call(test, Endpoint.get("me"));
        }
        assertThat(other.last().getHeaders().toMultimap())
                .containsEntry("authorization", List.of("Bearer new"))
                .containsEntry("cookie", List.of("id=1"))
                .containsEntry("x-app", List.of("notes"));
        assertThat(api.requests).isEmpty();
    }

    @Test
    void aSignedPostGoesOnceAndKeepsTheTypeThatTheInterceptorGaveIt() throws Throwable {
        Http http = with(chain -> {
                    Buffer bytes = new Buffer();
                    assertThat(chain.request().body().isOneShot()).isFalse();
                    chain.request().body().writeTo(bytes);
                    return chain.proceed(chain.request()
                            .newBuilder()
                            .header("Idempotency-Key", UUID.randomUUID().toString())
                            .post(RequestBody.create(bytes.readByteString(), MediaType.get("application/jose")))
                            .build());
                })
                .header("Content-Type", "application/json")
                .build();
        AsyncAction<Endpoint, String> pay =
                Fixture.action(Decoder.of(String.class)).retry(Retry.times(3));
        try (TestStore test = TestStore.of(http)) {
            test.values(pay.error());
            call(test, Endpoint.post("warm"));
            api.enqueue(dropped(), reply(503, "").setHeader("Retry-After", "0"));
            for (int sent = 2; sent <= 3; sent++) {
                test.dispatch(pay.with(Endpoint.post("pay").json(5)));
                test.advance(ofMinutes(1));
                assertThat(api.requests).hasSize(sent);
            }
        }
        assertThat(api.last().getHeaders().get("Content-Type")).isEqualTo("application/jose");
    }

    @Test
    void aKeyFromAnInterceptorStaysBehindInARedirect() throws Throwable {
        api.enqueue(reply(302, "").setHeader("Location", other.url("/file")));
        try (TestStore test = TestStore.of(with(chain -> chain.proceed(
                        chain.request().newBuilder().header("X-Api-Key", "mine").build()))
                .build())) {
            call(test, Endpoint.get("file"));
        }
        assertThat(api.last().getHeaders().get("X-Api-Key")).isEqualTo("mine");
        assertThat(other.last().getHeaders().get("X-Api-Key")).isNull();
    }

    @Test
    void aClientThatFollowsNoRedirectsReportsTheStatusThatWasSent() {
        api.handler = request -> reply(301, "").setHeader("Location", "/new").build();
        try (TestStore test = TestStore.of(api.http()
                .client(new OkHttpClient.Builder().followRedirects(false).build())
                .build())) {
            assertThatThrownBy(() -> call(test, Endpoint.put("old").json(1))).hasMessageContaining("answered 301");
        }
        assertThat(api.requests).hasSize(1);
    }

    @Test
    void theCacheServesAStaleReloadButNotOneAfterAChange() throws Throwable {
        AtomicInteger version = new AtomicInteger();
        api.handler =
                request -> reply(("v" + version).equals(request.getHeaders().get("If-None-Match")) ? 304 : 200, "")
                        .setHeader("X-Version", version.get())
                        .setHeader("ETag", "v" + version)
                        .setHeader("Cache-Control", "max-age=600")
                        .build();
        Query<None, String> notes = Query.of(
                        "notes",
                        Http.worker(
                                response -> response.headers().get("X-Version"),
                                (None none, State state) -> Endpoint.get("notes")))
                .provides(none -> List.of("notes"));
        Invalidate invalidate = new Invalidate(Set.of("notes"));
        try (Cache cache = new Cache(folder.toFile(), 1 << 20);
                TestStore test = TestStore.of(api.http()
                        .client(new OkHttpClient.Builder().cache(cache).build())
                        .build())) {
            test.run(notes.fetch(NONE));
            test.run(notes.fetch(NONE));
            assertThat(api.requests).hasSize(1);
            List<Runnable> changes = List.of(
                    () -> test.dispatch(invalidate),
                    () -> test.dispatch(notes.refetch(NONE)),
                    () -> test.dispatch(notes.setData(NONE, "written")),
                    () -> {
                        test.advance(ofMinutes(6));
                        test.dispatch(invalidate);
                    });
            for (Runnable change : changes) {
                version.incrementAndGet();
                change.run();
                assertThat(test.run(notes.fetch(NONE))).isCompletedWithValue(version.toString());
                assertThat(api.requests).hasSize(version.get() + 1);
            }
            test.dispatch(invalidate);
            assertThat(test.run(notes.fetch(NONE))).isCompletedWithValue("4");
            assertThat(api.last().getHeaders().get("If-None-Match")).isEqualTo("v4");

            api.handler = request -> dropped().build();
            assertThatThrownBy(() -> call(test, Endpoint.get("other"))).isInstanceOf(NetworkException.class);
            call(test, Endpoint.get("notes"));
            assertThat(test.get(Network.online())).isFalse();
        }
    }
}
