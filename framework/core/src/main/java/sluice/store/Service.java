package sluice.store;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The key of something that workers and effects need but that is not state, such as a client. Get the instance with
 * {@link Store#service}. A key is an immutable constant, usable on any thread.
 *
 * @param <T> the instance
 */
public final class Service<T> {
    final String name;
    final @Nullable Function<Store, ? extends T> factory;
    final @Nullable Selector<? extends T> selector;

    private Service(
            String name, @Nullable Function<Store, ? extends T> factory, @Nullable Selector<? extends T> selector) {
        this.name = requireNonNull(name, "name");
        this.factory = factory;
        this.selector = selector;
    }

    /** Returns a key whose instance must be added with {@link #providedBy}. */
    public static <T> Service<T> of(String name) {
        return new Service<>(name, null, null);
    }

    /**
     * Returns a key whose instance, unless one is provided, each store makes on first use, on the thread that asks. If
     * it is {@link AutoCloseable} it is closed with the store.
     */
    public static <T> Service<T> of(String name, Function<Store, ? extends T> factory) {
        return new Service<>(name, requireNonNull(factory, "factory"), null);
    }

    /**
     * Returns a key whose instance, unless one is provided, is a selector's result: made again when an input changes.
     */
    public static <T> Service<T> fromState(String name, Selector<? extends T> selector) {
        return new Service<>(name, null, requireNonNull(selector, "selector"));
    }

    /** Returns a feature that supplies the instance. Providing it twice is an error. The store does not close it. */
    public Feature providedBy(T instance) {
        requireNonNull(instance, "instance");
        return setup -> setup.store().services.provide(this, instance);
    }

    /** Returns a feature that supplies an instance in place of any other, whenever that is added. For tests. */
    public Feature replacedBy(T instance) {
        requireNonNull(instance, "instance");
        return setup -> setup.store().services.replace(this, instance);
    }

    @Override
    public String toString() {
        return "service '" + name + "'";
    }
}
