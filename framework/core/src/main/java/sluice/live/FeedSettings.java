package sluice.live;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import sluice.async.Retry;
import sluice.store.Action;

/** The settings of a feed. They are changed only on a copy that nobody has seen yet. */
final class FeedSettings<A, M> {
    final Feed.Source<A, M> source;
    List<BiFunction<A, M, Action>> reactions = List.of();
    Function<? super A, ? extends Collection<?>> gapTags = argument -> List.of();
    Retry retry = Retry.times(Integer.MAX_VALUE).longestWait(Duration.ofSeconds(30));
    Duration patience = Duration.ofSeconds(60);

    FeedSettings(Feed.Source<A, M> source) {
        this.source = source;
    }

    FeedSettings<A, M> with(Consumer<FeedSettings<A, M>> change) {
        FeedSettings<A, M> copy = new FeedSettings<>(source);
        copy.reactions = reactions;
        copy.gapTags = gapTags;
        copy.retry = retry;
        copy.patience = patience;
        change.accept(copy);
        return copy;
    }
}
