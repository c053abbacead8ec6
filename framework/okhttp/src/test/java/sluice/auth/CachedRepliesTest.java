package sluice.auth;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.http.Fixture.call;
import static sluice.http.Fixture.reply;

import java.io.IOException;
import java.nio.file.Path;
import okhttp3.Cache;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sluice.http.Endpoint;
import sluice.http.Fixture;
import sluice.testing.TestStore;

/** The cache of the application's own client serves each user their own replies. */
class CachedRepliesTest {
    static final Endpoint ME = Endpoint.get("me");

    final Fixture api = new Fixture();
    final Auth auth = Auth.builder().build();
    OkHttpClient client;

    @BeforeEach
    void start(@TempDir Path folder) {
        client = new OkHttpClient.Builder()
                .cache(new Cache(folder.toFile(), 1 << 20))
                .build();
        api.handler = request -> reply(200, String.valueOf(request.getHeaders().get("Authorization")))
                .setHeader("Cache-Control", "private, max-age=60")
                .build();
    }

    @AfterEach
    void close() throws IOException {
        client.cache().close();
        api.close();
    }

    private TestStore launchAs(String user) {
        TestStore test = TestStore.of(api.http().client(client).use(auth).build());
        if (user != null) {
            test.dispatch(auth.signIn(Tokens.of(user, null).forUser(user)));
        }
        return test;
    }

    private String byTheApplicationItself() throws IOException {
        try (Response response = client.newCall(
                        new Request.Builder().url(api.url("/api/me")).build())
                .execute()) {
            return response.body().string();
        }
    }

    @Test
    void aSignOutEmptiesIt() throws Throwable {
        try (TestStore test = launchAs("ann")) {
            call(test, ME);
            assertThat(call(test, ME)).isEqualTo("Bearer ann");
            assertThat(api.requests).hasSize(1);

            test.dispatch(auth.signOut());

            assertThat(byTheApplicationItself()).isEqualTo("null");
            test.dispatch(auth.signIn(Tokens.of("bob", null).forUser("bob")));
            assertThat(call(test, ME)).isEqualTo("Bearer bob");
        }
    }

    @Test
    void withNoSignOutTheNextLaunchStillTellsUsersApart() throws Throwable {
        for (String user : new String[] {"ann", "ann", "bob", null}) {
            try (TestStore test = launchAs(user)) {
                assertThat(call(test, ME)).isEqualTo(user == null ? "null" : "Bearer " + user);
            }
        }
        assertThat(api.requests).hasSize(3);
    }

    @Test
    void notModifiedDoesNotMakeAnothersReplyTheUsers() throws Throwable {
        api.handler = request -> request.getHeaders().get("If-None-Match") != null
                ? reply(304, "").build()
                : reply(200, request.getHeaders().get("Authorization"))
                        .setHeader("ETag", "\"1\"")
                        .build();
        for (String user : new String[] {"ann", "bob", "bob"}) {
            try (TestStore test = launchAs(user)) {
                assertThat(call(test, ME)).isEqualTo("Bearer " + user);
            }
        }
        assertThat(api.last().getHeaders().get("If-None-Match")).isNotNull();
    }

    @Test
    void aPublicReplyIsForEveryone() throws Throwable {
        api.enqueue(reply(200, "logo").setHeader("Cache-Control", "public, max-age=60"));
        for (String user : new String[] {"ann", null}) {
            try (TestStore test = launchAs(user)) {
                assertThat(call(test, ME)).isEqualTo("logo");
            }
        }
    }

    @Test
    void whereNobodySignsInItIsSharedWithTheApplication() throws Throwable {
        byTheApplicationItself();
        try (TestStore test = launchAs(null)) {
            call(test, ME);
        }
        assertThat(api.requests).hasSize(1);
    }
}
