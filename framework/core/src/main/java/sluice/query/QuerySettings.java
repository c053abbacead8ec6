package sluice.query;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.async.Retry;
import sluice.query.Query.Trigger;
import sluice.store.internal.Settings;

/** The settings of a query. */
final class QuerySettings<A, R> extends Settings<QuerySettings<A, R>> {

    Duration staleAfter = Duration.ZERO;
    Duration keepFor = Duration.ofMinutes(5);
    boolean hasKeepFor;
    boolean isLocal;
    Function<CacheEntry<A, R>, Optional<Duration>> pollEvery = entry -> Optional.empty();
    boolean pollsOnlyWithFocus;
    Set<Trigger> triggers = Set.of(Trigger.NEW_OBSERVER, Trigger.WINDOW_FOCUS, Trigger.RECONNECTION);
    Retry retry = Retry.times(3);
    Function<? super A, ? extends Collection<?>> tags = argument -> List.of();
    boolean hasTags;

    @Nullable
    BiFunction<? super A, ? super R, ? extends Collection<?>> tagsByResult;
}
