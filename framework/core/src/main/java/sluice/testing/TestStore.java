package sluice.testing;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.Worker;
import sluice.live.Feed;
import sluice.store.Action;
import sluice.store.ActionType;
import sluice.store.Command;
import sluice.store.Feature;
import sluice.store.Middleware;
import sluice.store.Selector;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.internal.Settling;

/**
 * A store in which nothing happens by itself. Each method here runs all that follows from it, workers included, in a
 * fixed order, and time moves only by {@link #advance}. Use it on the thread that made it, which is the store's thread.
 *
 * <p>What would reach the store's error handler is thrown, as an {@link AssertionError}, by the call that led to it.
 */
public final class TestStore implements AutoCloseable {
    private final VirtualClock clock = new VirtualClock();
    private final Turns turns = new Turns();
    private final List<Action> actions = new ArrayList<>();
    private final List<Throwable> errors = new ArrayList<>();
    private final Store store;

    private TestStore(Feature... features) {
        Middleware recorder = (action, unused, next) -> {
            actions.add(action);
            next.accept(action);
        };
        store = Store.builder()
                .thread(turns)
                .workers(turns)
                .scheduler(clock)
                .onError(errors::add)
                .add(recorder, Settling.KEY.providedBy(this::settle))
                .add(features)
                .build();
    }

    /** Returns a store with these features. To swap a service or a worker, add its {@link Service#replacedBy}. */
    public static TestStore of(Feature... features) {
        TestStore test = new TestStore(features);
        test.settle();
        return test;
    }

    /** Replaces an action's worker with one whose runs the test ends by hand. */
    public <A extends @Nullable Object, R extends @Nullable Object> ManualWorker<A, R> hold(AsyncAction<A, R> action) {
        ManualWorker<A, R> worker = new ManualWorker<>(action.name(), this::settle);
        store.add(action.worker().replacedBy(Worker.staged((argument, context) -> worker.begin(argument))));
        return worker;
    }

    /**
     * Replaces a feed's source with one through which the test pushes messages. Call it before the feed is observed.
     */
    public <A, M> ManualFeed<A, M> hold(Feed<A, M> feed) {
        ManualFeed<A, M> manual = new ManualFeed<>(feed.name(), this::settle);
        store.add(feed.source().replacedBy(manual.source()));
        return manual;
    }

    /** Dispatches an action, and runs all that can follow without time passing. */
    public void dispatch(Action action) {
        store.dispatch(action);
        settle();
    }

    /** Runs a command as {@link #dispatch} does. Its future is done unless it waits for time or for the test. */
    public <R extends @Nullable Object> CompletableFuture<R> run(Command<R> command) {
        CompletableFuture<R> result = store.run(command);
        settle();
        return result;
    }

    /** Returns a selector's result. */
    public <T extends @Nullable Object> T get(Selector<T> selector) {
        settle();
        return store.get(selector);
    }

    /** Subscribes to a selector until the store closes, and returns a live list of its results, the first included. */
    public <T extends @Nullable Object> List<T> values(Selector<T> selector) {
        List<T> values = new ArrayList<>();
        store.subscribe(selector, value -> values.add(value));
        settle();
        return Collections.unmodifiableList(values);
    }

    /** Moves the clock on, with all that follows from each timer run before the next. */
    public void advance(Duration time) {
        settle();
        clock.advance(time, this::settle);
    }

    /** Runs all that is due: needed only after working on {@link #store()} or a future directly. */
    public void settle() {
        if (!turns.isCurrent()) {
            throw new IllegalStateException("A TestStore must be used on the thread that made it");
        }
        turns.runAll();
        if (!errors.isEmpty()) {
            AssertionError failure = new AssertionError(errors.get(0).getMessage(), errors.get(0));
            errors.stream().skip(1).forEach(failure::addSuppressed);
            errors.clear();
            throw failure;
        }
    }

    /** Returns every action dispatched so far, in order. */
    public List<Action> actions() {
        return List.copyOf(actions);
    }

    /** Returns the actions of one type dispatched so far, in order. */
    @SuppressWarnings("unchecked") // They match.
    public <E extends Action> List<E> actions(ActionType<E> type) {
        return actions.stream().filter(type::matches).map(action -> (E) action).toList();
    }

    /** Returns the actions of one class dispatched so far, in order. */
    public <E extends Action> List<E> actions(Class<E> event) {
        return actions(ActionType.of(event));
    }

    /** Returns the store itself, for code under test. */
    public Store store() {
        return store;
    }

    @Override
    public void close() {
        boolean interrupted = Thread.interrupted();
        try {
            store.close();
            settle();
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
