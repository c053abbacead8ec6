package sluice.collection.internal.sort;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** An order by one column, and among equal rows by the next. Immutable, and usable on any thread. */
public final class ColumnOrder<V> implements BulkOrder<V> {
    private final List<SortColumn<V, ?>> columns;

    /** Takes one column or more. */
    public ColumnOrder(List<SortColumn<V, ?>> columns) {
        this.columns = List.copyOf(columns);
    }

    /** Returns the order by one value of each row, as {@code RowOrder} describes it. */
    public static <V, T extends Comparable<? super T>> ColumnOrder<V> by(
            Function<? super V, ? extends @Nullable T> value) {
        return new ColumnOrder<>(List.of(SortColumn.<V, T>natural(value)));
    }

    @Override
    public int compare(V a, V b) {
        return compareFrom(0, a, b);
    }

    @Override
    public Comparator<V> reversed() {
        return new ColumnOrder<>(
                columns.stream().<SortColumn<V, ?>>map(SortColumn::reversed).toList());
    }

    @Override
    @SuppressWarnings("unchecked") // An order of a supertype serves for these rows.
    public Comparator<V> thenComparing(Comparator<? super V> next) {
        Comparator<V> other = (Comparator<V>) requireNonNull(next, "next");
        List<SortColumn<V, ?>> all = new ArrayList<>(columns);
        if (other instanceof ColumnOrder<V> order) {
            all.addAll(order.columns);
        } else {
            all.add(new SortColumn<V, V>(row -> row, other, null, false));
        }
        return new ColumnOrder<>(all);
    }

    @Override
    public <T extends Comparable<? super T>> Comparator<V> thenComparing(Function<? super V, ? extends T> value) {
        return thenComparing(ColumnOrder.<V, T>by(value));
    }

    @Override
    public Comparator<V> thenComparingInt(ToIntFunction<? super V> value) {
        return this.<Integer>thenComparing(value::applyAsInt);
    }

    @Override
    public Comparator<V> thenComparingLong(ToLongFunction<? super V> value) {
        return this.<Long>thenComparing(value::applyAsLong);
    }

    @Override
    public Comparator<V> thenComparingDouble(ToDoubleFunction<? super V> value) {
        return this.<Double>thenComparing(value::applyAsDouble);
    }

    @Override
    public ToIntFunction<V> probe(V row) {
        ToIntFunction<V> first = columns.get(0).probe(row);
        return other -> {
            int result = first.applyAsInt(other);
            return result != 0 ? result : compareFrom(1, row, other);
        };
    }

    private int compareFrom(int column, V a, V b) {
        int result = 0;
        for (int i = column; result == 0 && i < columns.size(); i++) {
            result = columns.get(i).compareRows(a, b);
        }
        return result;
    }

    @Override
    public Outcome<V> sort(List<V> rows) {
        int[] positions = new int[rows.size()];
        Arrays.setAll(positions, position -> position);
        ColumnSort<V, ?> next = null;
        for (int i = columns.size() - 1; i > 0; i--) {
            next = new ColumnSort<>(columns.get(i), rows, positions, next);
        }
        Function<V, Range> ranks = new ColumnSort<>(columns.get(0), rows, positions, next).sort(0, positions.length);
        return new Sorted<>(positions, ranks);
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared, never changed.
    private record Sorted<V>(int[] positions, Function<V, Range> ranks) implements Outcome<V> {
        @Override
        public Range ranksAround(V row) {
            return ranks.apply(row);
        }
    }
}
