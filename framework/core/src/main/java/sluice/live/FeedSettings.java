package sluice.live;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import sluice.async.Retry;
import sluice.store.Action;
import sluice.store.internal.Settings;

/** The settings of a feed. */
final class FeedSettings<A, M> extends Settings<FeedSettings<A, M>> {
    final Feed.Source<A, M> source;
    List<BiFunction<A, M, Action>> reactions = List.of();
    Function<? super A, ? extends Collection<?>> gapTags = argument -> List.of();
    List<Feed.Target<?, ?>> targets = List.of();
    Retry retry = Retry.times(Integer.MAX_VALUE).longestWait(Duration.ofSeconds(30));
    Duration patience = Duration.ofSeconds(60);

    FeedSettings(Feed.Source<A, M> source) {
        this.source = source;
    }
}
