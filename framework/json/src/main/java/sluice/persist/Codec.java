package sluice.persist;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.reflect.TypeToken;
import java.lang.reflect.ParameterizedType;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import sluice.collection.Entities;

/**
 * Turns an entry's data into JSON and back, in a given format. Data that is stored by row goes through as lists of
 * rows, any number at a time.
 *
 * @param noRows the empty collection, if it is stored by row
 * @param write throws unless the value comes back as it is
 */
record Codec(
        Optional<Entities<Object, Object>> noRows,
        BiFunction<Integer, String, Object> read,
        BiFunction<Integer, Object, String> write) {
    /** How many rows are read or checked at a time. */
    static final int CHUNK = 500;

    @SuppressWarnings("unchecked") // It is given values of its type only.
    static <T> Codec whole(Formats formats, TypeToken<T> type, BiFunction<Integer, String, T> read) {
        return new Codec(
                Optional.empty(), read::apply, (format, value) -> formats.write(format, (T) value, type, read));
    }

    /** @param type that of the {@link Entities} */
    @SuppressWarnings("unchecked") // The list has the rows' own type.
    static Codec ofEntities(Formats formats, ParameterizedType type, Entities<?, ?> empty) {
        TypeToken<Object> list =
                (TypeToken<Object>) TypeToken.getParameterized(List.class, type.getActualTypeArguments()[1]);
        Codec whole = whole(formats, list, (format, json) -> formats.read(format, json, list));
        return new Codec(Optional.of((Entities<Object, Object>) empty), whole.read, whole.write);
    }

    /** For rows that Sluice maps by hand. */
    @SuppressWarnings("unchecked") // It is given rows of that collection only.
    static <V> Codec ofRows(
            Formats formats,
            Entities<?, V> empty,
            BiFunction<Integer, Document, V> read,
            BiFunction<Integer, V, JsonObject> write) {
        return new Codec(
                Optional.of((Entities<Object, Object>) empty),
                (format, json) -> formats.stored.parse(json).getAsJsonArray().asList().stream()
                        .map(row -> read.apply(format, new Document(row.getAsJsonObject())))
                        .toList(),
                (format, rows) -> {
                    JsonArray array = new JsonArray();
                    ((List<V>) rows).forEach(row -> array.add(write.apply(format, row)));
                    return array.toString();
                });
    }

    List<?> readRows(int format, String array) {
        return List.copyOf((List<?>) read.apply(format, array));
    }
}
