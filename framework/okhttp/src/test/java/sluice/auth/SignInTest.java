package sluice.auth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;
import static sluice.auth.AuthServer.first;
import static sluice.http.Fixture.call;
import static sluice.http.Fixture.reply;

import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import mockwebserver3.MockResponse;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import okio.ByteString;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.async.Session;
import sluice.http.Decoder;
import sluice.http.Endpoint;
import sluice.http.Fixture;
import sluice.http.Http;
import sluice.store.Reply;
import sluice.store.State;
import sluice.store.Store;
import sluice.testing.TestStore;
import sluice.testing.VirtualClock;

class SignInTest {
    static final Endpoint ME = Endpoint.get("me");
    static final Path SAMPLE = Path.of("src/test/resources/samples/tokens-format-1.json");

    final AuthServer server = new AuthServer();

    @TempDir
    Path folder;

    @AfterEach
    void close() {
        server.close();
    }

    @Test
    void aSignInSurvivesARestartAndARotatedTokenIsSavedBeforeItIsUsed() throws Throwable {
        Path file = Files.copy(SAMPLE, folder.resolve("tokens.json"));
        Auth auth = AuthServer.auth().tokenStore(TokenStore.inFile(file)).build();
        server.api.handler = request -> {
            MockResponse response = server.handle(request);
            return request.getTarget().endsWith("me") && response.getCode() == 200
                    ? reply(200, Files.readString(file)).build()
                    : response;
        };
        for (int launch = 0; launch < 2; launch++) {
            try (Store store = Store.builder()
                    .scheduler(new VirtualClock())
                    .add(server.http(auth))
                    .build()) {
                assertThat(store.run(Fixture.action(Decoder.of(String.class)).with(ME))
                                .join())
                        .isEqualTo(Files.readString(SAMPLE)
                                .replace("saved-access", "access-1")
                                .replace("refresh-0", "refresh-1"));
                assertThat(store.get(Session.user())).contains("ann");
            }
        }
        assertThat(server.refreshes).hasValue(1);
        if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                    .isEqualTo("rw-------");
        }
        try (TestStore test = TestStore.of(server.http(auth))) {
            test.dispatch(auth.signOut());
            assertThat(file).doesNotExist();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"{\"format\":2,\"accessToken\":\"secret\"}", "{\"format\":\"secret\""})
    void anUnreadableTokenFileIsReportedAndKept(String content) throws Exception {
        Path file = Files.writeString(folder.resolve("tokens.json"), content);
        Auth auth = AuthServer.auth().tokenStore(TokenStore.inFile(file)).build();
        List<Throwable> errors = new CopyOnWriteArrayList<>();
        try (Store store =
                Store.builder().add(server.http(auth)).onError(errors::add).build()) {
            store.run(auth.signIn(first())).join();
        }
        assertThat(errors).hasSize(1);
        assertThat(errors.get(0))
                .hasMessageContaining(file.toString())
                .hasNoCause()
                .message()
                .doesNotContain("secret");
        assertThat(folder)
                .isDirectoryContaining(path -> path.toString().contains(".unreadable-")
                        && path.toFile().length() == content.length());
    }

    @Test
    void aSlowTokenStoreRunsOffTheStoreThreadAndCannotUndoASignOut() {
        CompletableFuture<Optional<Tokens>> loading = new CompletableFuture<>();
        CountDownLatch cleared = new CountDownLatch(1);
        Auth auth = Auth.builder()
                .tokenStore(new TokenStore() {
                    @Override
                    public Optional<Tokens> load() {
                        return loading.join();
                    }

                    @Override
                    public void save(Tokens tokens) {}

                    @Override
                    public void clear() {
                        cleared.countDown();
                    }
                })
                .build();
        try (Store store = Store.builder().add(server.http(auth)).build()) {
            assertThat(store.get(auth.status())).isEqualTo(Auth.Status.RESTORING);
            Reply<None> signedOut = store.run(auth.signOut());
            store.execute(() -> loading.complete(Optional.of(first())));
            signedOut.join();
            assertThat(store.get(auth.status())).isEqualTo(Auth.Status.SIGNED_OUT);
            assertThat(cleared.getCount()).isZero();
        }
    }

    @Test
    void aFormIsOneActionAndMaySwitchTheUser() throws Throwable {
        Auth auth = AuthServer.auth().build();
        AsyncAction<String, None> signIn = AsyncAction.of(
                "signIn",
                auth.signInWith(Http.worker(
                        Tokens.decoder(),
                        (String name, State state) -> Endpoint.post("login").form(Map.of("name", name)))));
        try (TestStore test = server.signedIn(auth, Tokens.of("other", null))) {
            server.api.enqueue(reply(
                    200, "{\"access_token\":\"access-0\",\"id_token\":\"" + AuthServer.jwt("{\"sub\":7}") + "\"}"));
            assertThat(test.run(signIn.with("bob"))).isCompletedWithValue(NONE);
            assertThat(test.get(Session.user())).contains("7");
            assertThat(test.actions().toString() + test.store().state()).doesNotContain("access-0");
            assertThat(call(test, ME)).endsWith("access-0");
        }
    }

    private static int visit(HttpUrl authorize, String query) throws IOException {
        Request request = new Request.Builder()
                .url(authorize.queryParameter("redirect_uri") + "?" + query)
                .build();
        try (Response response = new OkHttpClient().newCall(request).execute()) {
            return response.code();
        }
    }

    @Test
    void theBrowserFlowChecksStateProvesItsVerifierAndStopsListening() throws Exception {
        Auth auth = AuthServer.auth().client("app").build();
        BlockingQueue<URI> opened = new LinkedBlockingQueue<>();
        AsyncAction<None, None> signIn = AsyncAction.of(
                "signIn", auth.signInWithBrowser(Endpoint.get("authorize").query("scope", "a b"), opened::add));
        try (Store store = Store.builder().add(server.http(auth)).build()) {
            Reply<None> denied = store.run(signIn.with(NONE));
            HttpUrl url = HttpUrl.get(opened.take());
            visit(url, "error=access_denied&state=" + url.queryParameter("state"));
            assertThatThrownBy(denied::join).hasMessageContaining("access_denied");

            server.api.enqueue(reply(200, "{\"access_token\":\"access-0\"}"));
            Reply<None> run = store.run(signIn.with(NONE));
            HttpUrl authorize = HttpUrl.get(opened.take());
            assertThat(visit(authorize, "code=forged&state=" + url.queryParameter("state")))
                    .isEqualTo(400);
            assertThat(visit(authorize, "code=real&state=" + authorize.queryParameter("state")))
                    .isEqualTo(200);
            run.join();
            HttpUrl form = HttpUrl.get(
                    "http://127.0.0.1/?" + server.api.last().getBody().utf8());
            assertThat(form.queryParameter("code")).isEqualTo("real");
            assertThat(ByteString.encodeUtf8(form.queryParameter("code_verifier"))
                            .sha256()
                            .base64Url())
                    .isEqualTo(authorize.queryParameter("code_challenge") + "=");
            assertThat(store.get(auth.status())).isEqualTo(Auth.Status.SIGNED_IN);
            assertThatThrownBy(() -> visit(authorize, "")).isInstanceOf(ConnectException.class);
        }
    }
}
