package sluice.auth;

import static sluice.async.None.NONE;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Session;
import sluice.async.internal.run.Definition;
import sluice.auth.Auth.Status;
import sluice.auth.KeptTokens.Look;
import sluice.http.Endpoint;
import sluice.store.Action;
import sluice.store.Effect;
import sluice.store.Setup;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.Lifecycle.Change;
import sluice.store.internal.Lifecycle.Phase;
import sluice.store.internal.threads.Chores;

/** One store's user tokens. They change on the store's thread, or in the one refresh, and are read by any worker. */
final class UserTokens {
    static final CompletableFuture<?> DONE = CompletableFuture.completedFuture(null);
    /** How long a token that is still good is used as it is after its early refresh has failed. */
    private static final Duration PAUSE = Duration.ofSeconds(10);

    private final Auth auth;
    private final Store store;
    private final Runnable onSignOut;
    private final @Nullable KeptTokens kept;
    private final Revocations revocations;
    private final AsyncAction<Long, None> refresh;
    private final CompletableFuture<?> restored = new CompletableFuture<>();
    private volatile @Nullable Tokens tokens;
    private volatile @Nullable Tokens beingReplaced;
    private volatile CompletableFuture<?> renewal = DONE;
    private volatile Instant nextEarlyRefresh = Instant.MIN;
    private boolean closing;

    UserTokens(Auth auth, Store store, Runnable onSignOut) {
        this.auth = auth;
        this.store = store;
        this.onSignOut = onSignOut;
        this.revocations = new Revocations(auth, store);
        this.kept = auth.tokenStore.map(where -> new KeptTokens(where, store)).orElse(null);
        this.refresh = Definition.<Long, None>ofSluice("auth/refresh", this::refresh)
                .keyedBy(serial -> serial)
                .ignoreWhileRunning();
    }

    void install(Setup setup) {
        Lifecycle lifecycle = Lifecycle.of(store);
        setup.add(Effect.onChange(refresh.isPending(), (pending, unused) -> store.execute(this::publishStatus)));
        lifecycle.join(Phase.FLUSH, this::awaitRenewal, Change.CLOSE);
        KeptTokens saved = kept;
        if (saved == null) {
            restored.complete(null);
        } else {
            lifecycle.atStart(
                    Phase.ATTACH, () -> saved.restore().thenAccept(found -> store.execute(() -> resume(found))));
        }
    }

    private void resume(Optional<Tokens> found) {
        if (!restored.isDone()) {
            found.ifPresent(saved -> adopt(saved, Session::resume));
        }
        restored.complete(null);
        publishStatus();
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
        return kept == null ? DONE : kept.save(adopted);
    }

    private Tokens adopt(Tokens given, Function<String, Action> begin) {
        String user = given.user()
                .or(() -> Jwt.subject(
                        given.accessToken().isEmpty() ? given.refreshToken().orElse("") : given.accessToken()))
                .orElseGet(() -> UUID.randomUUID().toString());
        Tokens adopted = auth.received(given, store.now()).forUser(user);
        // The lock keeps workers from seeing the gap. The new session must have begun before they can see its token.
        synchronized (this) {
            if (!store.get(Session.owner()).orElse(user).equals(user)) {
                Tokens former = tokens;
                forget(Session.end());
                revocations.add(adopted.isSameGrant(former) ? null : former);
            }
            revocations.spare(adopted);
            tokens = adopted;
            nextEarlyRefresh = Instant.MIN;
            store.dispatch(begin.apply(user));
        }
        return adopted;
    }

    CompletableFuture<?> signOut() {
        Tokens held = tokens;
        Optional<String> user = Optional.ofNullable(held).flatMap(Tokens::user);
        CompletableFuture<?> cleared = signOut(
                Session.end(),
                now -> now.others()
                        .flatMap(Tokens::user)
                        .filter(other -> !Optional.of(other).equals(user))
                        .isPresent(),
                revocations::add);
        revocations.add(held);
        return cleared;
    }

    private synchronized CompletableFuture<?> signOut(Action end, Predicate<Look> spared, Consumer<Tokens> found) {
        Tokens held = tokens;
        forget(end);
        restored.complete(null);
        publishStatus();
        return kept == null ? DONE : kept.clear(held, spared, found);
    }

    CompletableFuture<?> refreshNow() {
        return restored.thenCompose(unused -> {
            Tokens held = current();
            if (held == null || !canRefresh(held)) {
                throw new IllegalStateException(
                        held == null
                                ? "Nobody is signed in"
                                : "There is no refresh token, or no refreshAt or refreshWith");
            }
            return store.run(refresh.with(held.serial));
        });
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
            store.execute(() -> refused(held, held, reason));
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

    /** Returns whether a token that a server has turned away may have run out, and another can be had. */
    boolean renewIfSpent(AsyncContext context, Tokens used) {
        if (!canReplace(used) || (current() == used && !used.mayBeSpent(auth.refreshAhead, store.now()))) {
            return false;
        }
        try {
            insteadOf(context, used);
        } catch (Exception failure) {
            // The next attempt meets the same trouble, and tells of it.
        }
        return true;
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
            try (Subscription unused = kept == null ? () -> {} : kept.lockForRefresh()) {
                renew(old, context);
            } finally {
                beingReplaced = null;
                done.complete(null);
            }
        }
        return NONE;
    }

    /** Another instance may have rotated the refresh token, and using the old one could end the sign-in of both. */
    private void renew(Tokens old, AsyncContext context) throws Exception {
        Look before = look(old, context);
        Tokens current =
                before.others().filter(other -> isSuccessor(other, old)).orElse(old);
        if (!current.accessToken().equals(old.accessToken())
                && !current.expiresWithin(auth.refreshAhead, store.now())) {
            replace(old, current, false, context);
            return;
        }
        try {
            Endpoint request = auth.refreshRequest.orElseThrow().apply(current).withoutAuth();
            Tokens fresh = auth.issued(
                    TokenReplies.request(context, request, auth.refreshReply, auth.needsRefreshToken), store.now());
            // Another user's sign-in, or a sign-out, in another instance stays as it was saved.
            replace(
                    old,
                    fresh.succeeding(current),
                    current != old || (before.others().isEmpty() && !before.emptied()),
                    context);
        } catch (AuthException failure) {
            if (failure.reason() == AuthException.Reason.TEMPORARY) {
                nextEarlyRefresh = store.now()
                        .plus(failure.retryAfter()
                                .filter(asked -> asked.compareTo(PAUSE) > 0)
                                .orElse(PAUSE));
                throw failure;
            }
            Optional<Tokens> rotated = look(current, context).others().filter(other -> isSuccessor(other, current));
            if (rotated.isPresent()) {
                replace(old, rotated.get(), false, context);
                return;
            }
            AuthException signedOut = failure.signedOut();
            store.execute(() -> refused(old, current, signedOut));
            throw signedOut;
        }
    }

    private Look look(Tokens held, AsyncContext context) throws Exception {
        return kept == null ? Look.UNCHANGED : context.await(kept.look(held));
    }

    private boolean isSuccessor(Tokens other, Tokens held) {
        return other.user().equals(held.user()) && canRefresh(other);
    }

    /** With {@code save}, the tokens are safe before they are used. */
    private void replace(Tokens old, Tokens fresh, boolean save, AsyncContext context) throws Exception {
        CompletableFuture<?> saved;
        synchronized (this) {
            saved = kept == null || !save || tokens != old ? DONE : kept.save(fresh);
        }
        context.await(saved.thenRun(() -> swap(old, fresh)));
        if (current() == fresh) {
            context.dispatch(new Auth.Refreshed());
        } else if (!Optional.ofNullable(current()).flatMap(Tokens::user).equals(fresh.user())
                && save
                && !fresh.isSameGrant(current())) {
            revocations.add(fresh); // The user has signed out meanwhile.
        }
    }

    private synchronized void swap(Tokens old, Tokens fresh) {
        if (tokens == old) {
            tokens = fresh;
        }
    }

    private void refused(Tokens old, Tokens spent, AuthException reason) {
        if (tokens == old) {
            signOut(
                    Session.end(reason),
                    now -> now.failed()
                            || now.others()
                                    .filter(other -> !other.isSameGrant(spent))
                                    .isPresent(),
                    found -> {});
            auth.onRefused.ifPresent(store::dispatch);
        }
    }

    /** The reply to a refresh under way may hold the only valid token. */
    private void awaitRenewal() {
        if (!closing) {
            closing = true;
            Chores.await(store, renewal.copy().completeOnTimeout(null, 2, TimeUnit.SECONDS));
        }
    }
}
