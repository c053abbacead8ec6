package sluice.query;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.Invalidate;
import sluice.async.Network;
import sluice.async.RunEvent;
import sluice.async.Session;
import sluice.async.internal.ids.IdTable;
import sluice.async.internal.session.Ownership;
import sluice.query.Query.Trigger;
import sluice.query.internal.Focus;
import sluice.query.internal.KnownQueries;
import sluice.store.Action;
import sluice.store.ActionType;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.Lifecycle.Change;
import sluice.store.internal.Lifecycle.Phase;

/** All that one store's queries have cached, and the events that concern them. Store's thread only. */
final class QueryCache {
    private static final Service<QueryCache> SERVICE = Service.of("query cache", QueryCache::new);

    final FailedPatches failedPatches;
    private final Store store;
    private final Lifecycle lifecycle;
    private final TagIndex tags;
    private final Map<AsyncAction<?, ?>, CachedQuery<?, ?>> byLoader = new LinkedHashMap<>();
    private final Set<CachedArgument<?, ?>> heldBack = new LinkedHashSet<>();
    private boolean focused;

    private QueryCache(Store store) {
        this.store = store;
        this.failedPatches = new FailedPatches(store);
        this.focused = !Focus.of(store).isLost;
        this.tags = new TagIndex(store);
        this.lifecycle = Ownership.lifecycleOf(store);
        lifecycle.afterReducers(this::hear);
        IdTable ids = IdTable.of(store);
        ids.onAssigned(sweep -> all().forEach(cached -> cached.sweep(sweep)));
        ids.onCreating(() -> all().forEach(CachedArgument::createDispatched));
        lifecycle.join(Phase.CLEAR, this::clear, Change.RESET, Change.SIGN_OUT);
        lifecycle.join(Phase.RELOAD, this::reloadUnlessSignedOut, Change.RESET, Change.SIGN_IN);
        lifecycle.join(Phase.RELOAD, () -> lifecycle.whenSettled(this::signedOut), Change.SIGN_OUT);
        lifecycle.join(Phase.CANCEL, () -> all().forEach(cached -> cached.loads.cancel()), Change.CLOSE);
        // As listeners, so that a user interface can tell whether anyone cares.
        store.on(ActionType.of(FocusGained.class), gained -> store.execute(this::focusGained));
        store.on(ActionType.of(FocusLost.class), lost -> store.execute(() -> focused = false));
    }

    static QueryCache of(Store store) {
        return store.service(SERVICE);
    }

    @SuppressWarnings("unchecked") // It is kept under the query's own loader.
    <A, R> CachedQuery<A, R> of(Query<A, R> query) {
        CachedQuery<A, R> known = (CachedQuery<A, R>) byLoader.get(query.loader());
        if (known == null) {
            store.get(query.cache.slice); // Adds it, so that it sees the loader's events.
            known = new CachedQuery<>(query);
            byLoader.put(query.loader(), known);
            store.service(KnownQueries.ALL).put(query.name(), query);
        }
        return known;
    }

    <A, R> CachedArgument<A, R> of(Query<A, R> query, A argument) {
        CachedQuery<A, R> all = of(query);
        CachedArgument<A, R> cached = all.arguments.get(argument);
        if (cached == null) {
            cached = new CachedArgument<>(this, store, query, argument);
            // Nothing is kept of what happened to an argument before it was in the cache.
            if (all.wasChanged || query.settings.hasTags) {
                cached.loads.sourceChanged();
            }
            tags.add(cached);
            all.arguments.put(argument, cached);
            all.cover(cached);
        }
        return cached;
    }

    <A, R> void each(
            Query<A, R> query,
            Optional<A> argument,
            Consumer<CachedQuery<A, R>> forAll,
            Consumer<CachedArgument<A, R>> work) {
        if (argument.isEmpty()) {
            forAll.accept(of(query));
        }
        for (CachedArgument<A, R> cached : argument.map(one -> List.of(of(query, one)))
                .orElseGet(() -> List.copyOf(of(query).arguments.values()))) {
            try {
                work.accept(cached);
            } finally {
                cached.settle();
            }
        }
    }

    @Nullable
    CachedArgument<?, ?> find(AsyncAction<?, ?> loader, @Nullable Object argument) {
        CachedQuery<?, ?> all = byLoader.get(loader);
        return all == null ? null : all.arguments.get(argument);
    }

    /** Notes that its data may have changed. Returns false if it has been dropped. */
    boolean changed(CachedArgument<?, ?> cached) {
        boolean held = find(cached.query.loader(), cached.argument) == cached;
        if (held) {
            tags.changed(cached);
        }
        return held;
    }

    void forget(CachedArgument<?, ?> cached) {
        of(cached.query).arguments.remove(cached.argument);
        tags.remove(cached);
        heldBack.remove(cached);
    }

    List<CachedArgument<?, ?>> all() {
        return byLoader.values().stream()
                .<CachedArgument<?, ?>>flatMap(query -> query.arguments.values().stream())
                .toList();
    }

    boolean hasFocus() {
        return focused;
    }

    /** While the cache or its owner is about to change, a load waits for that. */
    boolean mayLoad(CachedArgument<?, ?> cached) {
        if (lifecycle.isUnderWay(Change.CLOSE)) {
            cached.loads.cancel();
        } else if (lifecycle.isChanging()) {
            heldBack.add(cached);
        }
        return !lifecycle.isChanging();
    }

    private void clear() {
        all().forEach(cached -> cached.loads.cancel());
        for (CachedQuery<?, ?> cached : List.copyOf(byLoader.values())) {
            cached.clearPatches();
            store.dispatch(cached.query.loader().reset());
            store.dispatch(cached.query.cache.slice.reset());
        }
        all().forEach(CachedArgument::cleared);
        heldBack.addAll(all());
    }

    /** By now, the views that it sends away have left. An argument may say what the user has looked for. */
    private void signedOut() {
        all().stream().filter(CachedArgument::isUnused).forEach(CachedArgument::drop);
        reload();
    }

    private void reloadUnlessSignedOut() {
        if (!lifecycle.isSettling(Change.SIGN_OUT)) {
            reload();
        }
    }

    private void reload() {
        List<CachedArgument<?, ?>> due = List.copyOf(heldBack);
        heldBack.clear();
        due.forEach(CachedArgument::restart);
    }

    private void focusGained() {
        boolean returned = !focused;
        focused = true;
        for (CachedArgument<?, ?> cached : all()) {
            cached.reloadIfStale(Trigger.WINDOW_FOCUS);
            if (returned) {
                cached.reloadIfStale(Trigger.APPLICATION_FOCUS);
                cached.focusReturned();
            }
        }
    }

    private void hear(Action action) {
        if (action instanceof RunEvent<?, ?> event) {
            CachedArgument<?, ?> loading = find(event.action(), event.argument());
            if (loading != null) {
                hear(event, loading);
            }
        } else if (action instanceof Invalidate invalidate) {

            tags.invalidated(invalidate.tags()).forEach(CachedArgument::invalidate);
        } else if (action instanceof Session.Began) {
            all().forEach(CachedArgument::invalidate);
        } else if (action instanceof Network.Restored) {
            all().forEach(cached -> cached.reloadIfStale(Trigger.RECONNECTION));
        }
    }

    private void hear(RunEvent<?, ?> event, CachedArgument<?, ?> loading) {
        if (event instanceof RunEvent.Pending) {
            tags.loadBegan(loading);
        } else if (loading.entry().load().isEmpty() && tags.loadEnded(loading)) {
            loading.loads.outdate();
        }
        loading.hear(event);
    }
}
