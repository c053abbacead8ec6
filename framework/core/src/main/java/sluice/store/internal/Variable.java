package sluice.store.internal;

import sluice.store.Selector;
import sluice.store.Service;
import sluice.store.Store;

/** A value that one store's selectors can read but that is not state, such as the sort order of one table. */
public interface Variable<T> {
    /** Every store provides it. */
    Service<Maker> MAKER = Service.of("variables");

    /** Makes variables of one store. */
    interface Maker {
        /** Any thread. */
        <T> Variable<T> make(T initial);
    }

    /** Returns a new variable of a store. Any thread. */
    static <T> Variable<T> of(Store store, T initial) {
        return store.service(MAKER).make(initial);
    }

    /** Returns a selector of the value, which is the same in every state. */
    Selector<T> selector();

    /** Changes the value, in line with this thread's dispatches. Any thread. */
    void set(T value);
}
