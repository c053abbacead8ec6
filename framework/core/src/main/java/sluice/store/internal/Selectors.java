package sluice.store.internal;

import org.jspecify.annotations.Nullable;
import sluice.store.Selector;
import sluice.store.Store;

/** The kinds of selector that Sluice alone can make. Any thread. */
public abstract class Selectors {
    /** What a constant selector is too, so that this package gets at the maker. */
    public interface Source {
        Selectors maker();
    }

    /** A constant with a value in each store that is not state, so that it changes without an action. */
    public interface PerStore<T> {
        Selector<T> selector();

        /** Store's thread only. */
        void set(Store store, T value);
    }

    private static Selectors maker() {
        return ((Source) Selector.constant(true)).maker();
    }

    /** Returns a selector of the same result that starts no work, such as loading a query. */
    public static <T extends @Nullable Object> Selector<T> atHand(Selector<T> selector) {
        return maker().withoutWork(selector);
    }

    public static <T> PerStore<T> perStore(T initial) {
        return maker().newPerStore(initial);
    }

    protected abstract <T extends @Nullable Object> Selector<T> withoutWork(Selector<T> selector);

    protected abstract <T> PerStore<T> newPerStore(T initial);
}
