package sluice.json;

import com.google.gson.Gson;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sluice.json.internal.StableOrder;

/** Writes maps and sets in their {@link StableOrder}. */
final class OrderAdapters implements TypeAdapterFactory {
    @Override
    public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
        Class<?> raw = type.getRawType();
        if (!Map.class.isAssignableFrom(raw) && !Set.class.isAssignableFrom(raw) && raw != Collection.class) {
            return null;
        }
        TypeAdapter<T> standard = gson.getDelegateAdapter(this, type);
        return new BuiltInAdapter<>(standard) {
            @Override
            @SuppressWarnings("unchecked") // A copy is made only of classes that nobody can declare.
            public void write(JsonWriter out, T value) throws IOException {
                Object ordered = value instanceof Map<?, ?> map
                        ? StableOrder.of(map)
                        : value instanceof Collection<?> many ? StableOrder.of(many) : value;
                standard.write(out, (T) ordered);
            }

            @Override
            public T read(JsonReader in) throws IOException {
                return standard.read(in);
            }
        };
    }
}
