package sluice.collection.internal.sort;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;

/** A comparator that knows faster ways than comparing pairs. Usable on any thread, as is what it returns. */
public interface BulkOrder<V> extends Comparator<V> {
    /** Finds all values equal, and sorting by it costs nothing. */
    Comparator<Object> NONE = Comparator.comparing(any -> 0);

    /** Returns {@link #NONE}. */
    @SuppressWarnings("unchecked") // It looks at no value.
    static <V> Comparator<V> none() {
        return (Comparator<V>) NONE;
    }

    /** Sorts values. Equal ones keep their order. */
    Outcome<V> sort(List<V> values);

    /** Returns what compares {@code value} with others, having read it once. */
    ToIntFunction<V> probe(V value);

    /**
     * Ranks from {@code from} up to, but without, {@code to}.
     *
     * @param tied whether all values in it are known to equal the one that was asked about
     */
    record Range(int from, int to, boolean tied) {
        public Range(int from, int to) {
            this(from, to, false);
        }
    }

    /** What came of a sort. */
    @FunctionalInterface
    interface Outcome<V> {
        /** Returns the positions of the values, by rank. */
        int[] positions();

        /** Returns the ranks before which all values are less than this one, and after which all are greater. */
        default Range ranksAround(V value) {
            return new Range(0, positions().length);
        }
    }
}
