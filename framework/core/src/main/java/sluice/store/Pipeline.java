package sluice.store;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.store.internal.Instruction;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.SparingCommand;

/** The way of one action: through middleware to the reducers, then to its own work and its listeners. */
final class Pipeline {
    private final Store store;
    private final Router<ActionListener<?>> listeners = new Router<>();
    private volatile List<Middleware> middleware = List.of();

    private volatile List<Consumer<Action>> engines = List.of();
    private int depth;
    private @Nullable Action insistedOn;

    Pipeline(Store store) {
        this.store = store;
    }

    /** The depth of the command being executed, which those that it runs in turn inherit. */
    int depth() {
        return depth;
    }

    /** A command on its way, with the reply that its sender holds. */
    record Request<R extends @Nullable Object>(Command<R> command, Reply<R> reply) implements Action {
        @Override
        public String actionType() {
            return command.actionType();
        }
    }

    private static final class ActionListener<E extends @Nullable Object> {
        final ActionType<E> type;
        final Consumer<? super E> callback;
        volatile boolean closed;

        ActionListener(ActionType<E> type, Consumer<? super E> callback) {
            this.type = type;
            this.callback = callback;
        }

        void hear(Action action) {
            if (!closed) {
                callback.accept(type.valueOf(action));
            }
        }
    }

    synchronized void use(Middleware added) {
        middleware = Stream.concat(middleware.stream(), Stream.of(added)).toList();
    }

    synchronized void afterReducers(Consumer<Action> engine) {
        engines = Stream.concat(engines.stream(), Stream.of(engine)).toList();
    }

    <E extends @Nullable Object> Subscription listen(ActionType<E> type, Consumer<? super E> callback) {
        ActionListener<E> listener = new ActionListener<>(type, callback);
        Subscription route = listeners.add(type, listener);
        return () -> {
            listener.closed = true;
            route.close();
        };
    }

    boolean hasListener(ActionType<?> type) {
        return listeners.has(type);
    }

    void accept(Action action) {
        if (action instanceof Batch batch) {
            batch.actions().forEach(this::accept);
        } else if (action instanceof Request<?> request) {

            pass(middleware, 0, request.command, request.reply);
            if (!request.reply.taken) {
                request.reply.fail(
                        new CancellationException("'" + action.actionType() + "' was stopped by middleware"));
            }
        } else {
            pass(middleware, 0, action, null);
        }
    }

    void insist(Action event) {
        insistedOn = event;
        accept(event);
        if (insistedOn != null) {
            finish(event, null);
        }
    }

    private void pass(List<Middleware> chain, int index, Action action, @Nullable Reply<?> reply) {
        if (action instanceof Batch batch) {
            batch.actions().forEach(part -> pass(chain, index, part, reply));
        } else if (index == chain.size()) {
            finish(action, reply);
        } else {
            Next next = new Next(chain, index + 1, reply);
            try {
                chain.get(index).handle(action, store, next);
            } catch (Throwable failure) {
                fail(new StoreException("Middleware threw on '" + action.actionType() + "'", failure), reply);
            }
            next.expired = true;
        }
    }

    private final class Next implements Consumer<Action> {
        private final List<Middleware> chain;
        private final int index;
        private final @Nullable Reply<?> reply;
        private boolean expired;

        Next(List<Middleware> chain, int index, @Nullable Reply<?> reply) {
            this.chain = chain;
            this.index = index;
            this.reply = reply;
        }

        @Override
        public void accept(Action action) {
            if (!store.isStoreThread() || expired) {
                throw new IllegalStateException(
                        "Middleware must call next before it returns. To delay an action, dispatch it again later.");
            }
            pass(chain, index, requireNonNull(action, "action"), reply);
        }
    }

    private void finish(Action action, @Nullable Reply<?> reply) {
        Lifecycle.Change change = store.lifecycle.boundTo(action);
        if (change != null) {
            if (action.equals(insistedOn)) {
                insistedOn = null;
            }
            store.lifecycle.run(change, () -> reduce(action, true, reply));
            return;
        }
        // The reply comes first, since asking for an interface that an action lacks is slow.
        boolean reduced = reduce(action, false, reply == null || action instanceof Instruction ? null : reply);
        List<Consumer<Action>> told = engines;
        for (int i = 0; i < told.size(); i++) {
            try {
                told.get(i).accept(action);
            } catch (RuntimeException | Error failure) {
                store.loop.errors.threw("A task of the store", failure);
            }
        }
        if (action instanceof Command<?> command && (reduced || command instanceof Instruction)) {
            execute(command, reply == null || reply.taken ? null : reply);
        }
    }

    private boolean reduce(Action action, boolean clearing, @Nullable Reply<?> reply) {
        try {
            store.loop.reduce(action, clearing);
        } catch (RuntimeException failure) {
            fail(failure, reply);
            return false;
        }
        List<Router.Route<ActionListener<?>>> routes = listeners.routesOf(action);
        for (int i = 0; i < routes.size(); i++) {
            if (!store.loop.isDeserted()) {
                announce(routes.get(i).target(), action);
            }
        }
        return true;
    }

    private void announce(ActionListener<?> listener, Action action) {
        store.loop.announce(() -> {
            try {
                listener.hear(action);
            } catch (Throwable failure) {
                store.loop.errors.report(
                        new StoreException("A listener of '" + action.actionType() + "' threw", failure));
            }
        });
    }

    @SuppressWarnings("unchecked") // Middleware that swaps a command must keep its result type.
    private <R extends @Nullable Object> void execute(Command<R> command, @Nullable Reply<?> awaited) {
        Reply<R> reply = awaited == null ? new Reply<>(store, 0) : (Reply<R>) awaited;
        reply.taken = true;
        int outer = depth;
        depth = reply.depth();
        try {
            if (awaited == null && command instanceof SparingCommand<R> sparing) {
                sparing.executeUnheld(store, reply);
            } else if (!reply.isDone()) {
                command.execute(store, reply);
            }
        } catch (Throwable failure) {
            fail(new StoreException("'" + command.actionType() + "' could not start", failure), reply);
        } finally {
            depth = outer;
        }
    }

    private void fail(Throwable error, @Nullable Reply<?> reply) {
        store.loop.errors.report(error);
        if (reply != null) {
            reply.fail(error);
        }
    }
}
