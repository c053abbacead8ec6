package sluice.query;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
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
import sluice.async.internal.run.Definition;
import sluice.async.internal.status.Audience;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.store.Action;
import sluice.store.Command;
import sluice.store.Feature;
import sluice.store.Reply;
import sluice.store.Selector;
import sluice.store.Store;
import sluice.store.internal.Checks;
import sluice.store.internal.Instruction;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.values.Models;
import sluice.store.internal.values.Same;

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

    /** An occasion on which observed data is reloaded if it is stale; see {@link #reloadOn}. */
    public enum Trigger {
        /** An argument that nobody observed gets an observer. */
        NEW_OBSERVER,
        /** Any window gets the focus back, also from a dialog of the application's own: {@link FocusGained}. */
        WINDOW_FOCUS,
        /** The application gets the focus back from another: the first {@link FocusGained} after {@link FocusLost}. */
        APPLICATION_FOCUS,
        /** The back end answers again. Without this, a query also stops trying to find that out. */
        RECONNECTION
    }

    final QuerySettings<A, R> settings;
    final CacheSlice<A, R> cache;
    private final String name;
    private final Source<A, R> source;
    private final AsyncAction<A, R> loader;
    private final boolean paged;

    private Query(String name, Source<A, R> source, QuerySettings<A, R> settings) {
        this.name = name;
        this.source = source;
        this.settings = settings;
        Worker<A, R> worker = source.workerOf(this);
        this.paged = worker instanceof PageLoader;
        AsyncAction<A, R> plain = AsyncAction.of(name + "/load", worker)
                .retry(settings.retry)
                .keyedBy(argument -> argument)
                .ignoreWhileRunning()
                .withoutData()
                .after((sent, loaded, context) -> shareWithCached(Loading.keyOf(context), loaded, context));
        this.loader = Definition.of(settings.isLocal ? plain.local() : plain).changed(it -> {
            it.keepsArgument = true;
            it.ownSetting = run -> new Loading<>(run, paged);
        });
        this.cache = new CacheSlice<>(name, loader);
    }

    /** Declares a query. Its name must be unique among the queries of a store. */
    public static <A, R> Query<A, R> of(String name, Worker<A, R> worker) {
        requireNonNull(worker, "worker");
        return create(name, query -> worker);
    }

    /**
     * Declares a query that needs no argument. Ask for it with {@code NONE}.
     *
     * @param nothing is left out. It makes Java choose the form with an argument where a method reference fits both.
     */
    public static <R> Query<None, R> of(String name, Worker.Task<R> task, Void... nothing) {
        requireNonNull(task, "task");
        return of(name, (None none, AsyncContext context) -> task.run(context));
    }

    /**
     * Lets Kotlin give a trailing lambda to {@link #of(String, Worker.Task, Void...)}. Not for Java.
     *
     * @hidden
     */
    @SuppressWarnings("InvalidBlockTag")
    public static final ForKotlin of = new ForKotlin();

    /**
     * What Kotlin calls where no method fits. Any thread.
     *
     * @hidden
     */
    @SuppressWarnings("InvalidBlockTag")
    public static final class ForKotlin {
        private ForKotlin() {}

        /** See {@link Query#of(String, Worker.Task, Void...)}. */
        public <R> Query<None, R> invoke(String name, Worker.Task<R> task) {
            return of(name, task);
        }
    }

    /**
     * Declares a query that loads page by page. A fetch loads the first page, {@link Pages#loadMore} adds one, and a
     * reload goes through as many as were loaded. After {@code mostPages} there are no more.
     */
    public static <A, T> Query<A, Pages<T>> paged(String name, int mostPages, Worker<Page.Request<A>, Page<T>> worker) {
        requireNonNull(worker, "worker");
        Checks.that(mostPages >= 1, "mostPages must be at least 1: " + mostPages);
        return create(name, query -> new PageLoader<>(query, worker, mostPages));
    }

    private static <A, R> Query<A, R> create(String name, Source<A, R> source) {
        Checks.named(name);
        return new Query<>(name, source, new QuerySettings<>());
    }

    /** Sets how long data counts as fresh and is not loaded again. By default it is stale at once. */
    public Query<A, R> staleAfter(Duration age) {
        return with(it -> it.staleAfter = Checks.notNegative(age, "The age"));
    }

    /**
     * Sets how long data stays cached once nothing observes it. The default is 5 minutes. For saved data the time adds
     * up across restarts, and stands still while the application is closed or a patch for that argument is pending.
     *
     * <p>A saved query without this setting keeps its data for longer, as stale, so that it is there offline: the 200
     * arguments that were last in use, or fewer if together they have over 50,000 rows, but at least one.
     */
    public Query<A, R> keepFor(Duration time) {
        return with(it -> {
            it.keepFor = Checks.notNegative(time, "The time");
            it.hasKeepFor = true;
        });
    }

    /**
     * Sets when stale data is reloaded by itself: by default on all occasions but {@link Trigger#APPLICATION_FOCUS}.
     * Whatever is set, observed data is loaded if it is missing, invalidated or restored from disk.
     */
    public Query<A, R> reloadOn(Trigger... triggers) {
        return with(it -> it.triggers = Set.copyOf(List.of(triggers)));
    }

    /** Reloads while the query is observed, this long after each load has ended. */
    public Query<A, R> pollEvery(Duration interval) {
        Optional<Duration> always = Optional.of(Checks.positive(interval, "The interval"));
        return with(it -> it.pollEvery = entry -> always);
    }

    /**
     * Like {@link #pollEvery(Duration)}, with an interval that is worked out again whenever the state changes. While it
     * is empty there is no polling.
     */
    public Query<A, R> pollEvery(Function<? super AsyncState<R>, Optional<Duration>> interval) {
        requireNonNull(interval, "interval");
        return with(it -> it.pollEvery = entry -> interval.apply(entry.state()));
    }

    /** Makes a poll that falls due after {@link FocusLost} wait until the application has the focus again. */
    public Query<A, R> pollOnlyWithFocus() {
        return with(it -> it.pollsOnlyWithFocus = true);
    }

    /** Sets the retry policy. The default is {@code Retry.times(3)}. */
    public Query<A, R> retry(Retry retry) {
        return with(it -> it.retry = requireNonNull(retry, "retry"));
    }

    /** Sets the tags under which {@link Invalidate} finds the data of an argument. */
    public Query<A, R> provides(Function<? super A, ? extends Collection<?>> tags) {
        return with(it -> {
            it.tags = requireNonNull(tags, "tags");
            it.hasTags = true;
        });
    }

    /** Like {@link #provides(Function)}, with tags that are the same for every argument. */
    public Query<A, R> provides(String... tags) {
        List<String> all = List.of(tags);
        return provides(argument -> all);
    }

    /** Sets further tags that follow from the confirmed data, such as one for each row. */
    public Query<A, R> providesByResult(BiFunction<? super A, ? super R, ? extends Collection<?>> tags) {
        return with(it -> {
            it.tagsByResult = requireNonNull(tags, "tags");
            it.hasTags = true;
        });
    }

    /**
     * Declares that its worker asks no server, so that it need not wait for a create; see {@link AsyncAction#local}.
     */
    public Query<A, R> local() {
        return with(it -> it.isLocal = true);
    }

    private Query<A, R> with(Consumer<QuerySettings<A, R>> change) {
        return new Query<>(name, source, settings.with(change));
    }

    /**
     * Returns the command that gives the data, from the cache while it is fresh. It shares a load that is under way.
     * Dispatch it to prefetch.
     */
    public Command<R> fetch(A argument) {
        return command("fetch", argument, (cached, reply) -> cached.fetch(reply, false));
    }

    /** Returns the command that loads the data even if it is fresh. It shares a load that is under way. */
    public Command<R> refetch(A argument) {
        return command("refetch", argument, (cached, reply) -> cached.fetch(reply, true));
    }

    /**
     * Returns the action that makes an argument's data stale, as {@link Invalidate} does by a tag. If it is observed,
     * it reloads.
     */
    public Action invalidate(A argument) {
        return command("invalidate", argument, (cached, reply) -> cached.invalidate());
    }

    /**
     * Returns the action that puts fresh data in the cache. A load under way goes on, but its older reply is not used.
     * To change the data by a function, {@link Patch#commit} a patch.
     */
    public Action setData(A argument, R data) {
        requireNonNull(data, "data");
        return command("setData", argument, (cached, reply) -> cached.setData(data));
    }

    /**
     * Returns the action that forgets an argument's data and error, and cancels its load. If it is observed or awaited,
     * it loads as if for the first time. Pending patches stay.
     */
    public Action reset(A argument) {
        return forget("reset", Optional.of(checked(argument)), true);
    }

    /** Like {@link #reset(Object)}, for every argument. */
    public Action reset() {
        return forget("reset", Optional.empty(), true);
    }

    /** Like {@link #reset(Object)}, but an observer causes no load now, as is right for a record that was deleted. */
    public Action remove(A argument) {
        return forget("remove", Optional.of(checked(argument)), false);
    }

    /** Like {@link #remove(Object)}, for every argument. */
    public Action remove() {
        return forget("remove", Optional.empty(), false);
    }

    private Action forget(String verb, Optional<A> argument, boolean reload) {
        return command(verb, argument, all -> all.wasChanged = true, (cached, reply) -> cached.remove(reload));
    }

    /**
     * Returns a patch for {@link AsyncAction#optimistic}, {@link AsyncAction#updates} or {@link Patch#commit}. It does
     * nothing while there is no data. It is applied again over each reload until its run ends, and over one that was
     * under way then, and a reload may already hold the change, so make applying it twice the same as once: put, not
     * append. Like a selector, it may run on any thread that reads the data.
     */
    public Patch patch(A argument, UnaryOperator<R> change) {
        return new QueryPatch<>(this, Optional.of(checked(argument)), Optional.empty(), ofAnyArgument(change));
    }

    /** Like {@link #patch(Object, UnaryOperator)}, but while there is no data it shows over {@code empty}. */
    public Patch patch(A argument, R empty, UnaryOperator<R> change) {
        return new QueryPatch<>(this, Optional.of(checked(argument)), Optional.of(empty), ofAnyArgument(change));
    }

    /**
     * Like {@link #patch(Object, UnaryOperator)}, for every argument, as with the results of a search. While it is
     * pending it also covers those that load later.
     */
    public Patch patchAll(UnaryOperator<R> change) {
        return new QueryPatch<>(this, Optional.empty(), Optional.empty(), ofAnyArgument(change));
    }

    /** Like {@link #patchAll}, with a change that is told which argument's data it has. */
    public Patch patchEach(BiFunction<? super A, R, R> change) {
        return new QueryPatch<>(this, Optional.empty(), Optional.empty(), requireNonNull(change, "change"));
    }

    private BiFunction<A, R, R> ofAnyArgument(UnaryOperator<R> change) {
        requireNonNull(change, "change");
        return (argument, data) -> change.apply(data);
    }

    /**
     * Returns a selector of the state that, while it has a subscriber, loads the data if it is stale, and reloads it on
     * invalidation, by {@link #reloadOn} and by {@link #pollEvery}. Another subscriber of an argument that is observed
     * already loads nothing.
     */
    public Selector<AsyncState<R>> observe(A argument) {
        return cache.stateOf(checked(argument))
                .whileObserved(store -> in(store, argument).observe());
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
        return Audience.showing(loader(), argument, retained(argument));
    }

    private Selector<AsyncState<R>> retained(A argument) {
        return cache.stateOf(checked(argument))
                .whileObserved(store -> in(store, argument).retain());
    }

    /** Returns a selector of the data, with pending patches, that loads nothing. A subscriber keeps it cached. */
    public Selector<Optional<R>> data(A argument) {
        return retained(argument).map(AsyncState::data);
    }

    /**
     * Returns a selector of a query's rows, which loads them as {@link #observe} does, and has none while there is no
     * data. Data that is {@link Entities} is passed on as it is, and must have these keys. Of other rows with one key,
     * as on two pages, the last one's value shows once.
     */
    public static <A, K, V> EntitySelector<K, V> rows(
            Query<A, ? extends Iterable<V>> query, A argument, Function<? super V, ? extends K> key) {
        Entities<K, V> none = Entities.keyedBy(key);
        Selector<Iterable<V>> data = query.observe(argument)
                .map(state -> state.data().isPresent() ? state.data().get() : none);
        return EntitySelector.of(data.mapIncrementally(
                rows -> rows instanceof Entities<?, V> entities ? keyedAlike(entities, key) : none.putAll(rows),
                (old, before, rows) -> rows instanceof Entities<?, V> entities
                        ? keyedAlike(entities, key)
                        : before.replaceAll(none.putAll(rows))));
    }

    @SuppressWarnings("unchecked") // Its first key is one that the function gives.
    private static <K, V> Entities<K, V> keyedAlike(Entities<?, V> rows, Function<? super V, ? extends K> key) {
        if (!rows.isEmpty() && !rows.keyAt(0).equals(key.apply(rows.at(0)))) {
            throw new IllegalArgumentException(
                    "The query's entities have other keys than the function given to Query.rows");
        }
        return (Entities<K, V>) rows;
    }

    /** Returns a selector of whether there is data that is invalidated or older than {@link #staleAfter}. */
    public Selector<Boolean> isStale(A argument) {
        return cache.whether(
                checked(argument),
                entry -> entry.loadedAt().isPresent()
                        && (entry.freshness() != CacheEntry.Freshness.FRESH || settings.staleAfter.isZero()));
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
                    () -> found.forEach(one -> in(store, one.argument).settle()));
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

    Command<R> command(String verb, A argument, BiConsumer<CachedArgument<A, R>, Reply<R>> work) {
        return command(verb, Optional.of(checked(argument)), all -> {}, work);
    }

    /** Without an argument it is about all that are cached, and {@code forAll} comes first. */
    Command<R> command(
            String verb,
            Optional<A> argument,
            Consumer<CachedQuery<A, R>> forAll,
            BiConsumer<CachedArgument<A, R>, Reply<R>> work) {
        return new Instruction<>(
                name + "/" + verb,
                argument.orElse(null),
                (store, reply) ->
                        QueryCache.of(store).each(this, argument, forAll, cached -> work.accept(cached, reply)));
    }

    private CachedArgument<A, R> in(Store store, A argument) {
        return QueryCache.of(store).of(this, argument);
    }

    A checked(A argument) {
        return requireNonNull(
                argument, () -> "The argument of query '" + name + "' is null. Use None.NONE if it needs none.");
    }

    /** Runs in the background, so that the store's thread later finds equal rows to be the same instances. */
    @SuppressWarnings("unchecked") // Both are this query's data.
    private R shareWithCached(A argument, R loaded, AsyncContext context) {
        requireNonNull(loaded, () -> "The worker of query '" + name + "' returned null. Use Optional for absence.");
        Models.check(
                loaded instanceof Pages<?> pages && !pages.pages().isEmpty()
                        ? pages.pages().get(0).items()
                        : loaded);
        R cached = cache.entry(context.state(), argument).confirmed().orElse(loaded);
        if (cached != loaded && cached instanceof Entities<?, ?> old && loaded instanceof Entities<?, ?> entities) {
            return (R) ((Entities<Object, Object>) old).replaceAll(entities);
        }
        return Same.as(cached, loaded) ? cached : loaded;
    }
}
