package sluice.store;

/** The one thread on which a store runs reducers, middleware and listeners. Both methods are called on any thread. */
public interface StoreThread {
    /** Returns whether the caller is on that thread. */
    boolean isCurrent();

    /** Runs {@code task} there later, never within this call. */
    void post(Runnable task);
}
