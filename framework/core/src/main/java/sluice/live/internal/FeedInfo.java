package sluice.live.internal;

import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import sluice.live.Feed;
import sluice.store.Service;

/**
 * One observed argument of a feed, for the inspector. Immutable.
 *
 * @param status how its connection stands
 * @param error why it was last lost
 * @param messages how many it has delivered
 * @param connections how often it was open
 */
public record FeedInfo(
        String feed, Object argument, Feed.Status status, Optional<Throwable> error, long messages, int connections) {
    /** What describes each of a store's connections. Store's thread only. */
    public static final Service<Set<Supplier<FeedInfo>>> ALL = Service.of("feed infos", store -> new LinkedHashSet<>());
}
