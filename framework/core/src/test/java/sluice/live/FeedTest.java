package sluice.live;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Retry;
import sluice.async.Session;
import sluice.live.Feed.Status;
import sluice.query.Query;
import sluice.store.Reset;
import sluice.store.Subscription;
import sluice.testing.ManualFeed;
import sluice.testing.ManualWorker;
import sluice.testing.TestStore;

class FeedTest {
    static final Query<None, List<String>> LIST =
            Query.<None, List<String>>of("list", (none, context) -> List.of()).provides(none -> List.of("list"));
    static final Feed<Integer, String> FEED = Feed.<Integer, String>of(
                    "feed", Feed.publisher(room -> new SubmissionPublisher<>()))
            .updates((room, word) -> LIST.patch(NONE, all -> plus(all, word)))
            .afterGap(room -> List.of("list"))
            .retry(Retry.times(2).jitter(0));

    static List<String> plus(List<String> all, String word) {
        return Stream.concat(all.stream(), Stream.of(word)).toList();
    }

    final TestStore test = TestStore.of();

    @AfterEach
    void close() {
        test.close();
    }

    @Test
    void observersShareAConnectionThatEndsWithTheLast() {
        ManualFeed<Integer, String> server = test.hold(FEED);
        List<Status> seen = test.values(FEED.status(1));
        assertThat(server.isConnected(1)).isFalse();
        Subscription first = test.store().subscribe(FEED.observe(1), status -> {});
        Subscription second = test.store().subscribe(FEED.observe(1), status -> {});
        test.settle();
        first.close();
        server.push(1, "a");
        assertThat(test.actions(FEED.messages())).containsExactly(new Feed.Message<>(FEED, 1, "a"));
        test.dispatch(FEED.send(1, "hello"));
        assertThat(server.sent()).containsExactly("hello");
        second.close();
        assertThat(server.isConnected(1)).isFalse();
        assertThat(seen).containsExactly(Status.IDLE, Status.CONNECTING, Status.OPEN, Status.IDLE);
        assertThatThrownBy(test.run(FEED.send(1, "late"))::join).hasMessageContaining("not observed");
    }

    @Test
    void aMessageOutlastsALoadAndStaysBeneathAnOptimisticPatch() {
        ManualFeed<Integer, String> server = test.hold(FEED);
        ManualWorker<None, List<String>> loads = test.hold(LIST.loader());
        AsyncAction<String, String> add = AsyncAction.of("add", (String word, AsyncContext context) -> word)
                .optimistic(word -> LIST.patch(NONE, all -> plus(all, word)));
        test.hold(add);
        test.values(FEED.observe(1));
        test.values(LIST.observe(NONE));
        test.dispatch(add.with("mine"));
        server.push(1, "pushed");
        loads.next().succeed(List.of("loaded"));
        assertThat(test.get(LIST.data(NONE))).contains(List.of("loaded", "pushed", "mine"));
    }

    @Test
    void itReconnectsAndReloadsWhatItMayHaveMissed() {
        ManualFeed<Integer, String> server = test.hold(FEED);
        test.values(FEED.observe(1));
        test.values(LIST.observe(NONE));
        for (int gap = 1; gap <= 4; gap++) {
            test.advance(ofSeconds(10));
            server.drop(1);
            assertThat(test.get(FEED.status(1))).isEqualTo(Status.RECONNECTING);
            assertThat(test.get(FEED.error(1))).isPresent();
            test.advance(ofSeconds(1));
            assertThat(test.get(FEED.status(1))).isEqualTo(Status.OPEN);
            assertThat(test.actions(LIST.loader().fulfilled())).hasSize(gap + 1);
        }
    }

    @Test
    void itGivesUpWithItsRetriesAndNoHandlerOfRunsHears() {
        AtomicInteger attempts = new AtomicInteger();
        test.store().add(FEED.source().replacedBy(Feed.publisher(room -> {
            throw new IllegalStateException("attempt " + attempts.incrementAndGet());
        })));
        test.values(FEED.observe(1));
        test.advance(ofMinutes(5));
        assertThat(test.get(FEED.status(1))).isEqualTo(Status.FAILED);
        assertThat(attempts).hasValue(3);
        test.dispatch(FEED.reconnect(1));
        assertThat(attempts).hasValue(4);
        assertThat(test.actions(AsyncAction.anyRejected())).isEmpty();
    }

    @Test
    void itOutlastsAResetAndEndsWithTheSession() {
        ManualFeed<Integer, String> server = test.hold(FEED);
        test.dispatch(Session.begin("ann"));
        test.values(FEED.observe(1));
        test.dispatch(new Reset());
        assertThat(server.isConnected(1)).isTrue();
        test.dispatch(Session.end());
        test.dispatch(new Reset());
        test.advance(ofMinutes(5));
        assertThat(server.isConnected(1)).isFalse();
        assertThat(test.get(FEED.status(1))).isEqualTo(Status.ENDED);
        test.dispatch(Session.begin("bob"));
        assertThat(test.get(FEED.status(1))).isEqualTo(Status.OPEN);
    }

    @Test
    void aPublisherIsAskedForNoMoreThanTheStoreTakes() {
        AtomicInteger made = new AtomicInteger();
        List<Integer> backlog = new ArrayList<>();
        Feed<None, Integer> numbers = Feed.of(
                "numbers",
                Feed.publisher(none -> subscriber -> subscriber.onSubscribe(new Flow.Subscription() {
                    @Override
                    public void request(long count) {
                        for (int i = 0; i < count && made.get() < 5000; i++) {
                            subscriber.onNext(made.incrementAndGet());
                            if (made.get() == 5000) {
                                subscriber.onComplete();
                            }
                        }
                    }

                    @Override
                    public void cancel() {}
                })));
        test.store().on(numbers.messages(), message -> backlog.add(made.get() - message.content()));
        assertThat(test.values(numbers.observe(NONE))).endsWith(Status.ENDED);
        assertThat(backlog).hasSize(5000).allMatch(ahead -> ahead <= 256);
    }

    @Test
    void aServerThatHangsUpAtOnceUsesUpTheRetriesAndASignInTriesAgain() {
        ManualFeed<Integer, String> server = test.hold(FEED);
        test.dispatch(Session.begin("ann"));
        test.values(FEED.observe(1));
        for (int seconds = 1; seconds <= 3; seconds++) {
            server.drop(1);
            test.advance(ofSeconds(seconds));
        }
        assertThat(test.get(FEED.status(1))).isEqualTo(Status.FAILED);
        test.dispatch(Session.begin("ann"));
        assertThat(server.isConnected(1)).isTrue();
    }

    @Test
    void aRetryThatThrowsFailsTheFeed() {
        Feed<Integer, String> feed = FEED.retry(Retry.times(1).when(error -> {
            throw new IllegalStateException("mistake");
        }));
        ManualFeed<Integer, String> server = test.hold(feed);
        test.values(feed.observe(1));
        assertThatThrownBy(() -> server.drop(1)).hasStackTraceContaining("mistake");
        assertThat(test.get(feed.status(1))).isEqualTo(Status.FAILED);
    }

    @Test
    void aSourceWaitsWhileALoadHoldsTooManyOfItsPatches() {
        AtomicInteger made = new AtomicInteger();
        Query<None, Integer> last = Query.of("last", context -> 0);
        Feed<None, Integer> numbers = Feed.<None, Integer>of(
                        "numbers",
                        Feed.publisher(none -> subscriber -> subscriber.onSubscribe(new Flow.Subscription() {
                            @Override
                            public void request(long count) {
                                for (int i = 0; i < count && made.get() < 12_000; i++) {
                                    subscriber.onNext(made.incrementAndGet());
                                }
                            }

                            @Override
                            public void cancel() {}
                        })))
                .updates((none, number) -> last.patch(NONE, old -> number));
        ManualWorker<None, Integer> loads = test.hold(last.loader());
        test.values(last.observe(NONE));
        test.values(numbers.observe(NONE));
        assertThat(made.get()).isBetween(10_000, 10_256);
        loads.next().succeed(0);
        assertThat(test.get(last.data(NONE))).contains(12_000);
    }

    @Test
    void aSourceWaitsSoonerWhenThosePatchesAreLarge() {
        AtomicInteger made = new AtomicInteger();
        String large = "x".repeat(1 << 16);
        Query<None, Integer> count = Query.of("count", context -> 0);
        Feed<None, String> texts = Feed.<None, String>of(
                        "texts",
                        Feed.publisher(none -> subscriber -> subscriber.onSubscribe(new Flow.Subscription() {
                            @Override
                            public void request(long wanted) {
                                for (int i = 0; i < wanted && made.get() < 2000; i++) {
                                    made.incrementAndGet();
                                    subscriber.onNext(large);
                                }
                            }

                            @Override
                            public void cancel() {}
                        })))
                .updates((none, text) -> count.patch(NONE, old -> old + 1));
        ManualWorker<None, Integer> loads = test.hold(count.loader());
        test.values(count.observe(NONE));
        test.values(texts.observe(NONE));
        assertThat(made.get()).isBetween(256, 640);
        loads.next().succeed(0);
        assertThat(test.get(count.data(NONE))).contains(2000);
    }
}
