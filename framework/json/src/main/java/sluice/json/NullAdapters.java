package sluice.json;

import com.google.gson.Gson;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps null and absent apart: Optional, absent Optional fields, and nulls in maps. */
@SuppressWarnings("unchecked") // Each adapter is chosen by its type.
final class NullAdapters implements TypeAdapterFactory {
    /** The kind of adapter that Gson gives a class or interface for which nothing is registered. */
    private static final Class<?> BY_REFLECTION =
            new Gson().getAdapter(Runnable.class).getClass();

    @Override
    public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
        Class<?> raw = type.getRawType();
        if (raw == Optional.class) {
            return (TypeAdapter<T>) optional(gson, TypeToken.get(typeArgument(type, 0)));
        }
        List<List<String>> optionals = optionalFields(gson, raw);
        if (!optionals.isEmpty() && isUnderOwnAdapter(gson, raw)) {
            // Gson would take a wrapper of ours for a more specific adapter than the user's, and prefer it.
            return null;
        }
        if (optionals.isEmpty() && !Map.class.isAssignableFrom(raw)) {
            return null;
        }
        TypeAdapter<T> standard = gson.getDelegateAdapter(this, type);
        return new BuiltInAdapter<>(standard) {
            @Override
            public void write(JsonWriter out, T value) throws IOException {
                if (!out.getSerializeNulls()
                        && value instanceof Map<?, ?> map
                        && map.values().stream().anyMatch(Objects::isNull)) {
                    writeMap(gson, out, map);
                } else {
                    standard.write(out, value);
                }
            }

            @Override
            public T read(JsonReader in) throws IOException {
                if (!optionals.isEmpty()
                        && in instanceof FillingReader filling
                        && in.peek() == JsonToken.BEGIN_OBJECT) {
                    filling.fillNextObject(optionals);
                }
                return standard.read(in);
            }
        };
    }

    private static boolean isUnderOwnAdapter(Gson gson, Class<?> type) {
        return Stream.of(type.getInterfaces())
                .anyMatch(parent -> hasOwnAdapter(gson, parent) || isUnderOwnAdapter(gson, parent));
    }

    private static boolean hasOwnAdapter(Gson gson, Class<?> type) {
        return gson.getAdapter(type).getClass() != BY_REFLECTION;
    }

    static Type typeArgument(TypeToken<?> type, int index) {
        return type.getType() instanceof ParameterizedType generic
                ? generic.getActualTypeArguments()[index]
                : Object.class;
    }

    /** For each Optional component of a record, the names that it may have in JSON. */
    static List<List<String>> optionalFields(Gson gson, Class<?> type) {
        return type.isRecord() ? FieldNames.of(gson, type, field -> field == Optional.class) : List.of();
    }

    private static <E> TypeAdapter<Optional<E>> optional(Gson gson, TypeToken<E> type) {
        TypeAdapter<E> element = gson.getAdapter(type);
        return new BuiltInAdapter<>(null) {
            @Override
            @SuppressWarnings({"NullableOptional", "OptionalAssignedToNull"}) // A null field means "leave out".
            public void write(JsonWriter out, @Nullable Optional<E> value) throws IOException {
                if (value == null) {
                    out.nullValue();
                } else if (value.isEmpty()) {
                    keepingNulls(out, out::nullValue);
                } else if (element.getClass() != BY_REFLECTION) {
                    element.write(out, value.get());
                } else {
                    writeValue(gson, out, value.get());
                }
            }

            @Override
            public Optional<E> read(JsonReader in) throws IOException {
                if (in.peek() == JsonToken.NULL) {
                    in.nextNull();
                    return Optional.empty();
                }
                return Optional.ofNullable(element.read(in));
            }
        };
    }

    private static void writeMap(Gson gson, JsonWriter out, Map<?, ?> map) throws IOException {
        out.beginObject();
        for (Map.Entry<?, ?> entry : map.entrySet()) {
            out.name(String.valueOf(entry.getKey()));
            if (entry.getValue() == null) {
                keepingNulls(out, out::nullValue);
            } else {
                writeValue(gson, out, entry.getValue());
            }
        }
        out.endObject();
    }

    private static void writeValue(Gson gson, JsonWriter out, Object value) throws IOException {
        gson.getAdapter(Object.class).write(out, value);
    }

    private interface Writing {
        void run() throws IOException;
    }

    private static void keepingNulls(JsonWriter out, Writing writing) throws IOException {
        boolean before = out.getSerializeNulls();
        out.setSerializeNulls(true);
        try {
            writing.run();
        } finally {
            out.setSerializeNulls(before);
        }
    }
}
