package sluice.store;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.atomic.AtomicReference;
import sluice.store.internal.Variable;

/** Makes variables whose value is kept with their signal, so that the store holds nothing of one that is unobserved. */
record Variables(Store store) implements Variable.Maker {
    @Override
    public <T> Variable<T> make(T initial) {
        AtomicReference<T> current = new AtomicReference<>(initial);
        Signal<T> signal = new Signal<>(state -> requireNonNull(current.get()));
        return new Variable<>() {
            @Override
            public Selector<T> selector() {
                return signal;
            }

            @Override
            public void set(T value) {
                store.execute(() -> {
                    current.set(value);
                    store.loop.signal(signal);
                });
            }
        };
    }
}
