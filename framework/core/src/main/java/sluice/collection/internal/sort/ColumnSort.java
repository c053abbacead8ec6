package sluice.collection.internal.sort;

import java.text.RuleBasedCollator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import sluice.collection.internal.sort.BulkOrder.Range;
import sluice.store.internal.background.Cancellation;

/**
 * One sort of many rows by one column. Where values of a known kind are in their natural order, each gets a number that
 * rises with it, and those are sorted. Rows with one number go to the comparator, and rows that are equal there to the
 * next column.
 */
final class ColumnSort<V, T> {

    private static final int FEWEST_FOR_NUMBERS = 8;

    private static final int FEWEST_FOR_A_TABLE_OF_LETTERS = 200;
    private static final int LONGEST_PREFIX_BYTES = 200;

    private final SortColumn<V, T> column;
    private final List<V> rows;
    private final int[] positions;
    private final @Nullable ColumnSort<V, ?> next;
    private final @Nullable TextKeys textKeys;

    ColumnSort(SortColumn<V, T> column, List<V> rows, int[] positions, @Nullable ColumnSort<V, ?> next) {
        this.column = column.copy();
        this.rows = rows;
        this.positions = positions;
        this.next = next;
        this.textKeys = this.column.collator() instanceof RuleBasedCollator collator
                        && rows.size() >= FEWEST_FOR_A_TABLE_OF_LETTERS
                ? new TextKeys(collator)
                : null;
    }

    /**
     * Sorts a range of the positions, which are in rising order. Returns what tells about where another row belongs.
     */
    Function<V, Range> sort(int from, int to) {
        Range all = new Range(0, to - from);
        Class<?> kind = column.collator() == null ? null : kindIn(from, to);
        TextKeys text = kind == String.class ? textKeys : null;
        int bytes = SortedKeys.wholeBytesAmong(to - from);
        ToLongFunction<Object> key = text != null
                ? value -> text.word((String) value, 0, bytes)
                : kind == null || to - from < FEWEST_FOR_NUMBERS ? null : NumberKeys.of(kind);
        long[] keys = kind == null || key == null ? null : keysOf(from, to, kind, key);
        if (kind == null || key == null || keys == null) {
            byComparing(from, to);
            return row -> all;
        }
        SortedKeys sorted = new SortedKeys(keys, column.descending());
        boolean exact = NumberKeys.isExact(kind) && sorted.keepsAllBits();
        byKeys(
                sorted,
                from,
                keys.length,
                exact
                        ? this::tied
                        : text == null ? this::byComparing : (start, end) -> byText(text, start, end, bytes));
        boolean tied = exact && next == null;
        SortColumn<V, T> cells = column; // The function outlives this sort, and must not hold on to it.
        return row -> {
            T value = cells.valueOf(row);
            Range alike = value == null || value.getClass() != kind ? all : sorted.ranksOf(key.applyAsLong(value));
            return tied && alike != all ? new Range(alike.from(), alike.to(), true) : alike;
        };
    }

    private @Nullable T valueAt(int at) {
        if ((at & 255) == 0) {
            Cancellation.check();
        }
        return column.valueOf(rows.get(positions[at]));
    }

    private @Nullable Class<?> kindIn(int from, int to) {
        for (int at = from; at < to; at++) {
            T value = valueAt(at);
            if (value != null) {
                return value.getClass();
            }
        }
        return null;
    }

    /** Returns null if the values are not all of that kind. Empty cells come first. */
    private long @Nullable [] keysOf(int from, int to, Class<?> kind, ToLongFunction<Object> key) {
        long[] keys = new long[to - from];
        for (int at = from; at < to; at++) {
            T value = valueAt(at);
            if (value != null && value.getClass() != kind) {
                return null;
            }
            keys[at - from] = value == null ? 0 : key.applyAsLong(value);
        }
        return keys;
    }

    /** Sorts texts whose first bytes are the same by the next ones. */
    private void byText(TextKeys text, int from, int to, int skipped) {
        if (isAllOneValue(from, to)) {
            tied(from, to);
            return;
        }
        int bytes = SortedKeys.wholeBytesAmong(to - from);
        long[] keys = skipped > LONGEST_PREFIX_BYTES
                ? null
                : keysOf(from, to, String.class, value -> text.word((String) value, skipped, bytes));
        if (keys == null || Arrays.stream(keys).allMatch(key -> key == 0)) {
            byComparing(from, to);
        } else {
            byKeys(
                    new SortedKeys(keys, column.descending()),
                    from,
                    keys.length,
                    (start, end) -> byText(text, start, end, skipped + bytes));
        }
    }

    private boolean isAllOneValue(int from, int to) {
        T first = valueAt(from);
        for (int at = from + 1; at < to; at++) {
            if (first == null || !first.equals(valueAt(at))) {
                return false;
            }
        }
        return true;
    }

    private interface Refinement {
        void sort(int from, int to);
    }

    private void byKeys(SortedKeys sorted, int from, int count, Refinement ofAlike) {
        int[] before = Arrays.copyOfRange(positions, from, from + count);
        int start = 0;
        for (int rank = 0; rank < before.length; rank++) {
            positions[from + rank] = before[sorted.indexAt(rank)];
            if (!sorted.isLikeTheNext(rank)) {
                if (rank > start) {
                    ofAlike.sort(from + start, from + rank + 1);
                }
                start = rank + 1;
            }
        }
    }

    private void byComparing(int from, int to) {
        List<@Nullable T> values = new ArrayList<>(to - from);
        for (int at = from; at < to; at++) {
            values.add(valueAt(at));
        }
        int[] order = IndexSort.of(to - from, (a, b) -> column.compare(values.get(a), values.get(b)));
        int[] before = Arrays.copyOfRange(positions, from, to);
        int start = 0;
        for (int i = 0; i < order.length; i++) {
            positions[from + i] = before[order[i]];
            if (next != null
                    && (i + 1 == order.length || column.compare(values.get(order[i]), values.get(order[i + 1])) != 0)) {
                tied(from + start, from + i + 1);
                start = i + 1;
            }
        }
    }

    private void tied(int from, int to) {
        if (next != null && to - from > 1) {
            next.sort(from, to);
        }
    }
}
