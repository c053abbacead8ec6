package sluice.auth;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;
import static sluice.auth.AuthServer.first;
import static sluice.http.Fixture.reply;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import mockwebserver3.MockResponse;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.AsyncState;
import sluice.http.Decoder;
import sluice.http.Endpoint;
import sluice.http.Fixture;
import sluice.store.Action;
import sluice.store.ActionType;
import sluice.store.Reply;
import sluice.store.Reset;
import sluice.store.Store;
import sluice.testing.VirtualClock;

class ConcurrentAuthTest {
    static final Endpoint ME = Endpoint.get("me");

    final AsyncAction<Endpoint, String> load = Fixture.action(Decoder.of(String.class));
    final AuthServer server = new AuthServer();
    final VirtualClock clock = new VirtualClock();
    final TokenStore saved = TokenStore.inMemory();
    final Auth auth = AuthServer.auth()
            .tokenStore(saved)
            .appTokens(AppTokens.from((scope, state) -> Endpoint.get("apps/{scope}", scope), "token", "expires_is_s")
                    .header("X-App", ""))
            .build();
    final Store store = Store.builder().scheduler(clock).add(server.http(auth)).build();
    final CountDownLatch refreshing = new CountDownLatch(1);
    final CountDownLatch proceed = new CountDownLatch(1);

    @BeforeEach
    void signIn() {
        store.run(auth.signIn(first().expiresIn(ofHours(1)))).join();
    }

    @AfterEach
    void close() {
        proceed.countDown();
        store.close();
        server.close();
    }

    private List<Reply<String>> start(int count, Endpoint endpoint) {
        return IntStream.range(0, count)
                .mapToObj(i -> store.run(load.with(endpoint)))
                .toList();
    }

    private void holdTheRefresh() {
        server.beforeRefresh = () -> {
            refreshing.countDown();
            proceed.await();
            return null;
        };
    }

    @Test
    void many401sShareOneRefreshAndALateOneNeedsNoOther() throws Exception {
        CountDownLatch together = new CountDownLatch(30);
        CountDownLatch lateArrived = new CountDownLatch(1);
        server.expired = true;
        server.api.handler = request -> {
            MockResponse response = server.handle(request);
            if (response.getCode() == 401 && request.getTarget().endsWith("late")) {
                lateArrived.countDown();
                proceed.await();
            } else if (response.getCode() == 401) {
                together.countDown();
                together.await();
            }
            return response;
        };
        Reply<String> late = store.run(load.with(Endpoint.get("late")));
        lateArrived.await();
        assertThat(start(50, ME).stream().map(Reply::join)).containsOnly("Bearer access-1");
        proceed.countDown();
        assertThat(late.join()).isEqualTo("Bearer access-1");
        assertThat(server.refreshes).hasValue(1);
    }

    @Test
    void callsThatWaitForATokenHoldUpNothingAndCancellingOneAbortsNoRefresh() throws Exception {
        holdTheRefresh();
        clock.advance(ofHours(1));
        Reply<String> starter = store.run(load.with(ME));
        refreshing.await();
        List<Reply<String>> waiting = start(500, ME);
        starter.cancel(true);
        assertThat(store.run(AsyncAction.of("other", context -> "free").with(NONE))
                        .join())
                .isEqualTo("free");
        proceed.countDown();
        assertThat(waiting.stream().map(Reply::join)).containsOnly("Bearer access-1");
        assertThat(server.api.requests).hasSize(501);
    }

    @Test
    void signingOutDuringARefreshStaysSignedOut() throws Exception {
        store.run(load.with(ME)).join();
        holdTheRefresh();
        clock.advance(ofHours(1));
        Reply<String> waiting = store.run(load.with(ME));
        refreshing.await();
        CompletableFuture<Object> landed = new CompletableFuture<>();
        store.on(ActionType.of(Action.class), action -> {
            if (action.actionType().contains("auth/refresh")) {
                landed.complete(action);
            }
        });
        store.run(auth.signOut()).join();
        proceed.countDown();
        landed.join();
        assertThat(waiting).isCancelled();
        assertThat(store.get(load.state())).isEqualTo(AsyncState.idle());
        assertThatThrownBy(store.run(load.with(ME))::join).hasMessageEndingWith("401: null");
        assertThat(store.get(auth.status())).isEqualTo(Auth.Status.SIGNED_OUT);
        assertThat(saved.load()).isEmpty();
    }

    @Test
    void oneScopeNeverHoldsUpAnotherAndEachTokenIsFetchedOnceUntilItExpires() {
        AtomicInteger issued = new AtomicInteger();
        server.api.handler = request -> {
            if (!request.getTarget().contains("/apps/")) {
                return reply(
                                200,
                                request.getHeaders().get("X-App") + " "
                                        + request.getHeaders().get("Authorization"))
                        .build();
            }
            if (request.getTarget().endsWith("slow")) {
                proceed.await();
            }
            return reply(200, "{\"token\":\"app" + issued.incrementAndGet() + "\",\"expires_is_s\":60}")
                    .build();
        };
        List<Reply<String>> slow = start(300, ME.scope("slow"));
        assertThat(start(20, ME.scope("fast")).stream().map(Reply::join)).containsOnly("app1 Bearer access-0");
        proceed.countDown();
        assertThat(slow.stream().map(Reply::join)).containsOnly("app2 Bearer access-0");
        clock.advance(ofSeconds(59));
        assertThat(store.run(load.with(ME.scope("fast"))).join()).startsWith("app1");
        clock.advance(ofSeconds(1));
        assertThat(store.run(load.with(ME.scope("fast"))).join()).startsWith("app3");
        server.api.enqueue(reply(401, ""));
        assertThat(store.run(load.with(ME.scope("fast").withoutAuth())).join()).isEqualTo("app4 null");
    }

    @Test
    void aResetDuringARefreshLosesNoRotatedToken() throws Exception {
        holdTheRefresh();
        clock.advance(ofHours(1));
        Reply<String> before = store.run(load.with(ME));
        refreshing.await();
        store.dispatch(new Reset());
        assertThatThrownBy(before::join).isInstanceOf(CancellationException.class);
        Reply<String> after = store.run(load.with(ME));
        proceed.countDown();
        assertThat(after.join()).isEqualTo("Bearer access-1");
        assertThat(server.api.requests).hasSize(2);
    }
}
