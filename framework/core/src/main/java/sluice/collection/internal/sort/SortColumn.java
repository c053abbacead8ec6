package sluice.collection.internal.sort;

import static java.util.Objects.requireNonNull;

import java.text.Collator;
import java.util.Comparator;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One value of each row to sort by. Usable on any thread.
 *
 * @param comparator is given null values too
 * @param collator orders texts instead of the comparator. It must be null unless the comparator puts null first, and
 *     values of one class in their natural order.
 */
public record SortColumn<V, T>(
        Function<V, @Nullable T> value,
        Comparator<T> comparator,
        @Nullable Collator collator,
        boolean descending) {

    /** Returns one that puts null first, text in the order of the default locale, and the rest in its natural one. */
    static <V, T extends Comparable<? super T>> SortColumn<V, T> natural(
            Function<? super V, ? extends @Nullable T> value) {
        requireNonNull(value, "value");
        return new SortColumn<V, T>(
                value::apply, Comparator.nullsFirst(Comparator.<T>naturalOrder()), Collator.getInstance(), false);
    }

    /** Returns one with a collator of its own, since a collator serves one thread at a time. */
    SortColumn<V, T> copy() {
        return collator == null ? this : new SortColumn<>(value, comparator, (Collator) collator.clone(), descending);
    }

    SortColumn<V, T> reversed() {
        return new SortColumn<>(value, comparator, collator, !descending);
    }

    @Nullable
    T valueOf(V row) {
        return value.apply(row);
    }

    int compareRows(V a, V b) {
        return compare(valueOf(a), valueOf(b));
    }

    ToIntFunction<V> probe(V row) {
        T own = valueOf(row);
        return other -> compare(own, valueOf(other));
    }

    int compare(@Nullable T a, @Nullable T b) {
        return descending ? ascending(b, a) : ascending(a, b);
    }

    @SuppressWarnings("NullAway") // JavaFX hands empty cells to a column's comparator too.
    private int ascending(@Nullable T a, @Nullable T b) {
        if (collator != null && a instanceof String one && b instanceof String other) {
            return one.equals(other) ? 0 : collator.compare(one, other);
        }
        return comparator.compare(a, b);
    }
}
