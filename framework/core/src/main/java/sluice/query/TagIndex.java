package sluice.query;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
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

    /** The loads under way whose results have tags, oldest first, with the count of invalidations when they began. */
    private final Map<CachedArgument<?, ?>, Long> loading = new LinkedHashMap<>();

    /** The tags that such a load may have missed, oldest first, with the number of their last invalidation. */
    private final Map<Object, Long> recent = new LinkedHashMap<>();

    private long invalidations;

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
        stopLoading(cached);
    }

    void changed(CachedArgument<?, ?> cached) {
        if (cached.query.settings.tagsByResult != null) {
            changed.add(cached);
        }
    }

    void loadBegan(CachedArgument<?, ?> cached) {
        if (cached.query.settings.tagsByResult != null) {
            loading.remove(cached);
            loading.put(cached, invalidations);
        }
    }

    /** Returns whether the data has a tag that was invalidated while it was on its way. */
    boolean loadEnded(CachedArgument<?, ?> cached) {
        long began = loading.getOrDefault(cached, invalidations);
        boolean missed =
                began < invalidations && current(cached).stream().anyMatch(tag -> recent.getOrDefault(tag, 0L) > began);
        stopLoading(cached);
        return missed;
    }

    private void stopLoading(CachedArgument<?, ?> cached) {
        if (loading.remove(cached) != null) {
            long oldest = loading.isEmpty()
                    ? invalidations
                    : loading.values().iterator().next();
            for (Iterator<Long> numbers = recent.values().iterator(); numbers.hasNext() && numbers.next() <= oldest; ) {
                numbers.remove();
            }
        }
    }

    Set<CachedArgument<?, ?>> invalidated(Collection<?> wanted) {
        if (!loading.isEmpty()) {
            invalidations++;
            for (Object tag : wanted) {
                recent.remove(tag);
                recent.put(tag, invalidations);
            }
        }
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
