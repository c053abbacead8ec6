package sluice.fx.internal.scope;

import java.util.function.Consumer;
import javafx.beans.property.ReadOnlyObjectWrapper;
import org.jspecify.annotations.Nullable;
import sluice.store.Selector;
import sluice.store.Service;
import sluice.store.internal.Mirror;

/**
 * Follows one selector at a time, for a list or property that holds a copy of its value. Such copies are updated before
 * other listeners are called, and one that is read from the listener of another catches up first. FX thread only.
 */
public final class Switch<T extends @Nullable Object> {
    private static final Service<Updates> UPDATES = Service.of("updates of copies", store -> new Updates());

    private static final class Updates {
        int underWay;
    }

    private final Ties ties;
    private final Updates updates;
    private final Consumer<T> listener;
    private @Nullable Copy current;

    /** What chooses the selector. It comes first, or the old key would show with the new state. */
    @Nullable
    public KeyWatcher<?> key;

    public Switch(Ties ties, Consumer<T> listener) {
        this.ties = ties;
        this.updates = ties.store.service(UPDATES);
        this.listener = listener;
    }

    private final class Copy extends Follower.Standalone<T> implements Mirror {
        private boolean owed = ties.isResuming();

        Copy(Selector<T> selector) {
            super(ties, selector);
        }

        @Override
        boolean isOwed() {
            return owed;
        }

        @Override
        void changed(T before, T after) {
            if (key != null) {
                key.catchUp();
            }
            if (current == this && (owed || before != after)) {
                owed = false;
                updates.underWay++;
                try {
                    listener.accept(after);
                } finally {
                    updates.underWay--;
                }
            }
        }
    }

    /** A property whose value a switch sets. */
    public static final class Value<V extends @Nullable Object> extends ReadOnlyObjectWrapper<V> {
        @Nullable
        public Switch<?> source;

        public Value(V initial) {
            super(initial);
        }

        @Override
        public V get() {
            if (source != null) {
                source.catchUp();
            }
            return super.get();
        }

        V lastSet() {
            return super.get();
        }
    }

    /** To be called before the copy is read. */
    public void catchUp() {
        if (key != null && ties.store.isStoreThread()) {
            key.catchUp();
        }
        if (updates.underWay > 0 && current != null && ties.store.isStoreThread()) {
            current.catchUp();
        }
    }

    /**
     * Hands the new selector's value to the listener at once, or with the rest of a view that resumes. The old one goes
     * last, so that shared work goes on.
     */
    public void to(Selector<T> selector) {
        Copy old = current;
        Copy copy = new Copy(selector);
        current = copy;
        ties.add(copy);
        if (old != null) {
            ties.remove(old);
        }
        if (current == copy && !copy.owed) {
            listener.accept(copy.value());
        }
    }

    public void toNothing() {
        Copy old = current;
        current = null;
        if (old != null) {
            ties.remove(old);
        }
    }
}
