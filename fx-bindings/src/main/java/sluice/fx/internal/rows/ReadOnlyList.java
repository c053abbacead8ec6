package sluice.fx.internal.rows;

import static java.util.Objects.requireNonNull;

import java.util.AbstractList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javafx.beans.InvalidationListener;
import javafx.collections.ListChangeListener;
import javafx.collections.ObservableList;
import sluice.fx.internal.insides.Callers;
import sluice.fx.internal.insides.SizeChange;
import sluice.store.Store;

/** The listeners of an observable list that cannot be edited. One that throws stops no other. FX thread only. */
abstract class ReadOnlyList<V> extends AbstractList<V> implements ObservableList<V> {
    private final Store store;
    private final List<InvalidationListener> invalidationListeners = new CopyOnWriteArrayList<>();
    private final List<ListChangeListener<? super V>> changeListeners = new CopyOnWriteArrayList<>();

    /** Those of the selection and focus models of the control that this list was made for. */
    private final List<ListChangeListener<? super V>> spared = new CopyOnWriteArrayList<>();

    private boolean sparing;

    ReadOnlyList(Store store) {
        this.store = store;
    }

    /** Tells of one change of one range. JavaFX's filtered and sorted lists mishandle changes of several parts. */
    final void fire(int from, int to, List<V> removed) {
        for (InvalidationListener listener : invalidationListeners) {
            try {
                listener.invalidated(this);
            } catch (RuntimeException | Error failure) {
                report(failure);
            }
        }
        tell(changeListeners, from, to, removed);
    }

    private void tell(List<ListChangeListener<? super V>> listeners, int from, int to, List<V> removed) {
        for (ListChangeListener<? super V> listener : listeners) {
            try {
                listener.onChanged(new RangeChange<>(this, from, to, removed));
            } catch (RuntimeException | Error failure) {
                report(failure);
            }
        }
    }

    /** The models that begin to listen during {@code handOver} hear only what {@link #tellModels} tells. */
    final void sparingModels(Runnable handOver) {
        sparing = true;
        try {
            handOver.run();
        } finally {
            sparing = false;
        }
    }

    /**
     * Has the models read the size again. Rows that fill an empty list are told of, so that the first gets the focus.
     */
    final void tellModels(int sizeBefore) {
        if (sizeBefore == 0) {
            tell(spared, 0, size(), List.of());
        } else if (sizeBefore != size()) {
            spared.forEach(model -> SizeChange.tell(model, this));
        }
    }

    final void tellModelsOfReplacement(int row, V old) {
        tell(spared, row, row + 1, List.of(old));
    }

    /** Makes a change that is due now, so that a listener which is being added does not hear of it half built. */
    abstract void catchUp();

    final boolean sparesModels() {
        return !spared.isEmpty();
    }

    final boolean isFollowed() {
        return hasListeners() || !invalidationListeners.isEmpty();
    }

    final boolean hasListeners() {
        return !changeListeners.isEmpty() || !spared.isEmpty();
    }

    private void report(Throwable failure) {
        store.report(new IllegalStateException("A listener of a bound list threw: " + failure, failure));
    }

    @Override
    public final void addListener(InvalidationListener listener) {
        invalidationListeners.add(requireNonNull(listener, "listener"));
    }

    @Override
    public final void removeListener(InvalidationListener listener) {
        invalidationListeners.remove(listener);
    }

    @Override
    public final void addListener(ListChangeListener<? super V> listener) {
        catchUp();
        (sparing && Callers.isModelOfControl(ReadOnlyList.class) ? spared : changeListeners)
                .add(requireNonNull(listener, "listener"));
    }

    @Override
    public final void removeListener(ListChangeListener<? super V> listener) {
        changeListeners.remove(listener);
        spared.remove(listener);
    }

    private static UnsupportedOperationException readOnly() {
        return new UnsupportedOperationException("This list shows the store's state. Dispatch an action to change it.");
    }

    @Override
    public final V set(int index, V element) {
        throw readOnly();
    }

    @Override
    public final void add(int index, V element) {
        throw readOnly();
    }

    @Override
    public final V remove(int index) {
        throw readOnly();
    }

    @Override
    public final void remove(int from, int to) {
        throw readOnly();
    }

    @Override
    @SafeVarargs
    public final boolean addAll(V... elements) {
        throw readOnly();
    }

    @Override
    @SafeVarargs
    public final boolean setAll(V... elements) {
        throw readOnly();
    }

    @Override
    public final boolean setAll(Collection<? extends V> elements) {
        throw readOnly();
    }

    @Override
    @SafeVarargs
    public final boolean removeAll(V... elements) {
        throw readOnly();
    }

    @Override
    @SafeVarargs
    public final boolean retainAll(V... elements) {
        throw readOnly();
    }

    private static final class RangeChange<V> extends ListChangeListener.Change<V> {
        private static final int[] NO_PERMUTATION = {};

        private final int from;
        private final int to;
        private final List<V> removed;
        private boolean read;

        RangeChange(ObservableList<V> list, int from, int to, List<V> removed) {
            super(list);
            this.from = from;
            this.to = to;
            this.removed = removed;
        }

        @Override
        public boolean next() {
            boolean first = !read;
            read = true;
            return first;
        }

        @Override
        public void reset() {
            read = false;
        }

        @Override
        public int getFrom() {
            return from;
        }

        @Override
        public int getTo() {
            return to;
        }

        @Override
        public List<V> getRemoved() {
            return removed;
        }

        @Override
        protected int[] getPermutation() {
            return NO_PERMUTATION;
        }

        @Override
        public String toString() {
            return "{ " + removed.size() + " removed and " + (to - from) + " added at " + from + " }";
        }
    }
}
