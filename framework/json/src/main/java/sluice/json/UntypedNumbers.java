package sluice.json;

import com.google.gson.TypeAdapter;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Stores the class of each number in a {@code Map<K, Object>} or {@code List<Object>}, which JSON would forget. */
final class UntypedNumbers<T> extends TypeAdapter<T> {
    private static final Map<String, Function<String, Object>> PARSERS = Map.of(
            "$Byte", Byte::valueOf,
            "$Short", Short::valueOf,
            "$Integer", Integer::valueOf,
            "$Long", Long::valueOf,
            "$Float", Float::valueOf,
            "$Double", Double::valueOf,
            "$BigInteger", BigInteger::new,
            "$BigDecimal", BigDecimal::new);

    private final TypeAdapter<T> plain;

    UntypedNumbers(TypeAdapter<T> plain) {
        this.plain = plain;
    }

    static boolean occurIn(TypeToken<?> type) {
        if (!(type.getType() instanceof ParameterizedType)
                || (type.getRawType() != Map.class && type.getRawType() != List.class)) {
            return false;
        }
        return NullAdapters.typeArgument(type, type.getRawType() == Map.class ? 1 : 0) == Object.class;
    }

    @Override
    @SuppressWarnings({"unchecked", "NullAway"}) // A map stays a map, and a list a list.
    public void write(JsonWriter out, T value) throws IOException {
        plain.write(out, (T) eachPart(value, UntypedNumbers::marked));
    }

    @Override
    @SuppressWarnings({"unchecked", "NullAway"})
    public T read(JsonReader in) throws IOException {
        return (T) eachPart(plain.read(in), UntypedNumbers::unmarked);
    }

    private static @Nullable Object marked(@Nullable Object value) {
        String mark = value instanceof Number ? "$" + value.getClass().getSimpleName() : "";
        return PARSERS.containsKey(mark)
                ? Map.of(mark, String.valueOf(value))
                : eachPart(value, UntypedNumbers::marked);
    }

    private static @Nullable Object unmarked(@Nullable Object value) {
        if (value instanceof Map<?, ?> map && map.size() == 1) {
            Map.Entry<?, ?> only = map.entrySet().iterator().next();
            Function<String, Object> parser = PARSERS.get(String.valueOf(only.getKey()));
            if (parser != null && only.getValue() instanceof String text) {
                return parser.apply(text);
            }
        }
        return eachPart(value, UntypedNumbers::unmarked);
    }

    private interface Change {
        @Nullable
        Object apply(@Nullable Object part);
    }

    private static @Nullable Object eachPart(@Nullable Object whole, Change change) {
        if (whole instanceof Map<?, ?> map) {
            Map<Object, @Nullable Object> copy = new LinkedHashMap<>();
            map.forEach((key, part) -> copy.put(key, change.apply(part)));
            return copy;
        }
        if (whole instanceof List<?> list) {
            List<@Nullable Object> copy = new ArrayList<>();
            list.forEach(part -> copy.add(change.apply(part)));
            return copy;
        }
        return whole;
    }
}
