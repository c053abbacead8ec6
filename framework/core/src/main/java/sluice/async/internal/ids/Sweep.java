package sluice.async.internal.ids;

import java.util.Map;
import java.util.SortedMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.store.State;

/**
 * Gives the temporary id to what has come in under a record's real one before the reply to its create. That can only
 * have come since the create was sent, so it looks at what has changed since. Store's thread only, but for
 * {@link #over}.
 */
public final class Sweep {
    private final IdWalk walk;
    private final Object real;
    private final @Nullable State since;
    private volatile boolean foundOlderRecord;

    /** @param since null if that moment is not known, so that all has to be looked at */
    Sweep(IdWalk walk, Object real, @Nullable State since) {
        this.walk = walk;
        this.real = real;
        this.since = since;
    }

    /** Returns a value with the ids exchanged. {@code place} reads what stood there in an earlier state. */
    @SuppressWarnings("unchecked") // A walk keeps the class.
    public <T> T over(T value, Function<State, @Nullable Object> place) {
        Object earlier = since == null ? null : place.apply(since);
        Object row = earlier instanceof Entities<?, ?> rows
                ? ((Entities<Object, Object>) rows).get(real).orElse(null)
                : earlier instanceof Map<?, ?> map && !(map instanceof SortedMap) ? map.get(real) : null;
        if (row != null && walk.over(row) != row) {
            foundOlderRecord = true;
        }
        return (T) walk.over(value, earlier);
    }

    /** Returns whether the server has answered with a record that was known before, to which anything may refer. */
    boolean hasFoundOlderRecord() {
        return foundOlderRecord;
    }
}
