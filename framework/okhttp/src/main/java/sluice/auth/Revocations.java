package sluice.auth;

import static sluice.async.None.NONE;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Retry;
import sluice.async.internal.run.Definition;
import sluice.http.Endpoint;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.threads.Chores;

/** Tells the server of the tokens that one store has given up (RFC 7009). Any thread. */
final class Revocations {
    private static final System.Logger LOG = System.getLogger("sluice.auth");
    private static final Duration PATIENCE_ON_CLOSE = Duration.ofSeconds(2);

    private record Pending(Tokens tokens, CompletableFuture<?> over) {}

    private final Auth auth;
    private final Store store;
    private final AsyncAction<Long, None> revoke;
    private final Map<Long, Pending> pending = new ConcurrentHashMap<>();
    private volatile boolean closing;

    Revocations(Auth auth, Store store) {
        this.auth = auth;
        this.store = store;
        this.revoke = Definition.<Long, None>ofSluice("auth/revoke", this::send).retry(Retry.times(5));
        Lifecycle.of(store).join(Lifecycle.Phase.COMMIT, this::awaitAll, Lifecycle.Change.CLOSE);
    }

    void add(@Nullable Tokens tokens) {
        if (tokens != null
                && auth.revocationUrl.isPresent()
                && pending.putIfAbsent(tokens.serial, new Pending(tokens, new CompletableFuture<>())) == null) {
            start(tokens.serial);
        }
    }

    /** Signing in again with the same tokens keeps them. */
    void spare(Tokens held) {
        pending.values().removeIf(one -> one.tokens.isSameGrant(held));
    }

    private void start(long serial) {
        store.run(revoke.with(serial)).whenComplete((none, failure) -> {
            if (failure instanceof CancellationException && !closing && pending.containsKey(serial)) { // By a Reset.

                start(serial);
            } else if (pending.remove(serial) != null) {
                LOG.log(
                        System.Logger.Level.WARNING,
                        "The tokens were not revoked, and stay valid until they expire",
                        failure);
            }
        });
    }

    private None send(long serial, AsyncContext context) throws Exception {
        Pending one = pending.get(serial);
        if (one == null) {
            return NONE;
        }
        // Revoking a refresh token ends its whole grant.
        Map<String, String> form = one.tokens
                .refreshToken()
                .map(token -> Map.of("token", token, "token_type_hint", "refresh_token"))
                .orElseGet(() -> Map.of("token", one.tokens.accessToken(), "token_type_hint", "access_token"));
        Endpoint request =
                auth.client.request(auth.revocationUrl.orElseThrow(), form).cookies(Endpoint.Cookies.OMIT);
        try {
            context.shield();
            TokenReplies.request(context, request, response -> NONE, true);
            pending.remove(serial);
            return NONE;
        } finally {
            one.over.complete(null);
        }
    }

    /** Signing out and closing often come together. */
    private void awaitAll() {
        closing = true;
        CompletableFuture<?>[] attempts =
                pending.values().stream().map(Pending::over).toArray(CompletableFuture<?>[]::new);
        Chores.await(
                store,
                CompletableFuture.allOf(attempts)
                        .completeOnTimeout(null, PATIENCE_ON_CLOSE.toMillis(), TimeUnit.MILLISECONDS));
    }
}
