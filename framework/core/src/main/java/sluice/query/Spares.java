package sluice.query;

import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import sluice.collection.Entities;

/** The arguments of a saved query that are kept beyond their time, to be there offline. Store's thread only. */
final class Spares<A, R> {
    private static final int MOST_ARGUMENTS = 200;
    private static final int MOST_ROWS = 50_000;

    private final Map<CachedArgument<A, R>, Integer> rows = new LinkedHashMap<>();

    /** Adds one, and drops those that have been unused for longest if there is no room. */
    void add(CachedArgument<A, R> cached, R data, Function<CachedArgument<A, R>, Duration> unusedFor) {
        rows.put(cached, rowsIn(data));
        while (rows.size() > MOST_ARGUMENTS || (rows.size() > 1 && allRows() > MOST_ROWS)) {
            Collections.max(rows.keySet(), Comparator.comparing(unusedFor)).drop();
        }
    }

    boolean remove(CachedArgument<A, R> cached) {
        return rows.remove(cached) != null;
    }

    private long allRows() {
        return rows.values().stream().mapToLong(count -> count).sum();
    }

    private static int rowsIn(Object data) {
        if (data instanceof Entities<?, ?> entities) {
            return entities.size();
        }
        if (data instanceof Pages<?> pages) {
            return pages.pages().stream().mapToInt(page -> page.items().size()).sum();
        }
        return data instanceof Collection<?> many ? many.size() : data instanceof Map<?, ?> map ? map.size() : 1;
    }
}
