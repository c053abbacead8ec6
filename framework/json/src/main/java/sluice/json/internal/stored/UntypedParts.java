package sluice.json.internal.stored;

import com.google.gson.TypeAdapter;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.json.internal.StableOrder;
import sluice.json.internal.mapping.Mapping;

/** Stores which parts of a map or collection of {@code Object} are sets, and the class of each number. */
final class UntypedParts<T> extends TypeAdapter<T> {
    static final String SET = "$Set";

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

    UntypedParts(TypeAdapter<T> plain) {
        this.plain = plain;
    }

    /** A raw class does not count: Gson writes by one where the reader will know better. */
    static boolean occurIn(TypeToken<?> type) {
        Class<?> raw = type.getRawType();
        boolean isMap = Map.class.isAssignableFrom(raw);
        if (!(isMap || Collection.class.isAssignableFrom(raw))
                || raw.getTypeParameters().length != (isMap ? 2 : 1)
                || !(raw.isInterface() || type.getType() instanceof ParameterizedType)) {
            return false;
        }
        Type part = Mapping.typeArgument(type, isMap ? 1 : 0);
        return (part instanceof WildcardType wildcard ? wildcard.getUpperBounds()[0] : part) == Object.class;
    }

    @Override
    @SuppressWarnings({"unchecked", "NullAway"}) // The adapter needs no more than a map or a collection.
    public void write(JsonWriter out, T value) throws IOException {
        plain.write(out, (T) withPartsMarked(value));
    }

    @Override
    public T read(JsonReader in) throws IOException {
        T value = plain.read(in);
        unmarkParts(value);
        return value;
    }

    private static @Nullable Object withPartsMarked(@Nullable Object whole) {
        if (whole instanceof Map<?, ?> map) {
            Map<Object, @Nullable Object> copy = new LinkedHashMap<>();
            StableOrder.of(map).forEach((key, part) -> copy.put(key, marked(part)));
            return copy;
        }
        if (whole instanceof Collection<?> many) {
            List<@Nullable Object> copy = new ArrayList<>();
            StableOrder.of(many).forEach(part -> copy.add(marked(part)));
            return copy;
        }
        return whole;
    }

    private static @Nullable Object marked(@Nullable Object part) {
        String mark = part instanceof Number ? "$" + part.getClass().getSimpleName() : "";
        if (PARSERS.containsKey(mark)) {
            return Map.of(mark, String.valueOf(part));
        }
        Object content = withPartsMarked(part);
        return part instanceof Set && content != null ? Map.of(SET, content) : content;
    }

    /** In place, so that the whole keeps the class that was declared. */
    @SuppressWarnings({"unchecked", "NullAway"}) // Its parts are of any class.
    private static void unmarkParts(@Nullable Object whole) {
        if (whole instanceof Map<?, ?> map) {
            ((Map<Object, Object>) map).replaceAll((key, part) -> unmarked(part));
        } else if (whole instanceof Collection<?> many) {
            List<Object> parts = new ArrayList<>(many);
            many.clear();
            parts.forEach(part -> ((Collection<Object>) many).add(unmarked(part)));
        }
    }

    private static @Nullable Object unmarked(@Nullable Object part) {
        if (part instanceof Map<?, ?> map && map.size() == 1) {
            Map.Entry<?, ?> only = map.entrySet().iterator().next();
            Function<String, Object> parser = PARSERS.get(String.valueOf(only.getKey()));
            if (parser != null && only.getValue() instanceof String text) {
                return parser.apply(text);
            }
            if (SET.equals(only.getKey()) && only.getValue() instanceof List<?> elements) {
                unmarkParts(elements);
                return new LinkedHashSet<>(elements);
            }
        }
        unmarkParts(part);
        return part;
    }
}
