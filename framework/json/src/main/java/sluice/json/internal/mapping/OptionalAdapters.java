package sluice.json.internal.mapping;

import com.google.gson.Gson;
import com.google.gson.TypeAdapter;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonToken;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.json.internal.reader.ForwardingWriter;

/** Keeps null and absent apart: an empty Optional is written as null, and a null one is left out. */
@SuppressWarnings("unchecked") // Each adapter is chosen by its type.
final class OptionalAdapters {
    private record Kind(Object empty, Class<?> element, UnaryOperator<Object> wrap, UnaryOperator<Object> unwrap) {}

    private static final Map<Class<?>, Kind> KINDS = Map.of(
            Optional.class,
            new Kind(Optional.empty(), Object.class, Optional::of, it -> ((Optional<?>) it).orElseThrow()),
            OptionalInt.class,
            new Kind(
                    OptionalInt.empty(),
                    Integer.class,
                    it -> OptionalInt.of((int) it),
                    it -> ((OptionalInt) it).orElseThrow()),
            OptionalLong.class,
            new Kind(
                    OptionalLong.empty(),
                    Long.class,
                    it -> OptionalLong.of((long) it),
                    it -> ((OptionalLong) it).orElseThrow()),
            OptionalDouble.class,
            new Kind(
                    OptionalDouble.empty(),
                    Double.class,
                    it -> OptionalDouble.of((double) it),
                    it -> ((OptionalDouble) it).orElseThrow()));

    private OptionalAdapters() {}

    static @Nullable Object emptyOf(Class<?> type) {
        Kind kind = KINDS.get(type);
        return kind == null ? null : kind.empty;
    }

    static <T> @Nullable TypeAdapter<T> of(Gson gson, TypeToken<T> type) {
        Kind kind = KINDS.get(type.getRawType());
        if (kind == null) {
            return null;
        }
        Type content = type.getRawType() == Optional.class ? Mapping.typeArgument(type, 0) : kind.element;
        TypeAdapter<Object> element = (TypeAdapter<Object>) gson.getAdapter(TypeToken.get(content));
        Class<?> declared = TypeToken.get(content).getRawType();
        // As for a field: a subclass is written as what it is, unless the declared type has an adapter.
        TypeAdapter<Object> ofSubclass = Mapping.isReflective(element) ? gson.getAdapter(Object.class) : element;
        return new BuiltInAdapter<T>(
                null,
                (out, value) -> {
                    if (value == null) {
                        out.nullValue();
                    } else if (value.equals(kind.empty)) {
                        ForwardingWriter.keptNull(out);
                    } else {
                        Object present = kind.unwrap.apply(value);
                        (present.getClass() == declared ? element : ofSubclass).write(out, present);
                    }
                },
                in -> {
                    if (in.peek() == JsonToken.NULL) {
                        in.nextNull();
                        return (T) kind.empty;
                    }
                    Object value = element.read(in);
                    return (T) (value == null ? kind.empty : kind.wrap.apply(value));
                });
    }
}
