package sluice.store.internal;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.store.Selector;
import sluice.store.Store;
import sluice.store.Subscription;

/** Asks a selector for a copy of itself that starts no work, such as loading a query. Any thread. */
public enum AtHand implements Function<Store, Subscription> {
    NO_WORK;

    public static <T extends @Nullable Object> Selector<T> of(Selector<T> selector) {
        return selector.whileObserved(NO_WORK);
    }

    @Override
    public Subscription apply(Store store) {
        return () -> {};
    }
}
