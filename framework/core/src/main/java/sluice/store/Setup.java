package sluice.store;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.stream.Stream;
import sluice.store.internal.Groundwork;

/** What a {@link Feature} can do to a store while it is installed. Use it on the thread that calls the feature. */
public final class Setup {
    private static final Comparator<Feature> GROUNDWORK_FIRST = Comparator.comparing(it -> !(it instanceof Groundwork));

    private final Store store;
    private final Set<Feature> installed =
            Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));

    Setup(Store store) {
        this.store = store;
    }

    /** Returns the store. While it is being built, dispatches wait until it is complete. */
    public Store store() {
        return store;
    }

    /** Adds other features, in order. */
    public void add(Feature... features) {
        for (Feature feature : Stream.of(features).sorted(GROUNDWORK_FIRST).toList()) {
            if (installed.add(requireNonNull(feature, "A feature is null. Is it declared further down?"))) {
                try {
                    feature.install(this);
                } catch (RuntimeException | Error failure) {
                    installed.remove(feature);
                    throw failure;
                }
            }
        }
    }

    void use(Middleware middleware) {
        store.pipeline.use(requireNonNull(middleware, "middleware"));
    }

    /**
     * Adds a slice with a value to start from, such as a saved one. A store that is being built has it from its first
     * read; a running store gets it by {@link Slice#set}. A reset still goes to the slice's own initial value.
     */
    public <S> void preload(Slice<S> slice, S value) {
        int index = store.slices.add(slice);
        if (store.lifecycle.isBuilding()) {
            store.loop.preload(index, requireNonNull(value, "value"));
        } else {
            store.dispatch(slice.set(value));
        }
    }

    /**
     * Runs {@code hook} when the store closes, on the store's thread, after runs have been cancelled. What it
     * dispatches is still saved. Hooks run in the reverse order of adding.
     */
    public void onClose(Runnable hook) {
        store.lifecycle.addCloseHook(requireNonNull(hook, "hook"));
    }

    void register(Slice<?> slice) {
        store.slices.add(slice);
    }
}
