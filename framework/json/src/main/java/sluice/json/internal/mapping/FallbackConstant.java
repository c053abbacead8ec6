package sluice.json.internal.mapping;

import static java.util.Objects.requireNonNullElse;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonToken;
import org.jspecify.annotations.Nullable;
import sluice.json.JsonException;

/** Reads the names that an enum does not have as one of its constants. */
public record FallbackConstant(Enum<?> fallback) implements TypeAdapterFactory {
    @SuppressWarnings("unchecked") // It is a constant of this type.
    @Override
    public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
        if (type.getRawType() != fallback.getDeclaringClass()) {
            return null;
        }
        TypeAdapter<T> below = gson.getDelegateAdapter(this, type);
        TypeAdapter<JsonElement> trees = gson.getAdapter(JsonElement.class);
        return new BuiltInAdapter<T>(below, in -> {
            if (in.peek() != JsonToken.STRING && in.peek() != JsonToken.NUMBER) {
                return below.read(in);
            }
            try {
                return requireNonNullElse(below.fromJsonTree(trees.read(in)), (T) fallback);
            } catch (JsonException | JsonParseException | IllegalArgumentException unknown) {
                return (T) fallback;
            }
        });
    }
}
