package sluice.async.internal.ids;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One kind of id that a server assigns, and where such ids stand. Immutable.
 *
 * @param isTemporary tells a temporary id of this kind from any other value
 * @param echoes where a server repeats a temporary id beside the real one
 */
public record IdKind(String name, Predicate<Object> isTemporary, List<Place> places, List<Echo> echoes) {
    /** A regular expression, without groups, for the text of a temporary id of any kind. */
    public static final String TEMPORARY_TEXT = "-\\d{16}|(?:tmp-)?5107ce00-[-0-9a-f]{27}";

    /**
     * A part of a class.
     *
     * @param holdsIds whether the part is ids, and not further records
     */
    public record Place(
            Class<?> type,
            boolean holdsIds,
            Function<Object, @Nullable Object> get,
            BiFunction<Object, Object, Object> with) {}

    /**
     * The two ids of a record.
     *
     * @param real reads the real one
     * @param reference reads the temporary one
     */
    public record Echo(
            Class<?> type, Function<Object, @Nullable Object> real, Function<Object, @Nullable Object> reference) {}
}
