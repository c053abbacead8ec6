package sluice.fx.internal.rows;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;

/** Works out where a selection is after an update, by runs of rows and not row by row where it can. */
final class Carry {
    private Carry() {}

    /** @param wanted the keys that the state has selected, of which rows may arrive, or null */
    static <K, V> Selected selection(Selected before, Update<K, V> update, @Nullable Set<K> wanted) {
        boolean noneMoves = update.firstShifted() >= before.rows().length();
        int leading = update.newRow(before.leading());
        if (!update.isStepped()) {
            BitSet rows = wanted != null
                    ? rowsOf(wanted, update.after).rows()
                    : noneMoves
                            ? before.rows()
                            : rowsOf(keysOf(before, update.before), update.after)
                                    .rows();
            return Selected.of(rows, leading);
        }
        BitSet rows = noneMoves ? before.rows() : shifted(before.rows(), update);
        for (int i = 0; wanted != null && i < update.arriving.length; i++) {
            if (wanted.contains(update.after.keyAt(update.arriving[i]))) {
                rows = rows == before.rows() ? (BitSet) rows.clone() : rows;
                rows.set(update.arriving[i]);
            }
        }
        return Selected.of(rows, leading);
    }

    private static BitSet shifted(BitSet before, Update<?, ?> update) {
        BitSet after = new BitSet();
        for (int start = before.nextSetBit(0); start >= 0; ) {
            int end = before.nextClearBit(start);
            int first = update.stayingBefore(start);
            int last = update.stayingBefore(end) - 1;
            if (first <= last) {
                after.set(update.rowOfStaying(first), update.rowOfStaying(last) + 1);
            }
            start = before.nextSetBit(end);
        }
        Arrays.stream(update.arriving).forEach(after::clear);
        Arrays.stream(update.leaving)
                .filter(before::get)
                .map(update::newRow)
                .filter(row -> row >= 0)
                .forEach(after::set);
        return after;
    }

    private static <K> Set<K> keysOf(Selected selected, Entities<K, ?> rows) {
        return selected.rows().stream().mapToObj(rows::keyAt).collect(Collectors.toSet());
    }

    /** Of few keys, the last that has a row leads. */
    static <K> Selected rowsOf(Set<K> keys, Entities<K, ?> all) {
        if (keys.size() <= 16 + all.size() / 16) {
            return Selected.ofKeys(keys, all::indexOf);
        }
        BitSet rows = new BitSet();
        IntStream.range(0, all.size())
                .filter(row -> keys.contains(all.keyAt(row)))
                .forEach(rows::set);
        return Selected.of(rows, -1);
    }
}
