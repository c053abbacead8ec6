package sluice.query;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.RunEvent;
import sluice.async.internal.status.Audience;
import sluice.async.internal.status.Unseen;
import sluice.query.CacheEntry.Freshness;
import sluice.store.Reply;
import sluice.store.Store;

/** The loads of one argument, one after another, and those who wait for them. Store's thread only. */
final class LoadCycle<A, R> {
    enum Stage {
        /** No load is under way. */
        IDLE,
        /** The reply will do for anyone who asks now. */
        LOADING,
        /** The reply will add a page. Whoever asks for fresh data needs the load after it. */
        ADDING_PAGE,
        /** The data was invalidated after the request went out, so either reply will be stale. */
        OUTDATED
    }

    private final CachedArgument<A, R> cached;
    private final Store store;
    private final Set<Reply<R>> forThisLoad = new LinkedHashSet<>(0);
    private final Set<Reply<R>> forNextLoad = new LinkedHashSet<>(0);
    private final Set<Reply<R>> forNextPage = new LinkedHashSet<>(0);
    private Stage stage = Stage.IDLE;
    private long runId;
    private long changes;
    private long changesAtStart;
    private long changesLoaded;
    private @Nullable Reply<R> handle;

    LoadCycle(CachedArgument<A, R> cached, Store store) {
        this.cached = cached;
        this.store = store;
    }

    boolean isIdle() {
        return stage == Stage.IDLE;
    }

    long runId() {
        return runId;
    }

    /** Notes that a copy in a transport's cache may be out of date, until a whole load has asked the source. */
    void sourceChanged() {
        changes++;
    }

    boolean needsFreshData() {
        return changes != changesLoaded;
    }

    boolean isAwaited() {
        return !forThisLoad.isEmpty() || !forNextLoad.isEmpty() || !forNextPage.isEmpty();
    }

    void fetch(Reply<R> reply) {
        await(reply, stage == Stage.LOADING ? forThisLoad : forNextLoad);
    }

    void loadMore(Reply<R> reply) {
        if (cached.entry().confirmed().isEmpty()) {
            fetch(reply);
        } else {
            await(reply, !isIdle() && cached.entry().isAddingPage() ? forThisLoad : forNextPage);
        }
    }

    private void await(Reply<R> reply, Set<Reply<R>> line) {
        line.add(reply);
        reply.whenDone(() -> {
            if (forThisLoad.remove(reply) || forNextLoad.remove(reply) || forNextPage.remove(reply)) {
                cached.cancelIfUnwanted();
            }
        });
        if (isIdle()) {
            serveWaiting();
        } else if (reply.depth() > 0) {
            // Joining the run moves it to threads that the waiting worker cannot be holding.
            cached.query.loader().with(cached.argument).execute(store, reply.newIncompleteFuture());
        }
    }

    /** A page comes first, or steady invalidation would keep it from ever loading. */
    void serveWaiting() {
        if (isIdle() && !forNextPage.isEmpty()) {
            Optional<R> data = cached.entry().confirmed();
            if (data.isEmpty()) {
                move(forNextPage, forNextLoad);
            } else if (data.get() instanceof Pages<?> pages && pages.hasMore()) {
                start(true);
            } else {
                answer(forNextPage, shown());
            }
        }
        if (!forNextLoad.isEmpty()) {
            reload();
        }
    }

    /** A load that adds a page does not make up for it. */
    void reload() {
        if (isIdle()) {
            start(false);
        } else if (stage == Stage.ADDING_PAGE) {
            outdate();
        }
    }

    private void start(boolean addsPage) {
        if (!cached.mayLoad()) {
            return;
        }
        move(addsPage ? forNextPage : forNextLoad, forThisLoad);
        if (addsPage) {
            cached.edit(CacheEntry::addingPage);
        }
        Optional<Reply<R>> deepest = allWaiting().max(Comparator.comparingInt(Reply::depth));
        if (deepest.isPresent()) {
            handle = deepest.get().newIncompleteFuture();
            cached.query.loader().with(cached.argument).execute(store, handle);
        } else {
            handle = store.run(cached.query.loader().with(cached.argument));
        }
    }

    void outdate() {
        if (!isIdle()) {
            stage = Stage.OUTDATED;
        }
    }

    void hear(RunEvent<?, ?> event) {
        if (event instanceof RunEvent.Pending) {
            stage = cached.entry().isAddingPage() ? Stage.ADDING_PAGE : Stage.LOADING;
            runId = event.runId();
            changesAtStart = stage == Stage.LOADING ? changes : changesLoaded;
        } else if (event instanceof RunEvent.Fulfilled) {
            changesLoaded = changesAtStart;
            ended(forThisLoad.isEmpty() ? reply -> {} : shown());
        } else if (event instanceof RunEvent.Rejected<?, ?> rejected) {
            boolean isAwaited = forThisLoad.stream().anyMatch(Reply::isObserved);
            if (handle != null && (cached.isWatched() || isAwaited)) {
                handle.whenComplete((data, error) -> {}); // The state has this failure, so the runner need not log it.
            }
            if (!isAwaited) {
                noteUnlessShown(rejected.error());
            }
            ended(reply -> reply.fail(rejected.error()));
        } else if (event instanceof RunEvent.Cancelled) {
            stage = Stage.IDLE;
            handle = null;
            cancelWaiting();
        }
    }

    private void noteUnlessShown(Throwable error) {
        AsyncAction<A, R> loader = cached.query.loader();
        if (!Audience.of(store).attends(store, loader, cached.argument)) {
            Unseen.Topic topic = new Unseen.Topic(loader, cached.argument);
            if (!forThisLoad.isEmpty()) {
                Unseen.of(store).withdraw(topic); // Whoever has asked for it is told, also after dismissing the last.
            }
            Unseen.of(store).add(topic, error, Optional.of(cached.query.refetch(cached.argument)), cached.query.name());
        }
    }

    private Consumer<Reply<R>> shown() {
        R data = cached.entry().state().data().orElseThrow();
        return reply -> reply.succeed(data);
    }

    private void ended(Consumer<Reply<R>> outcome) {
        boolean outdated = stage == Stage.OUTDATED;
        stage = Stage.IDLE;
        handle = null;
        if (outdated) {
            cached.edit(entry -> entry.stale(Freshness.INVALID));
        }
        answer(forThisLoad, outcome);
        serveWaiting();
        if (outdated && cached.isObserved()) {
            reload();
        }
    }

    /** Cancels the load under way, and leaves those who wait for it to the next. */
    void withdraw() {
        move(forThisLoad, forNextLoad);
        move(forNextPage, forNextLoad);
        List<Reply<R>> kept = List.copyOf(forNextLoad);
        forNextLoad.clear();
        cancel();
        forNextLoad.addAll(kept);
    }

    void cancel() {
        if (!isIdle()) {
            store.dispatch(cached.query.loader().cancel(cached.argument));
        }
        cancelWaiting();
    }

    private void cancelWaiting() {
        for (Set<Reply<R>> line : List.of(forThisLoad, forNextLoad, forNextPage)) {
            answer(
                    line,
                    reply -> reply.fail(new CancellationException("Loading '" + cached.query + "' was cancelled")));
        }
    }

    private Stream<Reply<R>> allWaiting() {
        return Stream.of(forThisLoad, forNextLoad, forNextPage).flatMap(Set::stream);
    }

    private void answer(Set<Reply<R>> line, Consumer<Reply<R>> outcome) {
        List<Reply<R>> due = List.copyOf(line);
        line.clear();
        due.forEach(outcome);
    }

    private void move(Set<Reply<R>> from, Set<Reply<R>> to) {
        to.addAll(from);
        from.clear();
    }
}
