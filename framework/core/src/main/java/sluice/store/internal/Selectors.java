package sluice.store.internal;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import sluice.store.Selector;
import sluice.store.Store;

/** The kinds of selector that Sluice alone can make. Any thread. */
public abstract class Selectors {
    private static volatile @Nullable Selectors maker;

    /** A constant with a value in each store that is not state, so that it changes without an action. */
    public interface PerStore<T> {
        Selector<T> selector();

        /** Store's thread only. */
        void set(Store store, T value);
    }

    /** {@link Selector} calls it as it is loaded. */
    public static void madeBy(Selectors given) {
        maker = given;
    }

    private static Selectors maker() {
        if (maker == null) {
            Selector.constant(true);
        }
        return requireNonNull(maker);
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
