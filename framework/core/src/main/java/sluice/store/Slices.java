package sluice.store;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import sluice.store.internal.Selectors;

/** The slices of one store and what it remembers of selectors. Any thread may add and look up. */
final class Slices {
    final Memories memories = new Memories();
    final Map<Selectors.PerStore<?>, Object> perStore = new ConcurrentHashMap<>();
    private final Map<Slice<?>, Integer> indexes = new ConcurrentHashMap<>();
    private final Map<String, Slice<?>> byName = new LinkedHashMap<>();
    private final Router<Handler<?, ?>> handlers = new Router<>();

    private volatile Slice<?>[] inOrder = {};
    private long version;

    synchronized <S> int add(Slice<S> slice) {
        Integer known = indexes.get(slice);
        if (known != null) {
            return known;
        }
        if (byName.putIfAbsent(slice.name(), slice) != null) {
            throw new IllegalArgumentException("Two different slices are named '" + slice.name()
                    + "'. Give each slice, async action and query a name of its own, "
                    + "declare it once, and use only the finished constant: each setting returns a new one.");
        }
        int index = indexes.size();
        indexes.put(slice, index);
        inOrder = byName.values().toArray(new Slice<?>[0]);
        slice.handlers.forEach(handler -> handlers.add(handler.type(), handler));
        if (slice.handlers.stream().noneMatch(handler -> handler.type().actionClass == Reset.class)) {
            ActionType<Reset> reset = ActionType.of(Reset.class);
            handlers.add(reset, new Handler<S, Reset>(slice, reset, (value, action) -> slice.initial()));
        }
        return index;
    }

    int indexOf(Slice<?> slice) {
        Slice<?>[] all = inOrder;
        int guess = slice.likelyIndex;
        if (guess < all.length && all[guess] == slice) {
            return guess;
        }
        Integer known = indexes.get(slice);
        int index = known != null ? known : addOrRefuse(slice);
        slice.likelyIndex = index;
        return index;
    }

    private synchronized int addOrRefuse(Slice<?> slice) {
        if (slice.isAutomatic() || indexes.containsKey(slice)) {
            return add(slice);
        }
        throw new IllegalStateException("Slice '" + slice.name() + "' was never added to this store. "
                + (byName.containsKey(slice.name())
                        ? "Another slice of that name was: on(...) returns a new slice, so use the finished constant."
                        : "Pass it to add(...)."));
    }

    /** Fails now, on the caller's thread, for what would otherwise fail later on the store's. */
    void requireAdded(Action action) {
        Handler<?, ?> own = Handler.carriedBy(action);
        if (own != null) {
            indexOf(own.slice());
        } else if (action instanceof Batch batch) {
            batch.actions().forEach(this::requireAdded);
        }
    }

    List<Slice<?>> all() {
        return List.of(inOrder);
    }

    boolean handles(ActionType<?> type) {
        return handlers.has(type);
    }

    /** On the store's thread. */
    long nextVersion() {
        return ++version;
    }

    /** Returns the state after {@code action}, or throws and leaves no trace. */
    State reduce(State state, Action action) {
        Handler<?, ?> own = Handler.carriedBy(action);
        State next = own == null ? state : apply(own, state, action);
        List<Router.Route<Handler<?, ?>>> routes = handlers.routesOf(action);
        for (int i = 0; i < routes.size(); i++) {
            next = apply(routes.get(i).target(), next, action);
        }
        return next;
    }

    /**
     * Returns the state after an action on which a reducer has thrown. The application's slices stay as they were, but
     * the books on runs and queries must still match what has happened.
     */
    State keepBooks(State state, Action action) {
        Handler<?, ?> own = Handler.carriedBy(action);
        if (own != null && !own.slice().isAutomatic()) {
            return state;
        }
        State next = state;
        for (Handler<?, ?> handler : handlersOf(action)) {
            try {
                next = handler.slice().isAutomatic() ? apply(handler, next, action) : next;
            } catch (StoreException reportedAlready) {
                if (handler == own) {
                    return state;
                }
            }
        }
        return next;
    }

    /** Returns the state after an event that clears it, which no reducer can prevent. */
    State clear(State state, Action event, Consumer<StoreException> report) {
        State next = state.renewed(state.era + 1);
        for (Handler<?, ?> handler : handlersOf(event)) {
            int index = indexOf(handler.slice());
            Object before = next.valueAt(index, handler.slice());
            Object after = clearedBy(handler, before, event, report);
            next = after == before ? next : next.with(index, after);
        }
        return next;
    }

    @SuppressWarnings("unchecked") // The slice's own reducers make the value.
    <S> S cleared(Slice<S> slice, S value, Action event, Consumer<StoreException> report) {
        Object left = value;
        for (Handler<?, ?> handler : handlersOf(event)) {
            left = handler.slice() == slice ? clearedBy(handler, left, event, report) : left;
        }
        return (S) left;
    }

    private static Object clearedBy(
            Handler<?, ?> handler, Object value, Action event, Consumer<StoreException> report) {
        try {
            return reduced(handler, value, event);
        } catch (StoreException failure) {
            report.accept(failure);
            return handler.slice().initial();
        }
    }

    List<Handler<?, ?>> handlersOf(Action action) {
        List<Handler<?, ?>> found = new ArrayList<>();
        Handler<?, ?> own = Handler.carriedBy(action);
        if (own != null) {
            found.add(own);
        }
        handlers.routesOf(action).forEach(route -> found.add(route.target()));
        return found;
    }

    private State apply(Handler<?, ?> handler, State state, Action action) {
        int index = indexOf(handler.slice());
        Object before = state.valueAt(index, handler.slice());
        Object after = reduced(handler, before, action);
        return after == before ? state : state.with(index, after);
    }

    private static Object reduced(Handler<?, ?> handler, Object before, Action action) {
        Slice<?> slice = handler.slice();
        Object after;
        try {
            after = handler.reduce(before, action);
        } catch (Throwable failure) {
            throw new StoreException("The reducer of " + slice + " threw on '" + action.actionType() + "'", failure);
        }
        if (after == null) {
            throw new StoreException("The reducer of " + slice + " returned null on '" + action.actionType()
                    + "'. Use Optional for absence.");
        }
        return after;
    }
}
