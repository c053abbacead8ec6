package sluice.json.internal.mapping;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.gson.TypeAdapter;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.util.Calendar;
import java.util.Collection;
import java.util.Date;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;
import sluice.json.JsonException;
import sluice.json.internal.StableOrder;
import sluice.json.internal.reader.ForwardingWriter;
import sluice.json.internal.reader.JsonFailures;

/** Maps and sets: written in their {@link StableOrder}, a map with its nulls, and read with the last of equal keys. */
@SuppressWarnings("unchecked") // Each adapter is chosen by its type.
final class ContainerAdapters<T> extends BuiltInAdapter<T> {
    private static final TypeAdapter<String> PLAIN_TEXT = new Gson().getAdapter(String.class);

    private final Gson gson;
    private final TypeAdapter<T> below;
    private final boolean writesOwn;

    private final @Nullable Entries entries;
    private volatile @Nullable Boolean complexKeys;

    private record Entries(TypeAdapter<?> keys, boolean keysAreText, TypeAdapter<?> values) {}

    ContainerAdapters(Gson gson, TypeToken<T> type, TypeAdapter<T> below) {
        super(below, below::read);
        this.gson = gson;
        this.below = below;
        this.writesOwn = Mapping.writesOwn(below);
        Class<?> raw = type.getRawType();

        // Only for the JDK's maps is it known which type argument is which.
        boolean plainMap = Map.class.isAssignableFrom(raw)
                && raw.getName().startsWith("java.")
                && raw.getTypeParameters().length == 2;
        if (plainMap && !Mapping.readsOwn(below)) {
            TypeAdapter<?> keys = gson.getAdapter(TypeToken.get(Mapping.typeArgument(type, 0)));
            this.entries = new Entries(
                    keys, keys == PLAIN_TEXT, gson.getAdapter(TypeToken.get(Mapping.typeArgument(type, 1))));
        } else {
            this.entries = null;
        }
    }

    @Override
    public void write(JsonWriter out, T value) throws IOException {
        // A copy in order is made only of classes that nobody can declare.
        if (value instanceof Map<?, ?> map) {
            if (!writesOwn) {
                map.keySet().forEach(this::requireText);
            }
            boolean losesNulls = !writesOwn
                    && !out.getSerializeNulls()
                    && map.values().stream().anyMatch(Objects::isNull);
            below.write(losesNulls ? keepingNulls(out) : out, (T) StableOrder.of(map));
        } else {
            below.write(out, value instanceof Collection<?> many ? (T) StableOrder.of(many) : value);
        }
    }

    private static JsonWriter keepingNulls(JsonWriter out) {
        return new ForwardingWriter(out) {
            @Override
            public JsonWriter nullValue() throws IOException {
                if (!isOutermost()) {
                    return super.nullValue();
                }
                keptNull(target);
                return this;
            }
        };
    }

    /** Gson writes a key by its toString, which for most classes cannot be read back. */
    private void requireText(@Nullable Object key) {
        if (key == null || key instanceof String || key instanceof Number || key instanceof Enum) {
            return;
        }
        String text = key.toString();
        boolean unreadable =
                (key instanceof Record && text.startsWith(key.getClass().getSimpleName() + "["))
                        || text.startsWith(key.getClass().getName() + "@")
                        || key.getClass() == Date.class
                        || key instanceof Collection
                        || key instanceof Map
                        || key instanceof Optional
                        || key instanceof TimeZone
                        || key instanceof Calendar;
        if (unreadable && !hasComplexKeys()) {
            throw new JsonException(
                    "A " + key.getClass().getSimpleName()
                            + " cannot be read back as the key of a map. Use enableComplexMapKeySerialization()",
                    "$",
                    null);
        }
    }

    /** Gson offers no way to ask. */
    private boolean hasComplexKeys() {
        Boolean known = complexKeys;
        if (known == null) {
            known = gson.toJsonTree(Map.of(new JsonArray(), 0)).isJsonArray();
            complexKeys = known;
        }
        return known;
    }

    @Override
    public T read(JsonReader in) throws IOException {
        if (entries == null || in.peek() != JsonToken.BEGIN_OBJECT) {
            return below.read(in);
        }
        Map<@Nullable Object, @Nullable Object> map = (Map<Object, Object>) below.fromJsonTree(new JsonObject());
        in.beginObject();
        while (in.hasNext()) {
            String name = in.nextName();
            map.put(entries.keysAreText ? name : key(entries.keys, name, in), entries.values.read(in));
        }
        in.endObject();
        return (T) map;
    }

    private static @Nullable Object key(TypeAdapter<?> keys, String name, JsonReader in) {
        try {
            return keys.fromJsonTree(new JsonPrimitive(name));
        } catch (JsonException unfit) {
            throw JsonFailures.below(in.getPath(), unfit);
        }
    }
}
