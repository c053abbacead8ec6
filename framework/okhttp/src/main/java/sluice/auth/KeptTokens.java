package sluice.auth;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.auth.internal.SharedStore;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.threads.Chores;

/**
 * One store's use of a {@link TokenStore}, which another instance of the application may be using too. Calls take
 * effect in their order, so a sign-out is never undone by an earlier save. No future here fails. Any thread.
 */
final class KeptTokens {
    /**
     * What a token store holds now.
     *
     * @param others the tokens that another instance has saved
     * @param emptied whether another instance has signed out
     * @param failed whether there is no telling, although there was before
     */
    record Look(Optional<Tokens> others, boolean emptied, boolean failed) {
        static final Look UNCHANGED = new Look(Optional.empty(), false, false);
    }

    private final TokenStore where;
    private final Store store;
    private final Chores chores;

    /** Whether the first load has succeeded, without which nothing can be told to be new. */
    private volatile boolean loaded;

    /** Whether it is known to give back what it has saved, without which an empty one says nothing. */
    private volatile boolean keepsTokens;

    private volatile @Nullable Tokens atLaunch;
    private volatile @Nullable Tokens latest;

    KeptTokens(TokenStore where, Store store) {
        this.where = where;
        this.keepsTokens = where instanceof SharedStore;
        this.store = store;
        this.chores = Lifecycle.of(store).newChores();
    }

    CompletableFuture<Optional<Tokens>> restore() {
        return chores.read(() -> {
                    Optional<Tokens> found = where.load();
                    atLaunch = found.orElse(null);
                    latest = atLaunch;
                    if (found.isPresent()) {
                        keepsTokens = true;
                    }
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

    /** Looks what has become of the tokens that this instance holds. */
    CompletableFuture<Look> look(@Nullable Tokens held) {
        return chores.read(() -> {
                    Optional<Tokens> found = where.load();
                    if (found.isPresent()) {
                        keepsTokens = true;
                    }
                    return new Look(
                            found.filter(it -> loaded
                                    && !it.isSameGrant(held)
                                    && !it.isSameGrant(latest)
                                    && !it.isSameGrant(atLaunch)),
                            found.isEmpty() && keepsTokens && latest != null,
                            false);
                })
                .exceptionally(unreadable -> new Look(Optional.empty(), false, loaded));
    }

    /** Keeps other instances from spending the same refresh token, where the token store can. It may wait. */
    Subscription lockForRefresh() throws InterruptedException {
        return where instanceof SharedStore shared ? shared.lockForRefresh() : () -> {};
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

    /** Forgets the tokens, unless what is there now is {@code spared}. Those it did not hold go to {@code found}. */
    synchronized CompletableFuture<?> clear(@Nullable Tokens held, Predicate<Look> spared, Consumer<Tokens> found) {
        CompletableFuture<Look> look = look(held);
        return write(() -> {
            if (!spared.test(look.getNow(Look.UNCHANGED))) {
                look.getNow(Look.UNCHANGED)
                        .others()
                        .or(() -> Optional.ofNullable(held == null ? latest : null))
                        .ifPresent(found);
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
