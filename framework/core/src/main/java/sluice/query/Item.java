package sluice.query;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.RetryHint;
import sluice.async.RunEvent;
import sluice.async.internal.Sender;
import sluice.query.internal.UnusedTimes;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.Subscription;

/**
 * Decides when one argument of a query is loaded and dropped, and answers those who wait for it. Store's thread only.
 */
final class Item<A, R> {
    /** While an observed query cannot reach the back end, its reloads are how the return is noticed. */
    private static final Duration OFFLINE_RELOAD = Duration.ofSeconds(10);

    final Query<A, R> query;
    final A argument;
    final List<?> tags;
    private final Items items;
    private final Store store;
    /** Those whom the load under way will answer. */
    private final List<Reply<R>> waiting = new ArrayList<>();
    /** Those who asked too late for it, and need the reload that follows. */
    private final List<Reply<R>> waitingForReload = new ArrayList<>();
    /** Those who asked for another page while a reload was under way. */
    private final List<Reply<R>> waitingForPage = new ArrayList<>();

    private int observers;
    private int retainers;
    private boolean loading;
    private boolean invalidatedWhileLoading;
    private boolean restarting;
    private @Nullable Reply<R> load;
    private @Nullable Subscription reloadTimer;
    private @Nullable Subscription dropTimer;

    Item(Items items, Store store, Query<A, R> query, A argument) {
        this.items = items;
        this.store = store;
        this.query = query;
        this.argument = argument;
        this.tags = List.copyOf(query.settings.tags().apply(argument));
    }

    CacheEntry<A, R> entry() {
        return query.cache.entry(store.state(), argument);
    }

    int observers() {
        return observers;
    }

    boolean isFresh() {
        return entry().isFresh(store.now(), query.settings.staleAfter());
    }

    void edit(UnaryOperator<CacheEntry<A, R>> change) {
        CacheEntry<A, R> before = entry();
        CacheEntry<A, R> after = change.apply(before);
        if (after != before) {
            store.dispatch(query.cache.put.with(after));
        }
    }

    Subscription observe() {
        observers++;
        loadIfObservedAndStale();
        settle();
        return () -> {
            observers--;
            cancelIfUnwanted();
            settle();
        };
    }

    Subscription retain() {
        retainers++;
        settle();
        return () -> {
            retainers--;
            settle();
        };
    }

    void loadIfObservedAndStale() {
        if (observers > 0 && !loading && !isFresh()) {
            load(false);
        }
    }

    void fetch(Reply<R> reply, boolean evenIfFresh) {
        if (!evenIfFresh && isFresh()) {
            reply.succeed(entry().state().data().orElseThrow());
        } else {
            await(reply, invalidatedWhileLoading || entry().extending() ? waitingForReload : waiting, false);
        }
    }

    void loadMore(Reply<R> reply) {
        Optional<R> data = entry().confirmed();
        if (data.isEmpty()) {
            fetch(reply, true);
        } else if (loading && !entry().extending()) {
            await(reply, waitingForPage, false);
        } else if (hasMore()) {
            await(reply, waiting, true);
        } else {
            reply.succeed(entry().state().data().orElseThrow());
        }
    }

    private boolean hasMore() {
        return entry().confirmed()
                .filter(data -> data instanceof Pages<?> pages && pages.hasMore())
                .isPresent();
    }

    private void await(Reply<R> reply, List<Reply<R>> queue, boolean extend) {
        queue.add(reply);
        reply.whenDone(() -> {
            if (waiting.remove(reply) || waitingForReload.remove(reply) || waitingForPage.remove(reply)) {
                cancelIfUnwanted();
            }
        });
        if (!loading) {
            load(extend);
        } else if (reply.depth() > 0) {
            // Joining the run moves it to threads that the waiting worker cannot be holding.
            query.loader().with(argument).execute(store, reply.newIncompleteFuture());
        }
    }

    private Stream<Reply<R>> allWaiting() {
        return Stream.of(waiting, waitingForReload, waitingForPage).flatMap(List::stream);
    }

    private void load(boolean extend) {
        if (items.isClosing()) {
            abandon();
            return;
        }
        if (items.holdsBack(this)) {
            return;
        }
        if (extend) {
            edit(entry -> entry.extending(true));
        }
        Optional<Reply<R>> deepest = allWaiting().max(Comparator.comparingInt(Reply::depth));
        if (deepest.isPresent()) {
            load = deepest.get().newIncompleteFuture();
            query.loader().with(argument).execute(store, load);
        } else {
            load = store.run(query.loader().with(argument));
        }
    }

    private void cancelIfUnwanted() {
        if (observers == 0 && allWaiting().findAny().isEmpty()) {
            invalidatedWhileLoading = false;
            cancelLoad();
        }
    }

    private void cancelLoad() {
        if (loading) {
            store.dispatch(query.loader().cancel(argument));
        }
    }

    void invalidate() {
        edit(CacheEntry::invalidated);
        if (loading) {
            invalidatedWhileLoading = true;
        } else {
            loadIfObservedAndStale();
        }
    }

    void setData(R data) {
        if (!Sender.of(store).isFormerUsers()) {
            overtake(entry -> entry.loaded(data, store.now()));
        }
    }

    /** Changes the confirmed data. A load under way may have read the server before that, so it starts again. */
    void overtake(UnaryOperator<CacheEntry<A, R>> change) {
        boolean wasLoading = loading;
        boolean wasExtending = entry().extending();
        restarting = true;
        cancelLoad();
        restarting = false;
        edit(change);
        if (wasLoading) {
            if (!wasExtending) {
                invalidatedWhileLoading = false;
                move(waitingForReload, waiting);
            }
            load(wasExtending && hasMore());
        }
    }

    void hear(RunEvent<?, ?> event) {
        if (event instanceof RunEvent.Pending) {
            loading = true;
        } else if (event instanceof RunEvent.Fulfilled) {
            R shown = entry().state().data().orElseThrow();
            loadEnded(reply -> reply.succeed(shown));
        } else if (event instanceof RunEvent.Rejected<?, ?> rejected) {
            if (load != null
                    && (observers > 0 || retainers > 0 || waiting.stream().anyMatch(Reply::isObserved))) {
                load.whenComplete((data, error) -> {}); // Someone sees this failure, so the runner need not log it.
            }
            loadEnded(reply -> reply.fail(rejected.error()));
        } else if (event instanceof RunEvent.Cancelled) {
            loading = false;
            load = null;
            if (!restarting) {
                cancelWaiting();
            }
        }
        settle();
    }

    private void loadEnded(Consumer<Reply<R>> answer) {
        loading = false;
        load = null;
        waiting.forEach(answer);
        waiting.clear();
        if (invalidatedWhileLoading || !waitingForReload.isEmpty()) {
            invalidatedWhileLoading = false;
            edit(CacheEntry::invalidated);
            move(waitingForReload, waiting);
            load(false);
        } else if (hasMore() && !waitingForPage.isEmpty()) {
            move(waitingForPage, waiting);
            load(true);
        } else {
            waitingForPage.forEach(answer);
            waitingForPage.clear();
        }
    }

    private static <T> void move(List<T> from, List<T> to) {
        to.addAll(from);
        from.clear();
    }

    private void cancelWaiting() {
        invalidatedWhileLoading = false;
        allWaiting()
                .toList()
                .forEach(reply -> reply.fail(new CancellationException("Loading '" + query + "' was cancelled")));
        Stream.of(waiting, waitingForReload, waitingForPage).forEach(List::clear);
    }

    void abandon() {
        cancelLoad();
        cancelWaiting();
    }

    void forgetUnusedTime() {
        dropTimer = timer(dropTimer, Optional.empty(), () -> {});
        UnusedTimes.of(store).end(query, argument);
    }

    /** After the cache was cleared, or a load was held back. */
    void restart() {
        if (!loading && allWaiting().findAny().isPresent()) {
            move(waitingForReload, waiting);
            load(false);
        }
        loadIfObservedAndStale();
        settle();
    }

    /** Starts and stops the timers to match the present situation. */
    void settle() {
        CacheEntry<A, R> entry = entry();
        Optional<Duration> reload = query.settings.pollEvery();
        if (entry.state()
                .error()
                .filter(error -> error instanceof RetryHint hint && hint.isUnreachable())
                .isPresent()) {
            reload = reload.filter(poll -> poll.compareTo(OFFLINE_RELOAD) < 0).or(() -> Optional.of(OFFLINE_RELOAD));
        }
        reloadTimer = timer(reloadTimer, observers > 0 && !loading ? reload : Optional.empty(), () -> {
            reloadTimer = null;
            load(false);
        });
        boolean unused = observers == 0
                && retainers == 0
                && !loading
                && entry.layers().stream().allMatch(Layer::confirmed);
        UnusedTimes times = UnusedTimes.of(store);
        if (!unused) {
            times.end(query, argument);
        }
        Optional<Duration> left = unused ? Optional.of(timeLeft(times.begin(query, argument))) : Optional.empty();
        dropTimer = timer(dropTimer, left, () -> {
            times.end(query, argument);
            items.forget(this);
            store.dispatch(query.cache.drop.with(argument));
        });
    }

    private Duration timeLeft(Duration unusedFor) {
        Duration keepFor = query.settings.keepFor();
        return unusedFor.compareTo(keepFor) < 0 ? keepFor.minus(unusedFor) : Duration.ZERO;
    }

    private @Nullable Subscription timer(@Nullable Subscription running, Optional<Duration> delay, Runnable task) {
        if (delay.isPresent()) {
            return running != null ? running : store.schedule(delay.get(), task);
        }
        if (running != null) {
            running.close();
        }
        return null;
    }
}
