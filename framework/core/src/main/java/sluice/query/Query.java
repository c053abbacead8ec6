package sluice.query;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.AsyncState;
import sluice.async.Invalidate;
import sluice.async.None;
import sluice.async.Patch;
import sluice.async.Retry;
import sluice.async.Worker;
import sluice.collection.Entities;
import sluice.store.Action;
import sluice.store.Command;
import sluice.store.Feature;
import sluice.store.Reply;
import sluice.store.Selector;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;

/**
 * Data from elsewhere, cached per argument. It is an immutable definition, usable on any thread and with any number of
 * stores, and need not be added to one. Arguments are compared by {@code equals}; they and the data must be immutable
 * and not null. Use {@link None} for a query without an argument.
 *
 * <p>Each setting returns a new query, so use the finished constant everywhere. The worker runs in the background; all
 * other functions given here run on the store's thread, and must be quick and pure.
 *
 * @param <A> the argument
 * @param <R> the data
 */
public final class Query<A, R> {
    /** Returns the worker of one query, which may read that query's cache. */
    interface Source<A, R> {
        Worker<A, R> workerOf(Query<A, R> query);
    }

    record Settings<A>(
            Duration staleAfter,
            Duration keepFor,
            Optional<Duration> pollEvery,
            Retry retry,
            Function<? super A, ? extends Collection<?>> tags) {}

    final Settings<A> settings;
    final CacheSlice<A, R> cache;
    private final String name;
    private final Source<A, R> source;
    private final AsyncAction<A, R> loader;

    private Query(String name, Source<A, R> source, Settings<A> settings) {
        this.name = name;
        this.source = source;
        this.settings = settings;
        this.loader = AsyncAction.of(name + "/load", source.workerOf(this))
                .retry(settings.retry)
                .keyedBy(argument -> argument)
                .ignoreWhileRunning()
                .withoutData()
                .after(this::shareWithCached);
        this.cache = new CacheSlice<>(name, loader);
    }

    /** Declares a query. Its name must be unique among the queries of a store. */
    public static <A, R> Query<A, R> of(String name, Worker<A, R> worker) {
        requireNonNull(worker, "worker");
        return create(name, query -> worker);
    }

    /**
     * Declares a query that loads page by page. A fetch loads the first page, {@link Pages#loadMore} adds one, and a
     * reload goes through as many as were loaded. After {@code mostPages} there are no more.
     */
    public static <A, T> Query<A, Pages<T>> paged(String name, int mostPages, Worker<Page.Request<A>, Page<T>> worker) {
        requireNonNull(worker, "worker");
        if (mostPages < 1) {
            throw new IllegalArgumentException("mostPages must be at least 1: " + mostPages);
        }
        return create(name, query -> new PageLoader<>(query, worker, mostPages));
    }

    private static <A, R> Query<A, R> create(String name, Source<A, R> source) {
        if (name.isBlank()) {
            throw new IllegalArgumentException("A name must not be blank");
        }
        return new Query<>(
                name,
                source,
                new Settings<>(
                        Duration.ZERO, Duration.ofMinutes(5), Optional.empty(), Retry.times(3), argument -> List.of()));
    }

    /** Sets how long data counts as fresh and is not loaded again. By default it is stale at once. */
    public Query<A, R> staleAfter(Duration age) {
        return with(
                new Settings<>(notNegative(age), settings.keepFor, settings.pollEvery, settings.retry, settings.tags));
    }

    /**
     * Sets how long data stays cached once nothing observes it. The default is 5 minutes. For saved data the time adds
     * up across restarts, and stands still while the application is closed.
     */
    public Query<A, R> keepFor(Duration time) {
        return with(new Settings<>(
                settings.staleAfter, notNegative(time), settings.pollEvery, settings.retry, settings.tags));
    }

    /** Reloads while the query is observed, this long after each load has ended. */
    public Query<A, R> pollEvery(Duration interval) {
        if (notNegative(interval).isZero()) {
            throw new IllegalArgumentException("The interval must not be zero");
        }
        return with(new Settings<>(
                settings.staleAfter, settings.keepFor, Optional.of(interval), settings.retry, settings.tags));
    }

    /** Sets the retry policy. The default is {@code Retry.times(3)}. */
    public Query<A, R> retry(Retry retry) {
        return with(new Settings<>(
                settings.staleAfter,
                settings.keepFor,
                settings.pollEvery,
                requireNonNull(retry, "retry"),
                settings.tags));
    }

    /** Sets the tags under which {@link Invalidate} finds the data of an argument. */
    public Query<A, R> provides(Function<? super A, ? extends Collection<?>> tags) {
        return with(new Settings<>(
                settings.staleAfter,
                settings.keepFor,
                settings.pollEvery,
                settings.retry,
                requireNonNull(tags, "tags")));
    }

    private Query<A, R> with(Settings<A> changed) {
        return new Query<>(name, source, changed);
    }

    private static Duration notNegative(Duration duration) {
        if (duration.isNegative()) {
            throw new IllegalArgumentException("The duration must not be negative: " + duration);
        }
        return duration;
    }

    /**
     * Returns the command that gives the data, from the cache while it is fresh. It shares a load that is under way.
     * Dispatch it to prefetch.
     */
    public Command<R> fetch(A argument) {
        return command("fetch", argument, (item, reply) -> item.fetch(reply, false));
    }

    /** Returns the command that loads the data even if it is fresh. It shares a load that is under way. */
    public Command<R> refetch(A argument) {
        return command("refetch", argument, (item, reply) -> item.fetch(reply, true));
    }

    /** Returns the action that puts fresh data in the cache. */
    public Action setData(A argument, R data) {
        requireNonNull(data, "data");
        return command("setData", argument, (item, reply) -> item.setData(data));
    }

    /**
     * Returns a patch for {@link AsyncAction#optimistic} or {@link AsyncAction#updates}. It does nothing while there is
     * no data. It is applied again over each reload until its run ends, and a reload may already hold the change, so
     * make applying it twice the same as once: put, not append.
     */
    public Patch patch(A argument, UnaryOperator<R> change) {
        return new QueryPatch<>(
                this, Optional.of(checked(argument)), Optional.empty(), requireNonNull(change, "change"));
    }

    /** Like {@link #patch(Object, UnaryOperator)}, but while there is no data it shows over {@code empty}. */
    public Patch patch(A argument, R empty, UnaryOperator<R> change) {
        return new QueryPatch<>(
                this, Optional.of(checked(argument)), Optional.of(empty), requireNonNull(change, "change"));
    }

    /**
     * Like {@link #patch(Object, UnaryOperator)}, for every argument that is cached, as with the results of a search.
     */
    public Patch patchAll(UnaryOperator<R> change) {
        return new QueryPatch<>(this, Optional.empty(), Optional.empty(), requireNonNull(change, "change"));
    }

    /**
     * Returns a selector of the state that, while it has a subscriber, loads the data if it is stale, and reloads it on
     * invalidation, on {@link FocusGained}, when the network returns, and by {@link #pollEvery}.
     */
    public Selector<AsyncState<R>> observe(A argument) {
        return cache.stateOf(checked(argument))
                .whileObserved(store -> item(store, argument).observe());
    }

    /**
     * Like {@code argument.flatMap(query::observe)}, but the last argument's data shows until the new one's has come.
     * While the argument is null nothing is loaded.
     */
    public Selector<AsyncState<R>> observeKeepingData(Selector<? extends @Nullable A> argument) {
        return KeptData.of(this, argument);
    }

    /** Returns a selector of the state that loads nothing. A subscriber keeps the data cached. */
    public Selector<AsyncState<R>> state(A argument) {
        return cache.stateOf(checked(argument))
                .whileObserved(store -> item(store, argument).retain());
    }

    /** Returns a selector of the data, with pending patches, that loads nothing. A subscriber keeps it cached. */
    public Selector<Optional<R>> data(A argument) {
        return state(argument).map(AsyncState::data);
    }

    /** Returns the async action that does the loading, keyed by argument: for its events, its status and tests. */
    public AsyncAction<A, R> loader() {
        return loader;
    }

    /**
     * The confirmed data of one argument. Immutable.
     *
     * @param argument the argument
     * @param data the data, without pending patches
     * @param loadedAt when it arrived
     * @param <A> the type of the argument
     * @param <R> the type of the data
     */
    public record Saved<A, R>(A argument, R data, Instant loadedAt) {}

    /** Returns a selector of all confirmed data, for storing it. */
    public Selector<Entities<A, Saved<A, R>>> saved() {
        return cache.saved;
    }

    /** Returns a feature that puts stored data, which counts as stale, wherever the cache has none. */
    public Feature restore(List<Saved<A, R>> saved) {
        List<Saved<A, R>> found = List.copyOf(saved);
        return setup -> {
            Store store = setup.store();
            Lifecycle lifecycle = Lifecycle.of(store);
            lifecycle.restore(() -> setup.preload(cache.slice, cache.restored(store.state(), found)));
            lifecycle.atStart(
                    Lifecycle.Phase.ATTACH,
                    () -> found.forEach(one -> item(store, one.argument).settle()));
        };
    }

    /** Returns the name. */
    public String name() {
        return name;
    }

    @Override
    public String toString() {
        return name;
    }

    Command<R> command(String verb, A argument, BiConsumer<Item<A, R>, Reply<R>> work) {
        return new QueryCommand<>(this, verb, Optional.of(checked(argument)), work);
    }

    Item<A, R> item(Store store, A argument) {
        return Items.of(store).item(this, argument);
    }

    private A checked(A argument) {
        return requireNonNull(
                argument, () -> "The argument of query '" + name + "' is null. Use None.NONE if it needs none.");
    }

    /** Runs in the background, so that the store's thread later finds equal rows to be the same instances. */
    @SuppressWarnings("unchecked") // Both are this query's data.
    private R shareWithCached(A argument, R loaded, AsyncContext context) {
        requireNonNull(loaded, () -> "The worker of query '" + name + "' returned null. Use Optional for absence.");
        R cached = cache.entry(context.state(), argument).confirmed().orElse(loaded);
        if (cached != loaded && cached instanceof Entities<?, ?> old && loaded instanceof Entities<?, ?> entities) {
            return (R) ((Entities<Object, Object>) old).replaceAll(entities);
        }
        return cached.equals(loaded) ? cached : loaded;
    }
}
