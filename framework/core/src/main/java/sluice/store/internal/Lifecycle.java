package sluice.store.internal;

import java.util.function.Consumer;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.store.Service;
import sluice.store.Slice;
import sluice.store.Store;
import sluice.store.internal.threads.Chores;

/**
 * The fixed order in which a store starts, is cleared and closes. Each part joins a phase, and no two parts of one
 * phase depend on each other, so it does not matter when they joined. Any thread may join; the rest is for the store's
 * thread unless it says otherwise.
 */
public interface Lifecycle {
    /** Every store provides it. */
    Service<Lifecycle> KEY = Service.of("lifecycle");

    /** What happens to a store as a whole. */
    enum Change {
        RESET,
        SIGN_OUT,
        SIGN_IN,
        CLOSE
    }

    /** The steps of a start or a change, in their order. docs/architecture.md shows who does what in each. */
    enum Phase {
        /** Stored values are in place before anything can read them. At a build, on the building thread. */
        RESTORE,
        /** Effects and timers attach to the restored state. */
        ATTACH,
        /** Views dispatch what the user has entered, while all still works. */
        COMMIT,
        /** Durable writes leave the screen, but not the disk. */
        PARK,
        /** Runs and polls end. */
        CANCEL,
        /** What Sluice holds for the application is dropped. The change's own event follows. */
        CLEAR,
        /** The owner's durable writes come back. */
        RESUME,
        /** Work that was held back starts. */
        RELOAD,
        /** What is unsaved goes to the disk. Closing waits for it. */
        FLUSH,
        /** Locks and connections are given up. */
        RELEASE
    }

    /** Returns a store's lifecycle. Any thread. */
    static Lifecycle of(Store store) {
        return store.service(KEY);
    }

    /** Runs {@code part} in a phase of each of these changes. What it throws is reported, and stops no other. */
    void join(Phase phase, Runnable part, Change... changes);

    /** Runs {@code part} once: in its phase when the store is built, or in line with dispatches if it is running. */
    void atStart(Phase phase, Runnable part);

    /** Puts stored values in place: at once while the store is built, and otherwise in line with dispatches. */
    void restore(Runnable part);

    /** Returns whether the store is still being built. Any thread. */
    boolean isBuilding();

    /** Makes an event go through the phases of a change, whoever dispatches it. Any thread. */
    void bind(Class<? extends Action> event, Change change);

    /** Goes through a change, with {@code event} after its clearing. One inside another shares the later phases. */
    void run(Change change, Runnable event);

    /** Dispatches a bound event, which reaches the reducers even if middleware stops it. */
    void insist(Action event);

    /** Returns whether this change has begun, and has not come to resuming. */
    boolean isUnderWay(Change change);

    /** Returns whether this change has begun, and listeners and effects may still be answering it. */
    boolean isSettling(Change change);

    /** Returns whether any change has begun, and has not come to resuming. */
    boolean isChanging();

    /** Calls {@code listener} for each action that has passed all middleware, even if a reducer threw. Any thread. */
    void afterReducers(Consumer<Action> listener);

    /** Runs {@code task} once listeners and effects have nothing more to say about the actions so far. */
    void whenSettled(Runnable task);

    /** Returns a new line of background work, which closing waits for. Any thread. */
    Chores newChores();

    /** Returns whether a slice has a reducer for an event. */
    boolean handles(Slice<?> slice, Action event);

    /** Returns what a clearing event leaves of a slice's value, without changing the state. */
    <S> S cleared(Slice<S> slice, S value, Action event);

    /**
     * Returns what an action makes of a slice's value, without changing the state. What a reducer throws is passed on.
     */
    <S> S reduced(Slice<S> slice, S value, Action action);

    /** While the store is being built, puts the slices that a selector reads back to their initial values. */
    void unload(Selector<?> selector);
}
