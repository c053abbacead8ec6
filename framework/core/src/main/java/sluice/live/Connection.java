package sluice.live;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sluice.async.Invalidate;
import sluice.async.None;
import sluice.async.RetryHint;
import sluice.async.ServerIds;
import sluice.async.internal.ids.IdTable;
import sluice.async.internal.patch.Backlog;
import sluice.async.internal.run.Failures;
import sluice.live.Feed.Status;
import sluice.live.internal.FeedInfo;
import sluice.live.internal.Line;
import sluice.store.Action;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Lifecycle;

/** One observed argument of a feed, through all its attempts to be connected. Store's thread only. */
final class Connection<A, M> implements Supplier<FeedInfo> {
    static final System.Logger LOG = System.getLogger("sluice.live");

    /** Silence is noticed within this share of the patience. */
    private static final int LOOKS = 4;

    /** A connection that ends sooner, with no message, counts as one more failure. */
    private static final Duration STEADY = Duration.ofSeconds(10);

    /** One connection, or the attempt at one. What it says after it was given up is ignored. */
    final class Attempt implements Line<M> {
        final A serverArgument;
        private final Optional<String> resumeFrom = Optional.ofNullable(lastId);
        private final AtomicBoolean watched = new AtomicBoolean();
        private volatile boolean heard;
        private int silentLooks;
        private volatile Runnable probe = () -> {};
        private @Nullable Instant openedAt;
        private @Nullable Consumer<Object> sender;

        private Attempt(A serverArgument) {
            this.serverArgument = serverArgument;
        }

        private boolean isHeard() {
            return attempt == this || replaced == this;
        }

        private void ifCurrent(Runnable task) {
            store.execute(() -> {
                if (attempt == this) {
                    task.run();
                }
            });
        }

        @Override
        public Optional<String> lastId() {
            return resumeFrom;
        }

        @Override
        public void resumeFrom(String id) {
            ifCurrent(() -> lastId = id.isEmpty() ? null : id);
        }

        @Override
        public void waitAtLeast(Duration pause) {
            ifCurrent(() -> leastWait = pause);
        }

        @Override
        public void probeWith(Runnable given) {
            probe = given;
        }

        @Override
        public Duration patience() {
            return feed.settings.patience;
        }

        @Override
        public void alive() {
            heard = true;
            if (!watched.getAndSet(true)) {
                ifCurrent(this::look);
            }
        }

        private void look() {
            silentLooks = heard || backlog.isFull() ? 0 : silentLooks + 1;
            heard = false;
            if (silentLooks == LOOKS) {
                lost(new IOException(
                        "The connection was silent for " + patience().toMillis() + " ms"));
            } else {
                timer = store.schedule(patience().dividedBy(LOOKS), this::look);
                if (silentLooks > 0) {
                    probe.run();
                }
            }
        }

        @Override
        public void opened(@Nullable Consumer<Object> given) {
            ifCurrent(() -> {
                replaced = null;
                sender = given;
                openedAt = store.now();
                opened++;
                show(Status.OPEN, null);
                Set<?> tags = Set.copyOf(feed.settings.gapTags.apply(argument));
                if (!tags.isEmpty()) {
                    store.dispatch(new Invalidate(tags));
                }
                feed.settings.targets.forEach(target -> store.dispatch(target.invalidate()));
            });
        }

        @Override
        public void deliver(M message, int size, Runnable taken) {
            take(taken, () -> {
                backlog.arrived(size);
                failures = 0;
                messages++;
                M known = ids.fromServer(message);
                store.dispatch(new Feed.Message<>(feed, argument, known));
                for (BiFunction<A, M, Action> reaction : feed.settings.reactions) {
                    if (isHeard()) { // Middleware may have signed the user out.
                        react(reaction, known);
                    }
                }
            });
        }

        private void react(BiFunction<A, M, Action> reaction, M message) {
            try {
                store.dispatch(reaction.apply(argument, message));
            } catch (RuntimeException failure) {
                store.report(new IllegalStateException("An update or tag of the feed '" + feed + "' threw", failure));
            }
        }

        @Override
        public void skip(Throwable why, Runnable taken) {
            take(taken, () -> store.report(why));
        }

        private void take(Runnable taken, Runnable use) {
            boolean queued = store.execute(() -> {
                heard = true;
                backlog.whenThereIsRoom(taken);
                if (isHeard()) {
                    use.run();
                }
            });
            if (!queued) {
                taken.run();
            }
        }

        @Override
        public String toString() {
            return String.valueOf(argument);
        }
    }

    int observers;
    private final Feed<A, M> feed;
    private final Store store;
    private final IdTable ids;
    private final Backlog backlog;
    private final A argument;
    private @Nullable Attempt attempt;

    /** A socket that was restarted. What it has received still counts, since no server sends that again. */
    private @Nullable Attempt replaced;

    private @Nullable Reply<None> run;
    private Subscription timer = () -> {};
    private Status status = Status.IDLE;
    private @Nullable Throwable error;
    private @Nullable String lastId;
    private Duration leastWait = Duration.ZERO;
    private Instant notBefore = Instant.MIN;
    private int failures;
    private int opened;
    private long messages;

    Connection(Feed<A, M> feed, Store store, A argument) {
        this.feed = feed;
        this.store = store;
        this.ids = IdTable.of(store);
        this.backlog = Backlog.of(store);
        this.argument = argument;
    }

    void connect() {
        failures = 0;
        show(status == Status.OPEN || status == Status.RECONNECTING ? Status.RECONNECTING : Status.CONNECTING, null);
        Attempt open = attempt != null && attempt.sender != null ? attempt : null;
        tryOnce();
        replaced = attempt == null ? null : open;
    }

    private void tryOnce() {
        hangUp();
        if (observers == 0 || Lifecycle.of(store).isChanging()) {
            return;
        }
        try {
            ids.toServer(argument, null, /* inLine= */ false, this::tryOnce, wait -> timer = wait)
                    .ifPresent(this::start);
        } catch (ServerIds.NotCreatedException never) {
            lost(never);
        }
    }

    private void start(A serverArgument) {
        Attempt next = new Attempt(serverArgument);
        attempt = next;
        Reply<None> started = store.run(feed.connect.with(next));
        run = started;
        started.whenComplete((none, failure) -> next.ifCurrent(() -> {
            if (failure == null) {
                hangUp();
                show(Status.ENDED, null);
            } else {
                lost(failure);
            }
        }));
    }

    private Optional<Duration> waitAfter(Throwable cause) {
        try {
            RetryHint hint = Failures.of(store).hintOf(cause);
            return Optional.of(++failures)
                    .filter(count -> feed.backoff.allows(count, cause, hint))
                    .map(count ->
                            feed.backoff.waitAfter(count, hint, store.now().hashCode() * 31L + argument.hashCode()))
                    .map(wait -> wait.compareTo(leastWait) < 0 ? leastWait : wait);
        } catch (RuntimeException fromPredicate) {
            store.report(fromPredicate);
            return Optional.empty();
        }
    }

    private void lost(Throwable cause) {
        if (attempt != null
                && attempt.openedAt != null
                && !attempt.openedAt.plus(STEADY).isAfter(store.now())) {
            failures = 0;
        }
        hangUp();
        notBefore = store.now().plus(leastWait);
        Optional<Duration> wait = waitAfter(cause);
        show(wait.isPresent() ? Status.RECONNECTING : Status.FAILED, cause);
        wait.ifPresentOrElse(
                time -> timer = store.schedule(time, this::tryOnce),
                () -> LOG.log(System.Logger.Level.WARNING, "The feed '" + feed + "' has given up", cause));
    }

    void hangUp() {
        timer.close();
        attempt = null;
        replaced = null;
        if (run != null) {
            run.cancel(true);
            run = null;
        }
    }

    void resume() {
        lastId = null;
        if (status != Status.ENDED) {
            connect();
        }
    }

    void reconnectIfFailedWith(Class<? extends Throwable> kind) {
        if (status == Status.FAILED && kind.isInstance(error)) {
            connect();
        }
    }

    void networkRestored() {
        if (status == Status.RECONNECTING
                && attempt == null
                && !store.now().isBefore(notBefore)
                && error != null
                && Failures.of(store).hintOf(error).isUnreachable()) {
            tryOnce();
        }
    }

    void endSession() {
        hangUp();
        lastId = null;
        show(Status.ENDED, null);
    }

    void close() {
        hangUp();
        store.execute(() ->
                store.dispatch(feed.standings.set(store.get(feed.standings).remove(argument))));
    }

    void send(Object message) throws IOException {
        Consumer<Object> sender = attempt == null ? null : attempt.sender;
        if (sender == null) {
            throw new IOException("The feed '" + feed + "' "
                    + (status == Status.OPEN ? "has a source that cannot send" : "is " + status + ", and not open"));
        }
        try {
            sender.accept(ids.toServer(message, null, /* inLine= */ true, () -> {}, Subscription::close)
                    .orElseThrow(() -> new IOException("The message refers to a record that has no real id yet")));
        } catch (UncheckedIOException refused) {
            throw requireNonNull(refused.getCause());
        }
    }

    private void show(Status now, @Nullable Throwable why) {
        status = now;
        error = why;
        store.execute(() -> store.dispatch(feed.standings.set(
                store.get(feed.standings).put(new Feed.Standing(argument, now, Optional.ofNullable(why))))));
    }

    @Override
    public FeedInfo get() {
        return new FeedInfo(feed.name(), argument, status, Optional.ofNullable(error), messages, opened);
    }
}
