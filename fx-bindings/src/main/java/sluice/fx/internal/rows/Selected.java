package sluice.fx.internal.rows;

import java.util.BitSet;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * The selected rows of a control at one moment. The set is never changed.
 *
 * @param leading the row of the selected item, or -1
 */
public record Selected(BitSet rows, int leading) {
    static final Selected NONE = new Selected(new BitSet(), -1);

    static Selected only(int row) {
        BitSet rows = new BitSet();
        if (row >= 0) {
            rows.set(row);
        }
        return new Selected(rows, row);
    }

    /** The last selected row leads if {@code leading} is not among them. */
    static Selected of(BitSet rows, int leading) {
        return new Selected(rows, leading >= 0 && rows.get(leading) ? leading : rows.length() - 1);
    }

    /** The last of the keys that has a row leads. */
    static <K> Selected ofKeys(Set<K> keys, ToIntFunction<K> rowOf) {
        BitSet rows = new BitSet();
        int leading = -1;
        for (K key : keys) {
            int row = rowOf.applyAsInt(key);
            if (row >= 0) {
                rows.set(row);
                leading = row;
            }
        }
        return new Selected(rows, leading);
    }

    /** Returns the rows, the leading one last. */
    IntStream stream() {
        return IntStream.concat(
                rows.stream().filter(row -> row != leading),
                IntStream.of(leading).filter(row -> row >= 0));
    }
}
