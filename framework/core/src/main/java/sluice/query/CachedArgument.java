package sluice.query;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.async.RunEvent;
import sluice.async.ServerIds;
import sluice.async.internal.ids.IdTable;
import sluice.async.internal.ids.Sweep;
import sluice.async.internal.patch.Backlog;
import sluice.async.internal.run.Failures;
import sluice.async.internal.run.Runner;
import sluice.async.internal.session.Membership;
import sluice.query.CacheEntry.Freshness;
import sluice.query.Query.Trigger;
import sluice.query.internal.UnusedTimes;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Checks;

/** Decides when one argument of a query is loaded, goes stale and is dropped. Store's thread only. */
final class CachedArgument<A, R> {
    /** While an observed query cannot reach the back end, its reloads are how the return is noticed. */
    private static final Duration OFFLINE_RELOAD = Duration.ofSeconds(10);

    final Query<A, R> query;
    final A argument;
    final LoadCycle<A, R> loads;
    private final QuerySettings<A, R> settings;
    private final QueryCache cache;
    private final Store store;
    private final Alarm polling;
    private final Alarm ageing;
    private final Alarm dropping;
    private final Set<Long> patchedBy = new HashSet<>(0);
    private @Nullable Object assignments;
    private int observers;
    private int retainers;

    /** Whether a poll has fallen due while the application had no focus. */
    private boolean pollOverdue;

    CachedArgument(QueryCache cache, Store store, Query<A, R> query, A argument) {
        this.cache = cache;
        this.store = store;
        this.query = query;
        this.settings = query.settings;
        this.argument = argument;
        this.loads = new LoadCycle<>(this, store);
        this.polling = new Alarm(store, this::poll);
        this.ageing = new Alarm(store, () -> edit(entry -> entry.stale(Freshness.AGED)));
        this.dropping = new Alarm(store, this::expire);
    }

    CacheEntry<A, R> entry() {
        return query.cache.entry(store.state(), argument);
    }

    FailedPatches failedPatches() {
        return cache.failedPatches;
    }

    int observers() {
        return observers;
    }

    boolean isObserved() {
        return observers > 0;
    }

    boolean isWatched() {
        return observers > 0 || retainers > 0;
    }

    boolean isFresh() {
        return entry().freshFor(store.now(), settings.staleAfter).isPresent();
    }

    void edit(UnaryOperator<CacheEntry<A, R>> change) {
        CacheEntry<A, R> before = entry();
        CacheEntry<A, R> after = change.apply(before);
        if (after != before) {
            store.dispatch(query.cache.put.with(after));
            noteBacklog(after);
        }
    }

    private void noteBacklog(CacheEntry<A, R> entry) {
        Backlog.of(store)
                .set(this, entry.load().map(load -> load.meanwhile().count).orElse(0));
    }

    /** Only the first counts as new: any other may be the same view's, with a selector that was built anew. */
    Subscription observe() {
        if (++observers == 1) {
            CacheEntry<A, R> entry = entry();
            if (entry.loadedAt().isEmpty() || entry.freshness() == Freshness.INVALID) {
                loads.reload();
            } else {
                reloadIfStale(Trigger.NEW_OBSERVER);
            }
        }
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

    void reloadIfStale(Trigger trigger) {
        if (isObserved() && settings.triggers.contains(trigger) && !isFresh()) {
            loads.reload();
        }
    }

    void fetch(Reply<R> reply, boolean evenIfFresh) {
        if (!evenIfFresh && isFresh()) {
            reply.succeed(entry().state().data().orElseThrow());
        } else {
            if (evenIfFresh) {
                loads.sourceChanged();
            }
            loads.fetch(reply);
        }
    }

    boolean mayLoad() {
        return cache.mayLoad(this);
    }

    void cancelIfUnwanted() {
        if (!isObserved() && !loads.isAwaited()) {
            loads.cancel();
        }
    }

    void invalidate() {
        loads.sourceChanged();
        edit(entry -> entry.stale(Freshness.INVALID));
        loads.outdate();
        if (isObserved()) {
            loads.reload();
        }
        settle();
    }

    void setData(R data) {
        if (!Membership.isSentForFormerUser(store)) {
            if (cache.of(query).spares.remove(this)) {
                forgetUnusedTime(); // Fresh data has its own time.
            }
            loads.sourceChanged();
            edit(entry -> entry.set(data, store.now(), !isSentByOwnLoad()));
        }
    }

    /** @param alone whether the patch is for this argument alone, and so would be lost with it */
    void show(long runId, Layer.Edit<R> change, boolean alone) {
        if (alone) {
            patchedBy.add(runId);
        }
        edit(entry -> entry.show(runId, change));
    }

    void withdraw(long runId) {
        patchedBy.remove(runId);
        edit(entry -> entry.withdraw(runId));
    }

    void confirm(long runId, Layer.Edit<R> change) {
        if (!Membership.isSentForFormerUser(store)) {
            loads.sourceChanged();
            catchUpWithIds();
            edit(entry -> runId == 0 ? entry.commit(change, !isSentByOwnLoad()) : entry.confirm(runId, change));
        }
    }

    private boolean isSentByOwnLoad() {
        return Runner.of(store).senders().anyMatch(run -> run.id() == loads.runId());
    }

    void sweep(Sweep sweep) {
        exchangeIds(data -> sweep.over(
                data, state -> query.cache.entry(state, argument).confirmed().orElse(null)));
    }

    /**
     * A sweep finds an older record by its key. Data without keys is looked through before a patch, which costs as
     * much.
     */
    private void catchUpWithIds() {
        IdTable ids = IdTable.of(store);
        if (assignments != ids.assignments()) {
            assignments = ids.assignments();
            if (entry().confirmed()
                    .filter(data -> (data instanceof List || data instanceof Pages) && ids.withKnownIds(data) != data)
                    .isPresent()) {
                ids.sweepAll();
            }
        }
    }

    private void exchangeIds(UnaryOperator<R> exchange) {
        if (entry().confirmed().filter(data -> exchange.apply(data) != data).isPresent()) {
            edit(entry -> entry.commit(new Layer.Edit<>(exchange, Optional.empty(), exchange, 0), false));
        }
    }

    void createDispatched() {
        if (entry().status().error().orElse(null) instanceof ServerIds.NotCreatedException) {
            invalidate();
        }
    }

    /** The load under way goes too, since it would bring the data back. */
    void remove(boolean reload) {
        loads.sourceChanged();
        loads.withdraw();
        edit(CacheEntry::emptied);
        loads.serveWaiting();
        if (reload && isObserved()) {
            loads.reload();
        }
        if (isUnused()) {
            drop();
        }
    }

    void hear(RunEvent<?, ?> event) {
        pollOverdue = false;
        loads.hear(event);
        settle();
    }

    /** After the cache was cleared, or a load was held back. */
    void restart() {
        loads.serveWaiting();
        if (isObserved() && !isFresh()) {
            loads.reload();
        }
        settle();
    }

    /** Its entry has gone, with all patches. */
    void cleared() {
        patchedBy.clear();
        forgetUnusedTime();
    }

    private void forgetUnusedTime() {
        dropping.stop();
        cache.of(query).spares.remove(this);
        UnusedTimes.of(store).end(query, argument);
    }

    private void poll() {
        pollOverdue = settings.pollsOnlyWithFocus && !cache.hasFocus();
        if (!pollOverdue) {
            loads.sourceChanged();
            loads.reload();
        }
    }

    void focusReturned() {
        if (pollOverdue && isObserved()) {
            poll();
        }
    }

    private void expire() {
        UnusedTimes times = UnusedTimes.of(store);
        Optional<R> data = entry().confirmed();
        if (settings.hasKeepFor || !times.isSaved(query) || data.isEmpty()) {
            drop();
        } else {
            edit(entry -> entry.stale(Freshness.INVALID)); // So it is loaded again, as if it had gone.
            cache.of(query).spares.add(this, data.get(), spare -> times.begin(query, spare.argument));
        }
    }

    void drop() {
        cache.of(query).wasChanged |= loads.needsFreshData();
        forgetUnusedTime();
        ageing.stop();
        cache.forget(this);
        store.dispatch(query.cache.drop.with(argument));
    }

    boolean isUnused() {
        return !isWatched() && loads.isIdle() && !loads.isAwaited() && patchedBy.isEmpty();
    }

    /** Starts and stops the timers to match the present situation. */
    void settle() {
        noteBacklog(entry());
        if (!cache.changed(this)) {
            return;
        }
        CacheEntry<A, R> entry = entry();
        Optional<Duration> fresh = entry.freshFor(store.now(), settings.staleAfter);
        boolean ages = entry.freshness() == Freshness.FRESH && !settings.staleAfter.isZero();
        ageing.keep(entry.loadedAt().filter(at -> ages), () -> fresh.orElse(Duration.ZERO));
        if (isUnused()) {
            dropping.keep(Optional.of(argument), this::timeLeft);
        } else {
            forgetUnusedTime();
        }
        pollOverdue &= isObserved();
        Optional<Duration> interval =
                isObserved() && loads.isIdle() && !pollOverdue ? interval(entry) : Optional.empty();
        polling.keep(interval, interval::orElseThrow);
    }

    private Duration timeLeft() {
        Duration unusedFor = UnusedTimes.of(store).begin(query, argument);
        return unusedFor.compareTo(settings.keepFor) < 0 ? settings.keepFor.minus(unusedFor) : Duration.ZERO;
    }

    private Optional<Duration> interval(CacheEntry<A, R> entry) {
        Optional<Duration> poll;
        try {
            poll = requireNonNull(settings.pollEvery.apply(entry), "it returned null")
                    .map(interval -> Checks.positive(interval, "The interval"));
        } catch (RuntimeException failure) {
            store.report(new IllegalStateException("The poll interval of '" + query + "' failed: " + failure, failure));
            poll = Optional.empty();
        }
        boolean unreachable = entry.status()
                .error()
                .filter(error -> Failures.of(store).hintOf(error).isUnreachable())
                .isPresent();
        return unreachable && settings.triggers.contains(Trigger.RECONNECTION)
                ? poll.filter(wait -> wait.compareTo(OFFLINE_RELOAD) < 0).or(() -> Optional.of(OFFLINE_RELOAD))
                : poll;
    }
}
