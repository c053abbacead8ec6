package sluice.persist;

import com.google.gson.JsonObject;
import com.google.gson.reflect.TypeToken;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import sluice.json.Json;
import sluice.json.JsonException;
import sluice.json.internal.stored.Recipe;
import sluice.json.internal.stored.StoredJson;
import sluice.store.internal.values.Same;

/**
 * How values stand in a file. Format 1 is the application's Gson as it is, and format 2 extends that. In format 3
 * Jackson has mapped the application's classes.
 */
final class Formats {
    private static final int BY_JACKSON = 3;

    final int newest;
    final StoredJson stored;
    private final Json json;
    /** Without defaults, since a queued write must not gain a value that its user never gave. */
    private final StoredJson plain;
    /** Reads what was saved before the application took up Jackson. */
    private final Formats ofGson;

    Formats(Json json, List<Object> defaults) {
        this.json = json;
        this.plain = StoredJson.of(json);
        this.stored = plain.withDefaults(defaults);
        this.newest = StoredJson.isForeign(json) ? BY_JACKSON : 2;
        this.ofGson =
                newest == BY_JACKSON ? new Formats(StoredJson.changed(json, Recipe::withGsonAlone), defaults) : this;
    }

    /**
     * Returns the text in the newest format in which it comes back whole. Some mappings work only as they are, such as
     * one that reads a map's keys from their {@code toString}.
     */
    <T> T inBestFormat(IntFunction<T> checkedText) {
        try {
            return checkedText.apply(newest);
        } catch (RuntimeException failure) {
            try {
                return checkedText.apply(oldestToWrite());
            } catch (RuntimeException inFormatOneToo) {
                throw failure;
            }
        }
    }

    /** Gson would write what Jackson was told to leave out. */
    int oldestToWrite() {
        return newest == BY_JACKSON ? newest : 1;
    }

    /** Throws if it cannot be read here. */
    int formatOf(Document header) {
        if (newest < BY_JACKSON && header.optional("format").equals(Optional.of("" + BY_JACKSON))) {
            throw new IllegalArgumentException(
                    "a newer program wrote it (format 3, which needs the mapping of Jackson2.json or Jackson3.json)");
        }
        return header.version("format", newest);
    }

    private Formats of(int format) {
        return format < BY_JACKSON ? ofGson : this;
    }

    /** Returns what gives a stored value those fields of {@code initial} that it lacks. */
    <T> BiFunction<Integer, String, String> completion(T initial, TypeToken<T> type) {
        UnaryOperator<String> ofNewest = stored.completion(initial, type);
        UnaryOperator<String> ofSecond = ofGson.stored.completion(initial, type);
        // In format 1 an absent field may have been null, so there is no telling that it is new.
        return (format, data) -> format == 1 ? data : (format == newest ? ofNewest : ofSecond).apply(data);
    }

    Document document(String text) {
        if (!(stored.parse(text) instanceof JsonObject fields)) {
            throw new IllegalArgumentException("it is not a JSON object");
        }
        return new Document(fields);
    }

    <T> T read(int format, String data, TypeToken<T> type) {
        return read(of(format).stored, format, data, type);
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
        return format == 1
                ? read(ofGson.plain, format, data, type)
                : of(format).plain.readVerbatim(data, type);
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
        requireNothingIgnored(value, read, type);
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
        return format == 1
                ? ofGson.stored.unextended().write(value, type.getType())
                : of(format).stored.write(value, type);
    }

    /** Like {@link #write(int, Object, TypeToken)}, for a value that data is found by. */
    <T> String writeKey(int format, T value, TypeToken<T> type) {
        String text = write(format, value, type);
        requireNothingIgnored(value, read(format, text, type), type);
        return text;
    }

    /** A field that is left out of a body may be the id in its URL. Gson sees those that Jackson ignores. */
    private <T> void requireNothingIgnored(T value, T read, TypeToken<T> type) {
        if (ofGson == this || Same.as(value, read)) {
            return;
        }
        try {
            ofGson.stored.requireSame(value, read, type);
        } catch (IllegalArgumentException lost) {
            throw new IllegalArgumentException(
                    "Jackson ignores a value in this " + type + ", which would be lost at a restart. Keep it beside the"
                            + " body, in a record of its own.",
                    lost);
        } catch (RuntimeException | StackOverflowError closedToGson) {
            // Then there is no telling.
        }
    }
}
