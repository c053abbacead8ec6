package sluice.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static sluice.async.None.NONE;
import static sluice.http.Fixture.reply;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import mockwebserver3.SocketEffect;
import okhttp3.OkHttpClient;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import retrofit2.Call;
import retrofit2.Retrofit;
import retrofit2.converter.gson.GsonConverterFactory;
import retrofit2.http.GET;
import retrofit2.http.POST;
import sluice.async.AsyncAction;
import sluice.async.Network;
import sluice.async.None;
import sluice.async.Outbox;
import sluice.async.Retry;
import sluice.async.Worker;
import sluice.auth.Auth;
import sluice.auth.Tokens;
import sluice.http.Fixture.Todo;
import sluice.persist.Persistence;
import sluice.store.Store;
import sluice.testing.TestStore;

class RetrofitTest {
    interface Todos {
        @POST("todo")
        CompletableFuture<Todo> addLater(@retrofit2.http.Body Todo todo);

        @POST("todo")
        Call<Void> touch(@retrofit2.http.Header("Authorization") String own);

        @GET("todo")
        Call<Todo> one();

        @GET("todo")
        CompletableFuture<Todo> later();

        @POST("todo")
        Call<Todo> add(@retrofit2.http.Body Todo todo);
    }

    static final Todo MILK = new Todo(1, "milk");

    @AutoClose
    final Fixture api = new Fixture();

    @AutoClose
    Store store;

    Auth auth;
    Todos todos;

    @BeforeEach
    void signInWithASpentToken() {
        auth = Auth.builder().refreshAt("token").build();
        store = Store.builder()
                .add(api.http().header("X-App", "notes").use(auth).build())
                .build();
        todos = todosOn(Http.client(store));
        store.run(auth.signIn(Tokens.of("old", "refresh").forUser("ann"))).join();
        api.handler = request -> request.getTarget().endsWith("token")
                ? reply(200, "{\"access_token\":\"new\"}").build()
                : reply(
                                "Bearer new".equals(request.getHeaders().get("Authorization")) ? 200 : 401,
                                "{\"id\":1,\"title\":\"milk\"}")
                        .build();
    }

    Todos todosOn(OkHttpClient client) {
        return new Retrofit.Builder()
                .baseUrl(api.url("/api/"))
                .client(client)
                .addConverterFactory(GsonConverterFactory.create())
                .build()
                .create(Todos.class);
    }

    long refreshes() {
        return api.requests.stream()
                .filter(request -> request.getTarget().endsWith("token"))
                .count();
    }

    @Test
    void aWriteIsSentAgainWithTheRefreshedToken() throws IOException {
        assertThat(todos.add(MILK).execute().body()).isEqualTo(MILK);

        assertThat(refreshes()).isOne();
        assertThat(api.last().getHeaders().get("X-App")).isEqualTo("notes");
        assertThat(api.last().getBody().utf8()).contains("milk");
    }

    @Test
    void moreWorkersThanThreadsCanWaitForQueuedCallsAndShareOneRefresh() {
        AsyncAction<Integer, Todo> load =
                AsyncAction.of("load", (number, context) -> todos.later().get());

        List<CompletableFuture<Todo>> runs = IntStream.range(0, 40)
                .mapToObj(number -> store.run(load.with(number)).copy())
                .toList();

        assertThat(runs).allSatisfy(run -> assertThat(run.join()).isEqualTo(MILK));
        assertThat(refreshes()).isOne();
    }

    @Test
    void aDurableWriteHasItsKey(@TempDir Path folder) {
        AsyncAction<Todo, Todo> add = AsyncAction.<Todo, Todo>of(
                        "add", (todo, context) -> context.await(todos.addLater(todo)))
                .durable();
        store.add(Persistence.builder(folder).writes(add, Todo.class).build());

        assertThat(store.run(add.with(MILK)).join()).isEqualTo(MILK);

        assertThat(api.last().getHeaders().get("Idempotency-Key")).isNotNull();
        store.close();
    }

    @Test
    void theInterceptorsOfAGeneratedClientTakePart() throws IOException {
        OkHttpClient own = Http.client(store)
                .newBuilder()
                .addInterceptor(chain -> chain.proceed(chain.request()
                        .newBuilder()
                        .header("X-Generated", "yes")
                        .build()))
                .build();

        assertThat(todosOn(own).one().execute().body()).isEqualTo(MILK);

        assertThat(api.last().getHeaders().get("X-Generated")).isEqualTo("yes");
    }

    @Test
    void aServerThatIsGoneIsNoticed() {
        CompletableFuture<None> offline = new CompletableFuture<>();
        store.subscribe(Network.online(), online -> {
            if (!online) {
                offline.complete(NONE);
            }
        });
        api.close();

        assertThatThrownBy(() -> todos.one().execute()).isInstanceOf(NetworkException.class);

        offline.join();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSignOutCancelsACall(boolean inWorker) throws InterruptedException {
        CountDownLatch arrived = new CountDownLatch(1);
        CountDownLatch released = new CountDownLatch(1);
        api.handler = request -> {
            arrived.countDown();
            released.await();
            return reply(200, "{}").build();
        };
        Call<Todo> call = todos.one();
        CompletableFuture<Throwable> failure = new CompletableFuture<>();
        Runnable calling = () -> failure.complete(catchThrowable(call::execute));
        if (inWorker) {
            store.dispatch(AsyncAction.of("load", Worker.<None>doing((none, context) -> calling.run()))
                    .with(NONE));
        } else {
            new Thread(calling).start();
        }
        arrived.await();

        store.dispatch(auth.signOut());

        assertThat(failure.join()).isInstanceOf(IOException.class);
        assertThat(call.isCanceled()).isTrue();
        released.countDown();
    }

    @Test
    void aCallFailsOnTheStoresThreadAndAfterItsClose() {
        CompletableFuture<Throwable> failure = new CompletableFuture<>();
        store.execute(() -> failure.complete(catchThrowable(() -> todos.one().execute())));
        assertThat(failure.join()).hasMessageContaining("would block the store's thread");

        store.close();

        assertThatThrownBy(() -> todos.later().join()).hasCauseInstanceOf(IOException.class);
        assertThat(api.requests).isEmpty();
    }

    @Test
    void callsThatWaitInOkHttpsQueueNeverGoOutInTheNextUsersName() throws InterruptedException {
        CountDownLatch arrived = new CountDownLatch(5);
        CountDownLatch released = new CountDownLatch(1);
        api.handler = request -> {
            arrived.countDown();
            if (api.requests.size() <= 5) {
                released.await();
            }
            return reply(200, "{}").build();
        };
        List<CompletableFuture<Todo>> calls =
                IntStream.range(0, 8).mapToObj(number -> todos.addLater(MILK)).toList();
        arrived.await();

        store.run(auth.signIn(Tokens.of("bobs", "refresh").forUser("bob"))).join();

        assertThat(calls).allSatisfy(call -> assertThatThrownBy(call::join).hasCauseInstanceOf(IOException.class));
        assertThat(api.requests).hasSize(5);
        released.countDown();
    }

    @Test
    void aCredentialOfTheCallersOwnIsKeptAndFollowsNoRedirectElsewhere() throws IOException {
        todos.touch("Basic own").execute();
        assertThat(api.last().getHeaders().get("Authorization")).isEqualTo("Basic own");

        try (Fixture elsewhere = new Fixture()) {
            api.enqueue(reply(302, "").setHeader("Location", elsewhere.url("/")));
            todosOn(Http.client(store)
                            .newBuilder()
                            .addInterceptor(chain -> chain.proceed(chain.request()
                                    .newBuilder()
                                    .header("Authorization", "own")
                                    .build()))
                            .build())
                    .one()
                    .execute();

            assertThat(elsewhere.last().getHeaders().get("Authorization")).isNull();
        }
    }

    @Test
    void aLoginPageIsNoAnswerToADurableWrite(@TempDir Path folder) {
        AsyncAction<Todo, Integer> add = AsyncAction.<Todo, Integer>of(
                        "add", (todo, context) -> todos.touch(null).execute().code())
                .durable();
        api.enqueue(reply(200, "<html><input type=password>").setHeader("Content-Type", "text/html"));

        try (TestStore test = TestStore.of(
                api.http().build(),
                Persistence.builder(folder).writes(add, Todo.class).build())) {
            todos = todosOn(Http.client(test.store()));
            test.dispatch(add.with(MILK));

            assertThat(test.get(Outbox.waiting())).isOne();
        }
    }

    @Test
    void aPostWhoseAnswerBreaksOffIsNotRepeated() {
        AsyncAction<Todo, Todo> add = AsyncAction.<Todo, Todo>of(
                        "add", (todo, context) -> todos.add(todo).execute().body())
                .retry(Retry.times(2));
        api.enqueue(
                reply(200, "{\"id\":1,\"title\":\"milk\"}").onResponseBody(SocketEffect.ShutdownConnection.INSTANCE));

        assertThatThrownBy(() -> store.run(add.with(MILK)).join()).hasCauseInstanceOf(NetworkException.class);

        assertThat(api.requests).hasSize(1);
    }
}
