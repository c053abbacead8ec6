package sluice.auth;

import static sluice.async.None.NONE;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.internal.run.Definition;
import sluice.http.Endpoint;
import sluice.store.Store;
import sluice.store.internal.Checks;

/** One store's app tokens, by scope. Any thread. */
final class ScopeTokens {
    private final Auth auth;
    private final Store store;
    private final AsyncAction<String, None> fetch;
    /** Replaced at sign-out, so that a reply which arrives afterwards lands in the old map. */
    private volatile Map<String, Tokens> tokens = new ConcurrentHashMap<>();

    ScopeTokens(Auth auth, Store store) {
        this.auth = auth;
        this.store = store;
        this.fetch = Definition.<String, None>ofSluice("auth/appToken", this::fetch)
                .keyedBy(scope -> scope)
                .ignoreWhileRunning();
    }

    AppTokens source() {
        return auth.appTokens.orElseThrow(
                () -> new IllegalStateException("An endpoint names a scope, but Auth has no appTokens(...)"));
    }

    void clear() {
        tokens = new ConcurrentHashMap<>();
    }

    private boolean has(String scope) {
        Tokens held = tokens.get(scope);
        return held != null && !held.expiresWithin(Duration.ZERO, store.now());
    }

    CompletableFuture<?> ready(String scope) {
        // A copy, so that cancelling one call leaves the shared fetch alone.
        return has(scope) ? UserTokens.DONE : store.run(fetch.with(scope)).copy();
    }

    Tokens usable(AsyncContext context, String scope, @Nullable Tokens refused) throws Exception {
        if (refused != null) {
            tokens.remove(scope, refused);
        }
        while (true) {
            context.await(ready(scope));
            Tokens held = tokens.get(scope);
            if (held != null) {
                return held;
            }
            // Another call has just had it refused, or the user has signed out, in which case this throws.
            context.bindToSession();
        }
    }

    boolean dropIfSpent(Tokens used) {
        boolean isSpent = used.mayBeSpent(auth.refreshAhead, store.now());
        if (isSpent) {
            tokens.values().remove(used);
        }
        return isSpent;
    }

    private None fetch(String scope, AsyncContext context) throws Exception {
        Map<String, Tokens> target = tokens;
        if (!has(scope)) {
            Endpoint request = source().request(scope, context.state());
            Checks.that(!request.scope().isPresent(), "The request for an app token cannot itself name a scope");
            target.put(scope, auth.issued(TokenReplies.request(context, request, source().reply, false), store.now()));
        }
        return NONE;
    }
}
