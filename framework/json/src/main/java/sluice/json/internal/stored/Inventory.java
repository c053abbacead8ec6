package sluice.json.internal.stored;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Calendar;
import java.util.Collection;
import java.util.Comparator;
import java.util.Date;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.json.internal.mapping.Adapter;
import sluice.json.internal.mapping.Mapping;
import sluice.json.internal.mapping.Role;
import sluice.json.internal.mapping.SealedTypes;

/**
 * Counts the parts that Gson meets while it writes values, to compare two that {@code equals} cannot. Only Gson may
 * look inside the application's classes. One thread.
 */
final class Inventory implements TypeAdapterFactory {
    private record Part(Class<?> type, Object content) {}

    private final Gson application;
    private final Map<Part, Integer> balance = new LinkedHashMap<>();
    private final Map<Part, String> places = new HashMap<>();
    private String place = "";
    private int sign;

    private Inventory(Gson application) {
        this.application = application;
    }

    /** Describes a part that only one of two values has: the first, if possible. */
    static <T> Optional<String> difference(Gson application, Gson stored, T first, T second, TypeToken<T> type) {
        Inventory inventory = new Inventory(application);
        Gson counting =
                stored.newBuilder().registerTypeAdapterFactory(inventory).create();
        inventory.sign = 1;
        counting.toJson(first, type.getType(), Writer.nullWriter());
        inventory.sign = -1;
        counting.toJson(second, type.getType(), Writer.nullWriter());
        return inventory.balance.entrySet().stream()
                .filter(count -> count.getValue() != 0)
                .min(Comparator.comparing(count -> count.getValue() < 0))
                .map(count -> "A " + count.getKey().type.getName() + inventory.places.get(count.getKey()));
    }

    @Override
    public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
        Class<?> raw = type.getRawType();
        Mapping mapping = raw == Path.class ? Mapping.BUILT_IN : Mapping.of(application, type);
        boolean passesOn = StoredAdapters.mappedAs(raw) != raw
                || (mapping != Mapping.OWN && mapping != Mapping.FOREIGN && SealedTypes.isParent(raw));
        if (passesOn
                || Role.isKey(raw)
                || (mapping == Mapping.BY_FIELDS
                        && !raw.isAnonymousClass()
                        && Mapping.yieldsToSupertype(application, raw))) {
            return null;
        }
        TypeAdapter<T> plain = gson.getDelegateAdapter(this, type);
        return new Adapter<T>(
                (out, value) -> {
                    // A bare Object, such as a lock, comes back as an empty map.
                    if (value != null && !(value instanceof Map<?, ?> map && map.isEmpty())) {
                        Part part = mapping == Mapping.FOREIGN
                                ? new Part(value.getClass(), unordered(plain.toJsonTree(value)))
                                : partOf(value, type, mapping);
                        balance.merge(part, sign, Integer::sum);
                        places.putIfAbsent(part, place);
                    }
                    String outer = place;
                    place = mapping == Mapping.BY_FIELDS ? " in " + raw.getSimpleName() : outer;
                    plain.write(out, value);
                    place = outer;
                },
                plain::read);
    }

    private Part partOf(Object value, TypeToken<?> type, Mapping mapping) {
        if (mapping == Mapping.OWN) {
            return new Part(type.getRawType(), StoredAdapters.written(application, value, type));
        }
        if (value instanceof Date || value instanceof Calendar) {
            // How exactly these are written is a setting of the application's.
            return new Part(Date.class, StoredAdapters.written(application, value, type));
        }
        if (value instanceof Collection || value instanceof Map) {
            return new Part(value instanceof Set ? Set.class : value instanceof Map ? Map.class : Collection.class, "");
        }
        if (mapping == Mapping.BY_FIELDS
                || value instanceof Optional
                || value instanceof Entities
                || value.getClass().isArray()) {
            return new Part(value.getClass(), "");
        }
        return new Part(value.getClass(), value instanceof CharSequence ? value.toString() : value);
    }

    /** An array may have been a set. */
    private static Object unordered(JsonElement tree) {
        if (tree instanceof JsonObject fields) {
            return fields.entrySet().stream().collect(toMap(Map.Entry::getKey, field -> unordered(field.getValue())));
        }
        return tree instanceof JsonArray elements
                ? elements.asList().stream().collect(groupingBy(Inventory::unordered, counting()))
                : tree.toString();
    }
}
