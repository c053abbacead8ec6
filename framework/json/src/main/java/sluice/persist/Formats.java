package sluice.persist;

import com.google.gson.JsonObject;
import com.google.gson.reflect.TypeToken;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import sluice.json.Json;
import sluice.json.JsonException;
import sluice.json.internal.stored.StoredJson;
import sluice.store.internal.values.Same;

/** How values stand in a file. Format 1 is the application's mapping as it is, and format 2 extends that. */
final class Formats {
    private final Json json;
    final StoredJson stored;
    /** Without defaults, since a queued write must not gain a value that its user never gave. */
    private final StoredJson plain;

    Formats(Json json, List<Object> defaults) {
        this.json = json;
        this.plain = StoredJson.of(json);
        this.stored = plain.withDefaults(defaults);
    }

    /**
     * Returns the text in the newest format in which it comes back whole. Some mappings work only as they are, such as
     * one that reads a map's keys from their {@code toString}.
     */
    static <T> T inBestFormat(IntFunction<T> checkedText) {
        try {
            return checkedText.apply(Document.NEWEST_FORMAT);
        } catch (RuntimeException failure) {
            try {
                return checkedText.apply(1);
            } catch (RuntimeException inFormatOneToo) {
                throw failure;
            }
        }
    }

    Document document(String text) {
        if (!(stored.parse(text) instanceof JsonObject fields)) {
            throw new IllegalArgumentException("it is not a JSON object");
        }
        return new Document(fields);
    }

    <T> T read(int format, String data, TypeToken<T> type) {
        return read(stored, format, data, type);
    }

    private static <T> T read(StoredJson stored, int format, String data, TypeToken<T> type) {
        if (format > 1) {
            return stored.read(data, type);
        }
        try {
            return stored.unextended().read(data, type);
        } catch (JsonException failure) {
            try {
                return stored.read(data, type); // A migration may have made a case of a sealed type.
            } catch (JsonException inFormatTwoToo) {
                throw failure;
            }
        }
    }

    <T> T readArgument(int format, String data, TypeToken<T> type) {
        return format == 1 ? read(plain, format, data, type) : plain.readVerbatim(data, type);
    }

    /** Returns a value's JSON, or throws if it would not come back the same. */
    <T> String write(int format, T value, TypeToken<T> type) {
        return write(format, value, type, (same, text) -> read(format, text, type));
    }

    <T> String write(int format, T value, TypeToken<T> type, BiFunction<Integer, String, T> reading) {
        String text = unchecked(format, value, type);
        T read = reading.apply(format, text);
        if (!Same.as(value, read)) {
            stored.requireSame(value, read, type);
        }
        return text;
    }

    /**
     * The argument of a write is there to be sent, so what counts is not {@code equals} but that it gives the same
     * JSON.
     */
    <T> String writeArgument(int format, T value, TypeToken<T> type) {
        String text = unchecked(format, value, type);
        T read = readArgument(format, text, type);
        if (!isSentAlike(value, read)) {
            stored.requireSame(value, read, type);
        }
        return text;
    }

    private boolean isSentAlike(Object value, Object read) {
        try {
            return (value.getClass() == read.getClass() || value instanceof Map || value instanceof Collection)
                    && json.write(value).equals(json.write(read));
        } catch (RuntimeException noSuchForm) {
            return false;
        }
    }

    private <T> String unchecked(int format, T value, TypeToken<T> type) {
        return format == 1 ? stored.unextended().write(value, type.getType()) : stored.write(value, type);
    }
}
