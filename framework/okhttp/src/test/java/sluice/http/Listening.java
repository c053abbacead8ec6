package sluice.http;

import static sluice.async.None.NONE;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import sluice.async.None;
import sluice.live.Feed;
import sluice.store.Store;
import sluice.testing.VirtualClock;

/** A store on a virtual clock that observes one feed. */
final class Listening implements AutoCloseable {
    final VirtualClock clock = new VirtualClock();
    final Store store;

    /** Its messages, and the texts of what is reported after a "!". */
    final BlockingQueue<Object> heard = new LinkedBlockingQueue<>();

    private final BlockingQueue<Feed.Status> statuses = new LinkedBlockingQueue<>();
    private Feed<None, ?> feed;

    Listening(Http.Builder http) {
        store = Store.builder()
                .scheduler(clock)
                .onError(error -> heard.add("!" + error.getMessage().replaceFirst(".*is skipped: ", "")))
                .add(http.build())
                .build();
    }

    <M> Listening to(Feed.Source<None, M> source) {
        Feed<None, M> made = Feed.of("feed", source);
        feed = made;
        store.on(made.messages(), message -> heard.add(message.content()));
        store.subscribe(made.observe(NONE), statuses::add);
        return this;
    }

    void until(Feed.Status wanted) throws InterruptedException {
        while (statuses.take() != wanted) {}
        settle();
    }

    void settle() {
        CompletableFuture.runAsync(() -> {}, store::execute).join();
    }

    Throwable error() {
        return store.get(feed.error(NONE)).orElseThrow();
    }

    Feed<None, ?> feed() {
        return feed;
    }

    @Override
    public void close() {
        store.close();
    }
}
