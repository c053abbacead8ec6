package sluice.store;

import org.jspecify.annotations.Nullable;
import sluice.store.internal.Selectors;

/** Makes Sluice's own kinds of selector. */
final class OwnSelectors extends Selectors {
    @Override
    protected <T extends @Nullable Object> Selector<T> withoutWork(Selector<T> selector) {
        return selector.definition.withoutWork();
    }

    @Override
    protected <T> PerStore<T> newPerStore(T initial) {
        return new PerStore<>() {
            @SuppressWarnings("unchecked") // Only set puts it there.
            private final Signal<T> signal =
                    new Signal<>(state -> (T) state.slices.perStore.getOrDefault(this, initial));

            @Override
            public Selector<T> selector() {
                return signal;
            }

            @Override
            public void set(Store store, T value) {
                store.state().slices.perStore.put(this, value);
                store.execute(() -> store.loop.signal(signal));
            }
        };
    }
}
