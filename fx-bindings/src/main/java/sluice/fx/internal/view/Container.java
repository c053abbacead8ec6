package sluice.fx.internal.view;

import java.lang.reflect.Parameter;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import sluice.store.Feature;
import sluice.store.Service;
import sluice.store.Store;

/** The dependency injection of a store's controllers. FX thread only. */
public interface Container {
    Service<AtomicReference<@Nullable Container>> SLOT = Service.of("Container", store -> new AtomicReference<>());

    /** Returns the instance that it has been told to make for a class, or null. */
    @Nullable
    Object declared(Class<?> controller);

    /** Returns what it has for a constructor's parameter, by the generic type and the annotations. */
    @Nullable
    Object valueFor(Parameter parameter);

    /** Injects the fields and methods of a new controller, and returns what ends its life. */
    Runnable complete(Object controller);

    default Feature asFeature() {
        return setup -> {
            if (!setup.store().service(SLOT).compareAndSet(null, this)) {
                throw new IllegalStateException("The store has a container for its controllers already");
            }
        };
    }

    static Optional<Container> of(Store store) {
        return Optional.ofNullable(store.service(SLOT).get());
    }
}
