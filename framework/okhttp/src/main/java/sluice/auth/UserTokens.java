package sluice.auth;

import static sluice.async.None.NONE;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Session;
import sluice.auth.Auth.Status;
import sluice.http.Endpoint;
import sluice.store.Action;
import sluice.store.Store;
import sluice.store.Workers;

/** One store's user tokens. They change on the store's thread, or in the one refresh, and are read by any worker. */
final class UserTokens {
    static final CompletableFuture<?> DONE = CompletableFuture.completedFuture(null);
    /** How long a token that is still good is used as it is after its early refresh has failed. */
    private static final Duration PAUSE = Duration.ofSeconds(10);

    private final Auth auth;
    private final Store store;
    private final Runnable onSignOut;
    private final AsyncAction<Long, None> refresh;
    private final CompletableFuture<?> restored = new CompletableFuture<>();
    private volatile @Nullable Tokens tokens;
    private volatile @Nullable Tokens beingReplaced;
    private volatile CompletableFuture<?> renewal = DONE;
    private volatile Instant nextEarlyRefresh = Instant.MIN;
    private CompletableFuture<?> chores = DONE;

    UserTokens(Auth auth, Store store, Runnable onSignOut) {
        this.auth = auth;
        this.store = store;
        this.onSignOut = onSignOut;
        this.refresh = AsyncAction.<Long, None>of("auth/refresh", this::refresh)
                .keyedBy(serial -> serial)
                .ignoreWhileRunning();
    }

    void restore() {
        store.on(refresh.events(), event -> store.execute(this::publishStatus));
        if (auth.tokenStore.isEmpty()) {
            restored.complete(null);
            return;
        }
        AtomicReference<@Nullable Tokens> found = new AtomicReference<>();
        // Through the store's queue, so that loading starts only once the store is built.
        store.execute(() -> chore(where -> found.set(where.load().orElse(null)))
                .thenRun(() -> store.execute(() -> {
                    Tokens saved = found.get();
                    if (!restored.isDone() && saved != null) {
                        adopt(saved, Session::resume);
                    }
                    restored.complete(null);
                    publishStatus();
                })));
    }

    private void publishStatus() {
        Status status = !restored.isDone()
                ? Status.RESTORING
                : tokens == null
                        ? Status.SIGNED_OUT
                        : store.get(refresh.isPending()) ? Status.REFRESHING : Status.SIGNED_IN;
        if (store.get(auth.status) != status) {
            store.dispatch(auth.status.set(status));
        }
    }

    CompletableFuture<?> signIn(Tokens given) {
        Tokens adopted = adopt(given, Session::begin);
        restored.complete(null);
        publishStatus();
        return chore(where -> where.save(adopted));
    }

    private Tokens adopt(Tokens given, Function<String, Action> begin) {
        String user = given.user()
                .or(() -> Jwt.subject(given.accessToken()))
                .orElseGet(() -> UUID.randomUUID().toString());
        Tokens adopted = auth.received(given, store.now()).forUser(user);
        // The lock keeps workers from seeing the gap. The old session must be over before they can see the new token.
        synchronized (this) {
            if (!store.get(Session.owner()).orElse(user).equals(user)) {
                forget(Session.end());
            }
            tokens = adopted;
            nextEarlyRefresh = Instant.MIN;
        }
        store.dispatch(begin.apply(user));
        return adopted;
    }

    CompletableFuture<?> signOut() {
        return signOut(Session.end());
    }

    private synchronized CompletableFuture<?> signOut(Action end) {
        forget(end);
        restored.complete(null);
        publishStatus();
        return chore(TokenStore::clear);
    }

    private void forget(Action end) {
        tokens = null;
        onSignOut.run();
        store.dispatch(end);
    }

    private synchronized @Nullable Tokens current() {
        return tokens;
    }

    /** Completes when a call can go ahead, and holds no thread until then. */
    CompletableFuture<?> ready(AsyncContext context) {
        context.bindToSession();
        if (!restored.isDone()) {
            return restored.thenComposeAsync(unused -> ready(context), context.executor());
        }
        Tokens held = current();
        if (held == null || !needsRefresh(held)) {
            return DONE;
        }
        // A stage of its own, so that cancelling this call leaves the refresh alone.
        return store.run(refresh.with(held.serial)).handle((result, error) -> {
            if (error != null && (current() != held || held.expiresWithin(Duration.ZERO, store.now()))) {
                throw new CompletionException(error);
            }
            return NONE;
        });
    }

    private boolean needsRefresh(Tokens held) {
        Instant now = store.now();
        return canRefresh(held)
                && (held.expiresWithin(Duration.ZERO, now)
                        || held == beingReplaced
                        || (held.expiresWithin(auth.refreshAhead, now) && !now.isBefore(nextEarlyRefresh)));
    }

    private boolean canRefresh(Tokens held) {
        return auth.refreshRequest.isPresent()
                && (!auth.needsRefreshToken || held.refreshToken().isPresent());
    }

    @Nullable
    Tokens usable(AsyncContext context) throws Exception {
        context.await(ready(context));
        return current();
    }

    boolean canReplace(@Nullable Tokens refused) {
        Tokens held = current();
        return held != null && (held != refused || canRefresh(held));
    }

    /** Without a way to refresh, a bare 401 may be about one resource. Only an expired or invalid token ends it all. */
    void signOutIfDead(Tokens held, Response refusal) throws AuthException {
        if (held.expiresWithin(Duration.ZERO, store.now())
                || refusal.headers("WWW-Authenticate").toString().contains("invalid_token")) {
            refusal.close();
            AuthException reason = AuthException.refused(
                            "The token is no longer accepted, and cannot be refreshed", Optional.empty())
                    .signedOut();
            store.execute(() -> refused(held, reason));
            throw reason;
        }
    }

    /** A late 401 for a token that has been replaced since needs no further refresh. */
    @Nullable
    Tokens insteadOf(AsyncContext context, @Nullable Tokens refused) throws Exception {
        if (refused != null && current() == refused && canRefresh(refused)) {
            context.await(store.run(refresh.with(refused.serial)).copy());
        }
        return current();
    }

    private None refresh(long serial, AsyncContext context) throws Exception {
        // A refresh whose run a reset has cancelled still goes on, and a second would use a token that it has spent.
        context.await(renewal.copy());
        Tokens old = current();
        if (old != null && old.serial == serial) {
            // Once the server has rotated the token, its reply is the only way to stay signed in.
            context.shield();
            CompletableFuture<?> done = new CompletableFuture<>();
            renewal = done;
            beingReplaced = old;
            try {
                renew(old, context);
            } finally {
                beingReplaced = null;
                done.complete(null);
            }
        }
        return NONE;
    }

    private void renew(Tokens old, AsyncContext context) throws Exception {
        Tokens fresh;
        try {
            Endpoint request = auth.refreshRequest.orElseThrow().apply(old).withoutAuth();
            fresh = auth.received(TokenReplies.request(context, request, auth.refreshReply), store.now())
                    .succeeding(old);
        } catch (AuthException failure) {
            if (failure.reason() == AuthException.Reason.TEMPORARY) {
                nextEarlyRefresh = store.now()
                        .plus(failure.retryAfter()
                                .filter(asked -> asked.compareTo(PAUSE) > 0)
                                .orElse(PAUSE));
                throw failure;
            }
            AuthException signedOut = failure.signedOut();
            store.execute(() -> refused(old, signedOut));
            throw signedOut;
        }

        CompletableFuture<?> saved;
        synchronized (this) {
            saved = tokens != old ? DONE : chore(where -> where.save(fresh)).thenRun(() -> replace(old, fresh));
        }
        context.await(saved.copy());
        if (current() == fresh) {
            context.dispatch(new Auth.Refreshed());
        }
    }

    private synchronized void replace(Tokens old, Tokens fresh) {
        if (tokens == old) {
            tokens = fresh;
        }
    }

    private void refused(Tokens old, AuthException reason) {
        if (tokens == old) {
            signOut(Session.end(reason));
            auth.onRefused.ifPresent(store::dispatch);
        }
    }

    private interface Chore {
        void run(TokenStore where) throws IOException;
    }

    /** In the order asked for, so that a sign-out is never undone by an earlier save. The result never fails. */
    private synchronized CompletableFuture<?> chore(Chore chore) {
        if (auth.tokenStore.isPresent()) {
            chores = chores.thenRunAsync(
                    () -> {
                        try {
                            chore.run(auth.tokenStore.get());
                        } catch (IOException | RuntimeException | Error failure) {
                            store.report(failure);
                        }
                    },
                    task -> store.workers().execute(Workers.CHORES, task));
        }
        return chores;
    }

    private synchronized CompletableFuture<?> lastChore() {
        return chores;
    }

    void flush() {
        try {
            store.workers().waitFor(renewal.copy().completeOnTimeout(null, 2, TimeUnit.SECONDS));
            store.workers().waitFor(lastChore());
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
