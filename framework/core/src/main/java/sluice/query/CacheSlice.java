package sluice.query;

import java.util.List;
import java.util.function.Predicate;
import sluice.async.AsyncAction;
import sluice.async.AsyncState;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.store.ActionCreator;
import sluice.store.Selector;
import sluice.store.Slice;
import sluice.store.State;

/** The slice in which a query keeps its entries. */
final class CacheSlice<A, R> {
    final Slice<Entities<A, CacheEntry<A, R>>> slice;
    final ActionCreator<CacheEntry<A, R>> put;
    final ActionCreator<A> drop;
    final Selector<Entities<A, Query.Saved<A, R>>> saved;
    private final EntitySelector<A, CacheEntry<A, R>> entries;

    CacheSlice(String name, AsyncAction<A, R> loader) {
        Entities<A, CacheEntry<A, R>> empty = Entities.keyedBy(CacheEntry::argument);
        slice = Slice.of("query/" + name, empty)
                .on(
                        loader.events(),
                        (all, event) -> all.put(entry(all, event.argument()).after(event)))
                .automatic();
        put = slice.action("put", (all, entry) -> all.put(entry));
        drop = slice.action("drop", (all, argument) -> all.remove(argument));
        entries = EntitySelector.of(slice);
        Entities<A, Query.Saved<A, R>> nothing = Entities.keyedBy(Query.Saved::argument);
        saved = slice.mapIncrementally(all -> savedAfter(empty, nothing, all), CacheSlice::savedAfter);
    }

    private static <A, R> Entities<A, Query.Saved<A, R>> savedAfter(
            Entities<A, CacheEntry<A, R>> before,
            Entities<A, Query.Saved<A, R>> saved,
            Entities<A, CacheEntry<A, R>> after) {
        Entities<A, Query.Saved<A, R>> result = saved;
        for (Entities.Change<A, CacheEntry<A, R>> change : after.changesFrom(before)) {
            CacheEntry<A, R> entry = change.after();
            result = entry == null || entry.confirmed().isEmpty()
                    ? result.remove(change.key())
                    : result.put(new Query.Saved<>(
                            change.key(),
                            entry.confirmed().get(),
                            entry.loadedAt().orElseThrow()));
        }
        return result;
    }

    Selector<AsyncState<R>> stateOf(A argument) {
        return entries.byKey(argument).map(entry -> entry.map(CacheEntry::state).orElse(AsyncState.idle()));
    }

    Selector<Boolean> whether(A argument, Predicate<CacheEntry<A, R>> holds) {
        return entries.byKey(argument).map(entry -> entry.filter(holds).isPresent());
    }

    CacheEntry<A, R> entry(State state, A argument) {
        return entry(state.get(slice), argument);
    }

    private static <A, R> CacheEntry<A, R> entry(Entities<A, CacheEntry<A, R>> all, A argument) {
        return all.get(argument).orElseGet(() -> CacheEntry.empty(argument));
    }

    Entities<A, CacheEntry<A, R>> restored(State state, List<Query.Saved<A, R>> found) {
        Entities<A, CacheEntry<A, R>> all = state.get(slice);
        for (Query.Saved<A, R> one : found) {
            all = all.put(entry(all, one.argument()).restored(one.data(), one.loadedAt()));
        }
        return all;
    }
}
