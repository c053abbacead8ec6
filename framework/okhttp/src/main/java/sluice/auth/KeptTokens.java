package sluice.auth;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Chores;
import sluice.store.internal.Lifecycle;

/**
 * One store's use of a {@link TokenStore}, which another instance of the application may be using too. Calls take
 * effect in their order, so a sign-out is never undone by an earlier save. No future here fails. Any thread.
 */
final class KeptTokens {
    private final TokenStore where;
    private final Store store;
    private final Chores chores;

    /** Whether the first load has succeeded, without which nothing can be told to be new. */
    private volatile boolean loaded;

    private volatile @Nullable Tokens atLaunch;
    private volatile @Nullable Tokens latest;

    KeptTokens(TokenStore where, Store store) {
        this.where = where;
        this.store = store;
        this.chores = Lifecycle.of(store).newChores();
    }

    CompletableFuture<Optional<Tokens>> restore() {
        return chores.read(() -> {
                    Optional<Tokens> found = where.load();
                    atLaunch = found.orElse(null);
                    latest = atLaunch;
                    loaded = true;
                    return found;
                })
                .exceptionally(failure -> {
                    if (!(failure instanceof CancellationException)) {
                        store.execute(() -> store.report(failure));
                    }
                    return Optional.empty();
                });
    }

    /** Returns the tokens that another instance has saved, unless this one holds them already. */
    CompletableFuture<Optional<Tokens>> savedElsewhere(@Nullable Tokens held) {
        return chores.read(() -> where.load()
                        .filter(found -> loaded
                                && !found.isSameGrant(held)
                                && !found.isSameGrant(latest)
                                && !found.isSameGrant(atLaunch)))
                .exceptionally(unreadable -> Optional.empty());
    }

    /** Keeps other instances from spending the same refresh token, where the token store can. It may wait. */
    Subscription lockForRefresh() throws InterruptedException {
        return where instanceof TokenFile file ? file.lockForRefresh() : () -> {};
    }

    CompletableFuture<?> save(Tokens tokens) {
        return write(() -> {
            Tokens before = latest;
            try {
                where.save(tokens);
            } catch (IOException | RuntimeException failure) {
                if (before != null && !before.user().equals(tokens.user())) {
                    where.clear(); // Or the next launch would sign in as the user before.
                }
                throw failure;
            }
            latest = tokens;
            loaded = true;
        });
    }

    /** Forgets the tokens, unless they are another instance's and {@code spared}. */
    synchronized CompletableFuture<?> clear(@Nullable Tokens held, Predicate<Tokens> spared) {
        CompletableFuture<Optional<Tokens>> elsewhere = savedElsewhere(held);
        return write(() -> {
            if (elsewhere.getNow(Optional.empty()).filter(spared).isEmpty()) {
                where.clear();
                latest = null;
            }
        });
    }

    private synchronized CompletableFuture<?> write(Chores.Write write) {
        return chores.write(write, failure -> {
            if (failure != null) {
                store.report(failure);
            }
        });
    }
}
