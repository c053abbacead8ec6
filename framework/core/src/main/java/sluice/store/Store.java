package sluice.store;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.store.internal.Insight;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.Variable;
import sluice.store.internal.threads.OwnThread;
import sluice.store.internal.threads.SystemScheduler;
import sluice.store.internal.threads.WorkerPool;

/**
 * Holds immutable state and changes it by actions. Reducers, middleware and listeners run on the store's thread only;
 * every method here may be called on any thread.
 *
 * <p>After {@link #close} the last state stays readable, and whatever would change or observe it throws
 * {@link IllegalStateException}.
 */
public final class Store implements AutoCloseable {
    final Slices slices = new Slices();
    final Pipeline pipeline = new Pipeline(this);
    final Services services = new Services(this);
    final Setup setup = new Setup(this);
    final Transitions lifecycle = new Transitions(this);
    final Loop loop;
    private final Closing closing;
    private final Scheduler scheduler;
    private final Workers workers;

    private Store(Builder builder) {
        OwnThread ownThread = new OwnThread();
        SystemScheduler ownScheduler = new SystemScheduler();
        WorkerPool ownWorkers = new WorkerPool();
        StoreThread thread = requireNonNullElse(builder.thread, ownThread);
        scheduler = requireNonNullElse(builder.scheduler, ownScheduler);
        workers = requireNonNullElse(builder.workers, ownWorkers);
        loop = new Loop(this, new State(slices), thread, builder.onError, pipeline::accept);
        closing = new Closing(loop, lifecycle, thread, () -> {
            slices.memories.close();
            ownScheduler.close();
            ownWorkers.close();
            ownThread.close();
        });
        services.provide(Lifecycle.KEY, lifecycle);
        services.provide(Insight.KEY, new Insides(loop));
        services.provide(Variable.MAKER, new Variables(this));
        loop.beginWith(lifecycle::start);
    }

    /** Returns a builder of a store that runs on a daemon thread of its own. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Sends an action through middleware to the reducers. On the store's thread the next line reads the new state,
     * except inside a listener, where the action waits until the notification ends. From other threads it is queued, in
     * order; while the queue is full, this waits. What a reducer throws goes to the error handler, not to the caller.
     *
     * @throws IllegalStateException in a reducer or selector, or if the action's slice was never added
     */
    public void dispatch(Action action) {
        slices.requireAdded(requireNonNull(action, "action"));
        if (!loop.submit(action)) {
            throw closed("dispatch '" + action.actionType() + "'");
        }
    }

    /**
     * Dispatches a command and returns a handle to await or cancel it. When the handle completes, the state has the
     * outcome. Waiting for it on the store's thread throws {@link IllegalStateException}.
     */
    public <R extends @Nullable Object> Reply<R> run(Command<R> command) {
        Reply<R> reply = new Reply<>(this, isStoreThread() ? pipeline.depth() : workers.depth());
        dispatch(new Pipeline.Request<>(requireNonNull(command, "command"), reply));
        return reply;
    }

    /** Returns a selector's result for the current state; see {@link State#get}. */
    public <T extends @Nullable Object> T get(Selector<T> selector) {
        return state().get(selector);
    }

    /** Returns the current state, to read several selectors from one moment. */
    public State state() {
        return loop.present();
    }

    /**
     * Calls {@code listener} on the store's thread with the selector's result now, and then with each different one.
     * The store holds the listener until the subscription is closed.
     *
     * @throws IllegalStateException if the selector reads a slice that was never added
     */
    public <T extends @Nullable Object> Watch<T> subscribe(Selector<T> selector, Consumer<? super T> listener) {
        requireNonNull(listener, "listener");
        return watch(
                new Listener<>(loop, true, selector.definition, (before, after) -> listener.accept(after), listener),
                true);
    }

    /** Like {@link #subscribe(Selector, Consumer)}, but for changes only, with the old and the new result. */
    public <T extends @Nullable Object> Watch<T> subscribe(
            Selector<T> selector, BiConsumer<? super T, ? super T> listener) {
        return watch(
                new Listener<>(loop, true, selector.definition, requireNonNull(listener, "listener"), listener), false);
    }

    <T extends @Nullable Object> void watchPresent(Selector<T> selector, BiConsumer<? super T, ? super T> listener) {
        Listener<T> effect = new Listener<>(loop, false, selector.definition, listener, listener);
        if (lifecycle.isBuilding()) {
            // The slices that it reads may be further down the builder's list.
            lifecycle.atStart(Lifecycle.Phase.ATTACH, () -> watch(effect, false));
        } else {
            watch(effect, false);
        }
    }

    /** Like {@link #subscribe(Selector, Consumer)}, but it never follows an earlier state. */
    <T extends @Nullable Object> Watch<T> followPresent(Selector<T> selector, Consumer<? super T> listener) {
        return watch(
                new Listener<>(loop, false, selector.definition, (before, after) -> listener.accept(after), listener),
                true);
    }

    private <T extends @Nullable Object> Watch<T> watch(Listener<T> listener, boolean callNow) {
        listener.selector.forEachSlice(slices::indexOf);
        if (!loop.rewire(() -> listener.start(callNow))) {
            throw closed("subscribe");
        }
        return listener;
    }

    /**
     * Calls {@code listener} on the store's thread for every action of a type, after the listeners of values. Unlike
     * values, actions are never merged.
     */
    public <E extends @Nullable Object> Subscription on(ActionType<E> type, Consumer<? super E> listener) {
        requireOpen("listen to actions");
        return pipeline.listen(requireNonNull(type, "type"), requireNonNull(listener, "listener"));
    }

    /** Like {@link #on(ActionType, Consumer)}, for every instance of a class, subtypes included. */
    public <E extends Action> Subscription on(Class<E> event, Consumer<? super E> listener) {
        return on(ActionType.of(event), listener);
    }

    /** Returns whether a slice, effect or listener handles exactly this type. Handlers of supertypes do not count. */
    public boolean isHandled(ActionType<?> type) {
        return slices.handles(type) || pipeline.hasListener(type);
    }

    /** Like {@link #isHandled(ActionType)}, for a class. */
    public boolean isHandled(Class<? extends Action> event) {
        return isHandled(ActionType.of(event));
    }

    /**
     * Adds features to the running store. Their slices can be used as soon as this returns.
     *
     * @throws IllegalArgumentException if a slice's name is taken
     */
    public void add(Feature... features) {
        requireOpen("add a feature");
        setup.add(features);
    }

    /**
     * Returns the instance of a service.
     *
     * @throws IllegalStateException if it has no default and was never added
     */
    public <T> T service(Service<T> key) {
        return services.get(key);
    }

    /**
     * Runs a task on the store's thread, in line with this thread's dispatches. The actions that it dispatches apply at
     * once and share one notification. Returns false, and does nothing, if the store is closed.
     */
    public boolean execute(Runnable task) {
        return loop.submit(requireNonNull(task, "task"));
    }

    /**
     * Runs a task as {@link #execute} does, after a delay on the store's clock. Closing the subscription on the store's
     * thread stops it for certain.
     */
    public Subscription schedule(Duration delay, Runnable task) {
        requireNonNull(task, "task");
        AtomicBoolean wanted = new AtomicBoolean(true);
        Subscription timer = scheduler.schedule(
                delay,
                () -> execute(() -> {
                    if (wanted.get()) {
                        task.run();
                    }
                }));
        return () -> {
            wanted.set(false);
            timer.close();
        };
    }

    /** Returns the time on the store's clock. */
    public Instant now() {
        return scheduler.now();
    }

    /** Returns the threads for blocking work. */
    public Workers workers() {
        return workers;
    }

    /** Returns whether the caller is on the store's thread. */
    public boolean isStoreThread() {
        return loop.isStoreThread();
    }

    /** Hands a feature's failure to the error handler; once the store is closed, to the caller's uncaught handler. */
    public void report(Throwable error) {
        requireNonNull(error, "error");
        if (!execute(() -> loop.errors.report(error))) {
            Errors.uncaught(error);
        }
    }

    /**
     * Makes subscribers follow an earlier state of this store, or the present again if null. Reducers, effects,
     * {@link #get} and {@link #state} go on with the present all the while.
     *
     * @throws IllegalArgumentException if the state is another store's
     */
    public void show(@Nullable State earlier) {
        if (earlier != null && earlier.slices != slices) {
            throw new IllegalArgumentException("This state belongs to another store");
        }
        if (!execute(() -> loop.show(earlier))) {
            throw closed("show a state");
        }
    }

    /** Returns the state that subscribers follow: the present, unless {@link #show} chose another. */
    public State shown() {
        return loop.shown();
    }

    /**
     * Applies the queued actions, cancels work, flushes what is stored and ends the store's threads. It returns when
     * that is done, also on an interrupted thread; called from middleware or a command, it takes effect after the
     * current action.
     */
    @Override
    public void close() {
        closing.close();
    }

    private void requireOpen(String what) {
        if (loop.isClosed()) {
            throw closed(what);
        }
    }

    private static IllegalStateException closed(String what) {
        return new IllegalStateException("Cannot " + what + ": the store is closed");
    }

    /** Collects the parts of a store. Use it on one thread, which need not be the store's. */
    public static final class Builder {
        private final List<Feature> features = new ArrayList<>();
        private Consumer<? super Throwable> onError = Errors::uncaught;
        private @Nullable StoreThread thread;
        private @Nullable Scheduler scheduler;
        private @Nullable Workers workers;

        private Builder() {}

        /** Adds features, in order. */
        public Builder add(Feature... features) {
            Collections.addAll(this.features, features);
            return this;
        }

        /**
         * Sets what gets the failures of reducers, selectors, listeners and features, on the store's thread. The
         * default is that thread's uncaught-exception handler.
         */
        public Builder onError(Consumer<? super Throwable> handler) {
            this.onError = requireNonNull(handler, "handler");
            return this;
        }

        /** Sets the store's thread. */
        public Builder thread(StoreThread thread) {
            this.thread = requireNonNull(thread, "thread");
            return this;
        }

        /** Sets the source of time. */
        public Builder scheduler(Scheduler scheduler) {
            this.scheduler = requireNonNull(scheduler, "scheduler");
            return this;
        }

        /** Sets the threads for blocking work. The store does not end them. */
        public Builder workers(Workers workers) {
            this.workers = requireNonNull(workers, "workers");
            return this;
        }

        /**
         * Installs the features and starts the store. What a feature throws is passed on, after the others are closed.
         *
         * @throws IllegalArgumentException if two slices have one name
         */
        public Store build() {
            Store store = new Store(this);
            try {
                store.setup.add(features.toArray(Feature[]::new));
                store.lifecycle.built();
            } catch (RuntimeException | Error failure) {
                try {
                    store.closing.abandon();
                } catch (RuntimeException second) {
                    failure.addSuppressed(second);
                }
                throw failure;
            }

            store.loop.start();
            return store;
        }
    }
}
