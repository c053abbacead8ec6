package sluice.collection;

import java.util.Comparator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.collection.internal.sort.ColumnOrder;

/** Makes comparators for rows that a user sees, which sort long lists quickly. All are usable on any thread. */
public final class RowOrder {
    private RowOrder() {}

    /**
     * Returns a comparator by one value of each row: null first, text by the {@link java.text.Collator} of the default
     * locale at the time of this call, and anything else in its natural order. The function must be pure. A function
     * given to its {@code thenComparing} follows the same rules.
     *
     * <p>{@link EntitySelector#sortedBy(Comparator)} sorts text, numbers, plain enums and the common dates and times by
     * it without comparing them in pairs. Its own {@code reversed} and {@code thenComparing} keep that speed; a wrapper
     * such as {@code Collections.reverseOrder} loses it.
     */
    public static <V, T extends Comparable<? super T>> Comparator<V> by(
            Function<? super V, ? extends @Nullable T> value) {
        return ColumnOrder.<V, T>by(value);
    }
}
