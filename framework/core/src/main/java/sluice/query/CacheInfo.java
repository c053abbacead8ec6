package sluice.query;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import sluice.async.AsyncState;
import sluice.store.Store;

/**
 * One cached argument of one query, for tools. Immutable.
 *
 * @param query the query's name
 * @param argument the argument
 * @param state its state
 * @param loadedAt when its data arrived
 * @param fresh whether a fetch would be answered from the cache
 * @param observers how many keep it loaded
 * @param patches how many patches lie over its confirmed data
 */
public record CacheInfo(
        String query,
        Object argument,
        AsyncState<?> state,
        Optional<Instant> loadedAt,
        boolean fresh,
        int observers,
        int patches) {

    /**
     * Lists what a store has cached.
     *
     * @throws IllegalStateException off the store's thread
     */
    public static List<CacheInfo> of(Store store) {
        if (!store.isStoreThread()) {
            throw new IllegalStateException("The query cache can be listed on the store's thread only");
        }
        return QueryCache.of(store).all().stream().map(CacheInfo::describe).toList();
    }

    private static CacheInfo describe(CachedArgument<?, ?> cached) {
        CacheEntry<?, ?> entry = cached.entry();
        return new CacheInfo(
                cached.query.name(),
                cached.argument,
                entry.state(),
                entry.loadedAt(),
                cached.isFresh(),
                cached.observers(),
                entry.data().layers().size());
    }
}
