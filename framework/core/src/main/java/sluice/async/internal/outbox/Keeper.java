package sluice.async.internal.outbox;

import sluice.store.Store;

/**
 * The setting of a durable action that looks after its own writes, through {@link KeptWrites}. Where no journal takes
 * them, they wait in memory.
 */
public interface Keeper<A> {
    /** Hears of a write that is kept out of line, whenever its user's writes come back. On the store's thread. */
    void found(Store store, String id, A argument);
}
