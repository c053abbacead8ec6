package sluice.query;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.Invalidate;
import sluice.async.Network;
import sluice.async.RunEvent;
import sluice.async.Session;
import sluice.async.internal.Ownership;
import sluice.store.Action;
import sluice.store.ActionType;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.Lifecycle.Change;
import sluice.store.internal.Lifecycle.Phase;

/** All that one store's queries have cached, and the events that concern them. Store's thread only. */
final class Items {
    private static final Service<Items> SERVICE = Service.of("query cache", Items::new);

    private record Key(AsyncAction<?, ?> loader, @Nullable Object argument) {}

    private final Store store;
    private final Map<Key, Item<?, ?>> items = new LinkedHashMap<>();
    private final Map<Object, Set<Item<?, ?>>> byTag = new HashMap<>();
    private final Map<AsyncAction<?, ?>, Query<?, ?>> byLoader = new LinkedHashMap<>();
    private final Set<Item<?, ?>> heldBack = new LinkedHashSet<>();
    private final Lifecycle lifecycle;

    private Items(Store store) {
        this.store = store;
        this.lifecycle = Ownership.lifecycleOf(store);
        lifecycle.afterReducers(this::hear);
        lifecycle.join(Phase.CLEAR, this::clear, Change.RESET, Change.SIGN_OUT);
        lifecycle.join(Phase.RELOAD, this::reload, Change.RESET, Change.SIGN_OUT, Change.SIGN_IN);
        lifecycle.join(Phase.CANCEL, () -> all().forEach(Item::abandon), Change.CLOSE);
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
            byLoader.put(query.loader(), query);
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

    boolean isClosing() {
        return lifecycle.isUnderWay(Change.CLOSE);
    }

    /** Returns whether a load has to wait, since the cache or its owner is about to change. */
    boolean holdsBack(Item<?, ?> item) {
        if (lifecycle.isChanging()) {
            heldBack.add(item);
        }
        return lifecycle.isChanging();
    }

    private void clear() {
        all().forEach(Item::abandon);
        for (Query<?, ?> query : List.copyOf(byLoader.values())) {
            store.dispatch(query.loader().reset());
            store.dispatch(query.cache.slice.reset());
        }
        all().forEach(Item::forgetUnusedTime);
        heldBack.addAll(items.values());
    }

    private void reload() {
        List<Item<?, ?>> due = List.copyOf(heldBack);
        heldBack.clear();
        due.forEach(Item::restart);
    }

    private void hear(Action action) {
        if (action instanceof RunEvent<?, ?> event) {
            Item<?, ?> loading =
                    byLoader.containsKey(event.action()) ? items.get(new Key(event.action(), event.argument())) : null;
            if (loading != null) {
                loading.hear(event);
            }
        } else if (action instanceof Invalidate invalidate) {
            Set<Item<?, ?>> tagged = new LinkedHashSet<>();
            invalidate.tags().forEach(tag -> tagged.addAll(byTag.getOrDefault(tag, Set.of())));
            tagged.forEach(Item::invalidate);
        } else if (action instanceof Session.Began) {
            all().forEach(Item::invalidate);
        } else if (action instanceof Network.Restored) {
            all().forEach(Item::loadIfObservedAndStale);
        }
    }
}
