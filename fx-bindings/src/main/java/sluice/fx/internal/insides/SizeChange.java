package sluice.fx.internal.insides;

import java.util.List;
import javafx.collections.ListChangeListener;
import javafx.collections.ObservableList;

/**
 * Makes a selection or focus model read the size of its list, which it does first of all, and stops it there. Even for
 * an empty change, a table's model would go on to select whatever is now at its old position. FX thread only.
 */
public final class SizeChange<V> extends ListChangeListener.Change<V> {
    private static final class Stop extends RuntimeException {
        private static final long serialVersionUID = 1;

        Stop() {
            super("Only the size is told", null, false, false);
        }
    }

    private SizeChange(ObservableList<V> list) {
        super(list);
    }

    public static <V> void tell(ListChangeListener<? super V> model, ObservableList<V> list) {
        try {
            model.onChanged(new SizeChange<>(list));
        } catch (Stop asIntended) {
            // It has the size.
        }
    }

    @Override
    public boolean next() {
        throw new Stop();
    }

    @Override
    public void reset() {}

    @Override
    public int getFrom() {
        return 0;
    }

    @Override
    public int getTo() {
        return 0;
    }

    @Override
    public List<V> getRemoved() {
        return List.of();
    }

    @Override
    protected int[] getPermutation() {
        return new int[0];
    }
}
