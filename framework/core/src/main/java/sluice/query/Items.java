package sluice.query;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.Invalidate;
import sluice.async.Network;
import sluice.async.RunEvent;
import sluice.async.Session;
import sluice.store.Action;
import sluice.store.ActionType;
import sluice.store.Middleware;
import sluice.store.Reset;
import sluice.store.Service;
import sluice.store.Store;

/** All that one store's queries have cached, and the events that concern them. Store's thread only. */
final class Items implements AutoCloseable {
    private static final Service<Items> SERVICE = Service.of("query cache", Items::new);

    private record Key(AsyncAction<?, ?> loader, @Nullable Object argument) {}

    private final Store store;
    private final Map<Key, Item<?, ?>> items = new LinkedHashMap<>();
    private final Map<Object, Set<Item<?, ?>>> byTag = new HashMap<>();
    private final Set<AsyncAction<?, ?>> loaders = new LinkedHashSet<>();
    boolean closed;

    private Items(Store store) {
        this.store = store;
        Middleware middleware = (action, unused, next) -> handle(action, next);
        store.add(middleware);
        store.on(
                ActionType.of(FocusGained.class),
                focus -> store.execute(() -> all().forEach(Item::loadIfObservedAndStale)));
    }

    static Items of(Store store) {
        return store.service(SERVICE);
    }

    @SuppressWarnings("unchecked") // The key holds the query's own loader.
    <A, R> Item<A, R> item(Query<A, R> query, A argument) {
        Key key = new Key(query.loader(), argument);
        Item<A, R> item = (Item<A, R>) items.get(key);
        if (item == null) {
            store.get(query.cache.slice); // Adds it, so that it sees the loader's events.
            item = new Item<>(this, store, query, argument);
            items.put(key, item);
            loaders.add(query.loader());
            for (Object tag : item.tags) {
                byTag.computeIfAbsent(tag, unused -> new LinkedHashSet<>()).add(item);
            }
        }
        return item;
    }

    void forget(Item<?, ?> item) {
        items.remove(new Key(item.query.loader(), item.argument));
        for (Object tag : item.tags) {
            byTag.computeIfPresent(tag, (unused, tagged) -> tagged.remove(item) && tagged.isEmpty() ? null : tagged);
        }
    }

    @SuppressWarnings("unchecked") // They are this query's.
    <A, R> List<Item<A, R>> all(Query<A, R> query) {
        return items.values().stream()
                .filter(item -> item.query == query)
                .map(item -> (Item<A, R>) item)
                .toList();
    }

    List<Item<?, ?>> all() {
        return List.copyOf(items.values());
    }

    private void handle(Action action, Consumer<Action> next) {
        if (action instanceof Reset || action instanceof Session.Ended) {
            all().forEach(Item::abandon);
            loaders.forEach(loader -> store.dispatch(loader.reset()));
            next.accept(action);
            all().forEach(Item::restart);
            return;
        }
        Item<?, ?> loading = action instanceof RunEvent<?, ?> event && loaders.contains(event.action())
                ? items.get(new Key(event.action(), event.argument()))
                : null;
        if (loading != null) {
            loading.hear((RunEvent<?, ?>) action, () -> next.accept(action));
            return;
        }
        next.accept(action);
        if (action instanceof Invalidate invalidate) {
            Set<Item<?, ?>> tagged = new LinkedHashSet<>();
            invalidate.tags().forEach(tag -> tagged.addAll(byTag.getOrDefault(tag, Set.of())));
            tagged.forEach(Item::invalidate);
        } else if (action instanceof Session.Began) {
            all().forEach(Item::invalidate);
        } else if (action instanceof Network.Restored) {
            all().forEach(Item::loadIfObservedAndStale);
        }
    }

    @Override
    public void close() {
        closed = true;
        all().forEach(Item::abandon);
    }
}
