package sluice.auth;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.http.Fixture.call;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.Session;
import sluice.http.Decoder;
import sluice.http.Endpoint;
import sluice.http.Fixture;
import sluice.store.Store;
import sluice.testing.TestStore;

/** A token store that is slow, or that a second instance uses too. */
class SharedTokensTest {
    static final Endpoint NOTES = Endpoint.get("notes");

    final AuthServer server = new AuthServer();
    TokenStore file;
    Auth auth;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        file = TokenStore.inFile(folder.resolve("tokens.json"));
        file.save(AuthServer.first());
        auth = AuthServer.auth().tokenStore(file).build();
    }

    @AfterEach
    void close() {
        server.close();
    }

    private TestStore launch() {
        return TestStore.of(server.http(auth));
    }

    private Optional<String> savedAccessToken() throws IOException {
        return file.load().map(Tokens::accessToken);
    }

    @Test
    void theSecondInstanceTakesOverWhatTheFirstHasRotated() throws Throwable {
        try (TestStore first = launch();
                TestStore second = launch()) {
            for (int round = 1; round <= 2; round++) {
                server.expired = true;
                for (TestStore instance : round == 1 ? List.of(first, second) : List.of(second, first)) {
                    assertThat(call(instance, NOTES)).isEqualTo("Bearer access-" + round);
                }
            }
            assertThat(server.api.requests)
                    .filteredOn(request -> request.getTarget().endsWith("/token"))
                    .hasSize(2);
            assertThat(savedAccessToken()).contains("access-2");
        }
    }

    @Test
    void instancesThatRefreshAtOnceSpendTheTokenOnce() throws Exception {
        server.expired = true;
        List<Store> stores = Stream.generate(
                        () -> Store.builder().add(server.http(auth)).build())
                .limit(4)
                .toList();
        List<? extends CompletableFuture<String>> calls = stores.stream()
                .map(store -> store.run(Fixture.action(Decoder.of(String.class)).with(NOTES)))
                .toList();
        for (CompletableFuture<String> one : calls) {
            assertThat(one.get(30, SECONDS)).isEqualTo("Bearer access-1");
        }
        stores.forEach(Store::close);
        assertThat(server.api.requests)
                .filteredOn(request -> request.getTarget().endsWith("/token"))
                .hasSize(1);
    }

    @Test
    void aRotationInTheMiddleOfARefusedRefreshIsTakenOver() throws Throwable {
        try (TestStore test = launch()) {
            server.expired = true;
            server.beforeRefresh = () -> {
                server.refreshes.set(1);
                server.expired = false;
                file.save(Tokens.of("access-1", "refresh-1").forUser("ann"));
                return null;
            };
            assertThat(call(test, NOTES)).isEqualTo("Bearer access-1");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"signs out", "is refused", "refreshes"})
    void anotherUsersTokensStayWhateverThisInstanceDoes(String what) throws Throwable {
        try (TestStore anns = launch();
                TestStore bobs = launch()) {
            bobs.dispatch(auth.signIn(Tokens.of("bob's", "bob's too").forUser("bob")));
            server.expired = true;
            switch (what) {
                case "signs out" -> anns.dispatch(auth.signOut());
                case "refreshes" -> assertThat(call(anns, NOTES)).isEqualTo("Bearer access-1");
                default -> {
                    server.refreshes.set(5);
                    assertThatThrownBy(() -> call(anns, NOTES)).isInstanceOf(AuthException.class);
                }
            }
            assertThat(anns.get(Session.user()))
                    .isEqualTo(what.equals("refreshes") ? Optional.of("ann") : Optional.empty());
            assertThat(savedAccessToken()).contains("bob's");
        }
    }

    @Test
    void signingOutForgetsTheUsersTokensWhoeverRotatedThem() throws Throwable {
        try (TestStore first = launch();
                TestStore second = launch()) {
            server.expired = true;
            call(first, NOTES);
            second.dispatch(auth.signOut());
            assertThat(savedAccessToken()).isEmpty();
        }
    }

    @Test
    void aRefreshDoesNotUndoAnotherInstancesSignOut() throws Throwable {
        try (TestStore first = launch();
                TestStore second = launch()) {
            first.dispatch(auth.signOut());
            server.expired = true;
            assertThat(call(second, NOTES)).isEqualTo("Bearer access-1");
            assertThat(savedAccessToken()).isEmpty();
        }
    }

    @Test
    void aSwitchOfUserThatCannotBeSavedLeavesNobodySignedIn() throws IOException {
        TokenStore full = new TokenStore() {
            @Override
            public Optional<Tokens> load() throws IOException {
                return file.load();
            }

            @Override
            public void save(Tokens tokens) throws IOException {
                throw new IOException("full");
            }

            @Override
            public void clear() throws IOException {
                file.clear();
            }
        };
        auth = AuthServer.auth().tokenStore(full).build();
        try (TestStore test = launch()) {
            assertThatThrownBy(() ->
                            test.dispatch(auth.signIn(Tokens.of("bob's", null).forUser("bob"))))
                    .hasMessage("full");
        }
        assertThat(savedAccessToken()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void closingWaitsForASaveButNotForALoadThatNeverEnds(boolean signsIn) throws Exception {
        CompletableFuture<Void> loading = new CompletableFuture<>();
        CompletableFuture<Optional<Tokens>> answer = new CompletableFuture<>();
        List<String> saved = new CopyOnWriteArrayList<>();
        TokenStore locked = new TokenStore() {
            @Override
            public Optional<Tokens> load() {
                loading.complete(null);
                return answer.join(); // Deaf to interrupts, as a native prompt is.
            }

            @Override
            public void save(Tokens tokens) {
                saved.add(tokens.accessToken());
            }

            @Override
            public void clear() {}
        };
        auth = AuthServer.auth().tokenStore(locked).build();
        Store store = Store.builder().add(server.http(auth)).build();
        loading.get(30, SECONDS);
        if (signsIn) {
            store.dispatch(auth.signIn(AuthServer.first()));
        }

        CompletableFuture.runAsync(store::close).get(30, SECONDS);

        assertThat(saved).isEqualTo(signsIn ? List.of("access-0") : List.of());
        answer.complete(Optional.empty());
    }
}
