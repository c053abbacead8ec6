package sluice.history;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.session.Ownership;
import sluice.store.Action;
import sluice.store.Feature;
import sluice.store.Middleware;
import sluice.store.Service;
import sluice.store.State;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Checks;
import sluice.store.internal.Lifecycle;

/**
 * The latest actions of one store, with the states that they led to. A sign-out empties it, and returns the views to
 * the present. A store without one pays nothing. Every method may be called on any thread.
 */
public final class History {
    private static final int DEFAULT_LIMIT = 1000;
    private static final Service<History> SERVICE = Service.of("history", store -> recording(store, DEFAULT_LIMIT));

    /**
     * One action. Those that it dispatched in turn are later entries. Immutable.
     *
     * @param id a number that rises by one with each entry
     * @param action the action
     * @param before the state before it
     * @param after the state after it
     * @param at when it was applied, by the store's clock
     * @param took the real time spent in reducers and later middleware
     */
    public record Entry(long id, Action action, State before, State after, Instant at, Duration took) {}

    private record Open(Action action, State before, long startNanos) {}

    private final Store store;
    private final int limit;
    private final ArrayDeque<Entry> entries = new ArrayDeque<>();
    private final List<Consumer<? super Entry>> listeners = new CopyOnWriteArrayList<>();
    private volatile @Nullable Entry viewing;
    private @Nullable Open open;
    private long lastId;

    private History(Store store, int limit) {
        this.store = store;
        this.limit = limit;
    }

    /** Returns a feature that records the last {@code limit} actions from the store's start. */
    public static Feature keeping(int limit) {
        Checks.that(limit >= 1, "A history must keep at least 1 action: " + limit);
        return setup -> setup.add(SERVICE.providedBy(recording(setup.store(), limit)));
    }

    /** Returns the store's history. If none was added, one of 1,000 actions starts now. */
    public static History of(Store store) {
        return store.service(SERVICE);
    }

    private static History recording(Store store, int limit) {
        History history = new History(store, limit);
        Middleware recorder = (action, unused, next) -> history.record(action, next);
        store.add(recorder);
        Ownership.lifecycleOf(store).join(Lifecycle.Phase.CLEAR, history::returnToPresent, Lifecycle.Change.SIGN_OUT);
        Ownership.afterSignOut(store, history::clear);
        return history;
    }

    private void clear() {
        synchronized (entries) {
            entries.clear();
        }
    }

    private void record(Action action, Consumer<Action> next) {
        closeOpen();
        open = new Open(action, store.state(), System.nanoTime());
        next.accept(action);
        closeOpen();
    }

    private void closeOpen() {
        Open done = open;
        if (done == null) {
            return;
        }
        open = null;
        Duration took = Duration.ofNanos(System.nanoTime() - done.startNanos);
        Entry entry = new Entry(++lastId, done.action, done.before, store.state(), store.now(), took);
        synchronized (entries) {
            if (entries.size() == limit) {
                entries.removeFirst();
            }
            entries.add(entry);
        }
        listeners.forEach(listener -> listener.accept(entry));
    }

    /** Returns a copy of the entries, oldest first. */
    public List<Entry> entries() {
        synchronized (entries) {
            return List.copyOf(entries);
        }
    }

    /** Calls {@code listener} on the store's thread for each new entry. It must be quick, and must not dispatch. */
    public Subscription onEntry(Consumer<? super Entry> listener) {
        listeners.add(requireNonNull(listener, "listener"));
        return () -> listeners.remove(listener);
    }

    /**
     * Makes views show the state after an entry. That sends no request, runs no effect and saves nothing; the store
     * goes on in the present, and keeps the results that arrive.
     */
    public void jumpTo(Entry entry) {
        store.show(entry.after);
        viewing = entry;
    }

    /** Makes views show the present again. */
    public void returnToPresent() {
        store.show(null);
        viewing = null;
    }

    /** Returns the entry that was jumped to, or nothing in the present. */
    public Optional<Entry> viewing() {
        return Optional.ofNullable(viewing);
    }
}
