package sluice.query;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import sluice.store.Store;

/** Finds cached arguments by their tags. Those of a result are worked out when next needed. Store's thread only. */
final class TagIndex {
    /** @param data what the tags of the result were made from */
    private record Tags(List<?> ofArgument, Optional<?> data, Set<Object> all) {}

    private final Store store;
    private final Map<CachedArgument<?, ?>, Tags> tags = new HashMap<>();
    private final Map<Object, Set<CachedArgument<?, ?>>> byTag = new HashMap<>();
    private final Set<CachedArgument<?, ?>> changed = new LinkedHashSet<>();

    /** For each load under way whose result has tags, those that have been invalidated since it began. */
    private final Map<CachedArgument<?, ?>, Set<Object>> missed = new HashMap<>();

    TagIndex(Store store) {
        this.store = store;
    }

    <A> void add(CachedArgument<A, ?> cached) {
        List<?> ofArgument = List.copyOf(cached.query.settings.tags.apply(cached.argument));
        put(cached, new Tags(ofArgument, Optional.empty(), Set.copyOf(ofArgument)));
    }

    private void put(CachedArgument<?, ?> cached, Tags now) {
        unlist(cached);
        tags.put(cached, now);
        now.all.forEach(tag ->
                byTag.computeIfAbsent(tag, unused -> new LinkedHashSet<>()).add(cached));
    }

    private void unlist(CachedArgument<?, ?> cached) {
        Tags old = tags.remove(cached);
        if (old != null) {
            old.all.forEach(tag ->
                    byTag.computeIfPresent(tag, (unused, all) -> all.remove(cached) && all.isEmpty() ? null : all));
        }
    }

    void remove(CachedArgument<?, ?> cached) {
        unlist(cached);
        changed.remove(cached);
        missed.remove(cached);
    }

    void changed(CachedArgument<?, ?> cached) {
        if (cached.query.settings.tagsByResult != null) {
            changed.add(cached);
        }
    }

    void loadBegan(CachedArgument<?, ?> cached) {
        if (cached.query.settings.tagsByResult != null) {
            missed.put(cached, new HashSet<>());
        }
    }

    /** Returns whether the data has a tag that was invalidated while it was on its way. */
    boolean loadEnded(CachedArgument<?, ?> cached) {
        Set<Object> invalidated = missed.remove(cached);
        return invalidated != null && !invalidated.isEmpty() && !Collections.disjoint(current(cached), invalidated);
    }

    Set<CachedArgument<?, ?>> invalidated(Collection<?> wanted) {
        missed.values().forEach(some -> some.addAll(wanted));
        changed.forEach(this::current);
        changed.clear();
        Set<CachedArgument<?, ?>> found = new LinkedHashSet<>();
        wanted.forEach(tag -> found.addAll(byTag.getOrDefault(tag, Set.of())));
        return found;
    }

    private <A, R> Set<Object> current(CachedArgument<A, R> cached) {
        Tags old = tags.get(cached);
        Optional<R> data = cached.entry().confirmed();
        BiFunction<? super A, ? super R, ? extends Collection<?>> function = cached.query.settings.tagsByResult;
        if (old == null || function == null || old.data.orElse(null) == data.orElse(null)) {
            return old == null ? Set.of() : old.all;
        }
        Set<Object> all = new HashSet<>(old.ofArgument);
        try {
            data.ifPresent(result -> all.addAll(function.apply(cached.argument, result)));
        } catch (RuntimeException failure) {
            store.report(new IllegalStateException("The tags of '" + cached.query + "' failed: " + failure, failure));
        }
        put(cached, new Tags(old.ofArgument, data, all));
        return all;
    }
}
