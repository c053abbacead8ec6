package sluice.live;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import sluice.async.Retry;
import sluice.store.Action;

/** The settings of a feed. */
record FeedSettings<A, M>(
        Feed.Source<A, M> source,
        List<BiFunction<A, M, Action>> reactions,
        Function<? super A, ? extends Collection<?>> gapTags,
        Retry retry,
        Duration patience) {
    static <A, M> FeedSettings<A, M> of(Feed.Source<A, M> source) {
        return new FeedSettings<>(
                source,
                List.of(),
                argument -> List.of(),
                Retry.times(Integer.MAX_VALUE).longestWait(Duration.ofSeconds(30)),
                Duration.ofSeconds(60));
    }
}
