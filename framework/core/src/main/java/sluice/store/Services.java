package sluice.store;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import sluice.store.internal.Checks;

/** The service instances of one store. Any thread. */
final class Services {
    private final Store store;
    private final Map<Service<?>, Object> instances = new ConcurrentHashMap<>();
    private final Map<Service<?>, Object> locks = new ConcurrentHashMap<>();
    private final Set<Service<?>> provided = new HashSet<>();

    Services(Store store) {
        this.store = store;
    }

    synchronized <T> void provide(Service<T> key, T instance) {
        Checks.that(provided.add(key), "The " + key + " was added twice. A store has one.");
        instances.putIfAbsent(key, instance);
    }

    <T> void replace(Service<T> key, T instance) {
        instances.put(key, instance);
    }

    @SuppressWarnings("unchecked") // Instances are stored under their own keys.
    <T> T get(Service<T> key) {
        Object known = instances.get(key);
        if (known != null) {
            return (T) known;
        }
        if (key.selector != null) {
            return store.get(key.selector);
        }
        if (key.factory == null) {
            throw new IllegalStateException(
                    "The " + key + " was never added to this store. Add the feature that provides it.");
        }
        // A lock for each key, so that a slow factory holds up only those who need its service.
        synchronized (locks.computeIfAbsent(key, unused -> new Object())) {
            known = instances.get(key);
            if (known == null) {
                known = requireNonNull(key.factory.apply(store), () -> "The factory of the " + key + " returned null");
                instances.put(key, known);
                if (known instanceof AutoCloseable closeable) {
                    store.lifecycle.addCloseHook(() -> close(key, closeable));
                }
            }
            return (T) known;
        }
    }

    private void close(Service<?> key, AutoCloseable instance) {
        try {
            instance.close();
        } catch (Exception failure) {
            store.loop.errors.threw("Closing the " + key, failure);
        }
    }
}
