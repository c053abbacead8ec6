package sluice.store;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.Stream;

/**
 * Something that can be added to a store: a slice, an effect, middleware, a service, or a bundle of these. Adding the
 * same instance twice is harmless.
 */
@FunctionalInterface
public interface Feature {
    /**
     * Adds this feature's parts. Called once for each store, on the thread that builds the store or adds to it. Keep
     * what belongs to one store in objects made here, so that the feature itself can serve many.
     */
    void install(Setup setup);

    /** Returns a bundle of features, added in order. Any thread. */
    static Feature of(Feature... features) {
        List<Feature> parts = Stream.of(features)
                .map(part -> requireNonNull(part, "A feature is null. Is it declared further down?"))
                .toList();
        return setup -> setup.add(parts.toArray(Feature[]::new));
    }
}
