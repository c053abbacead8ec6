package sluice.records.internal.model;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.records.Records;

/**
 * Where a row holds the keys of rows.
 *
 * @param target the table of those, or null for its own
 */
public record Link<V>(
        @Nullable Records<?, ?> target, Function<V, List<Object>> get, BiFunction<V, List<Object>, V> with) {

    @SuppressWarnings("unchecked") // A key is only ever replaced by one of its own table.
    public static <V, J> Link<V> toOne(
            @Nullable Records<?, ?> target, Function<? super V, ? extends @Nullable J> get, BiFunction<V, J, V> with) {
        requireNonNull(get, "reference");
        requireNonNull(with, "withReference");
        return new Link<>(
                target,
                row -> {
                    Object key = get.apply(row);
                    return key == null ? List.of() : List.of(key);
                },
                (row, keys) -> with.apply(row, (J) keys.get(0)));
    }

    @SuppressWarnings("unchecked") // Likewise.
    public static <V, J> Link<V> toMany(
            @Nullable Records<?, ?> target,
            Function<? super V, ? extends @Nullable List<J>> get,
            BiFunction<V, List<J>, V> with) {
        requireNonNull(get, "references");
        requireNonNull(with, "withReferences");
        return new Link<>(
                target,
                row -> (List<Object>) requireNonNullElse(get.apply(row), List.of()),
                (row, keys) -> with.apply(row, (List<J>) keys));
    }

    /** Returns the row itself if no key changes. */
    public V mapped(V row, UnaryOperator<Object> change) {
        List<Object> keys = get.apply(row);
        List<Object> changed = keys;
        for (int at = 0; at < keys.size(); at++) {
            Object key = keys.get(at);
            Object other = key == null ? null : change.apply(key);
            if (other != key) {
                changed = changed == keys ? new ArrayList<>(keys) : changed;
                changed.set(at, other);
            }
        }
        return changed == keys ? row : with.apply(row, Collections.unmodifiableList(changed));
    }
}
