package sluice.async;

import java.util.List;
import java.util.Set;
import sluice.store.Action;

/**
 * Marks the queries that provide any of these tags as stale; those that are observed reload. Dispatch it from any
 * thread.
 *
 * @param tags values that are compared by {@code equals}
 */
public record Invalidate(Set<?> tags) implements Action {
    /** Copies the tags. */
    public Invalidate {
        tags = Set.copyOf(tags);
    }

    /** Returns the action for these tags. */
    public static Invalidate of(Object... tags) {
        return new Invalidate(Set.copyOf(List.of(tags)));
    }
}
