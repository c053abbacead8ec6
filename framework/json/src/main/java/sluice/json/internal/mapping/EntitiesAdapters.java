package sluice.json.internal.mapping;

import com.google.gson.Gson;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.json.JsonException;

/** Entities as an array. Without a class it writes any and reads none, since JSON does not say what the key is. */
public final class EntitiesAdapters implements TypeAdapterFactory {
    private final @Nullable Class<?> entity;
    private final @Nullable Entities<?, ?> empty;

    public EntitiesAdapters(@Nullable Class<?> entity, @Nullable Entities<?, ?> empty) {
        this.entity = entity;
        this.empty = empty;
    }

    @Override
    @SuppressWarnings("unchecked") // The element type was checked.
    public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
        if (type.getRawType() != Entities.class) {
            return null;
        }
        TypeToken<?> element = TypeToken.get(Mapping.typeArgument(type, 1));
        if (entity != null && element.getRawType() != entity) {
            return null;
        }
        TypeAdapter<List<Object>> list =
                (TypeAdapter<List<Object>>) gson.getAdapter(TypeToken.getParameterized(List.class, element.getType()));
        return (TypeAdapter<T>) BuiltInAdapter.<Entities<Object, Object>>nullSafe(
                (out, entities) -> list.write(out, entities.asList()), in -> {
                    if (empty == null) {
                        String name = element.getRawType().getSimpleName();
                        throw new JsonException(
                                "Register Json.entities(" + name + ".class, keyOf) to read Entities",
                                in.getPath(),
                                null);
                    }
                    return ((Entities<Object, Object>) empty).replaceAll(list.read(in));
                });
    }
}
