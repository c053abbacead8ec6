package sluice.persist;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import sluice.json.Json;
import sluice.json.JsonException;
import sluice.json.internal.StoredJson;
import sluice.json.internal.Text;

/** How values stand in a file. Format 1 is the application's mapping as it is, and format 2 extends that. */
final class Formats {
    private final Json json;
    private final StoredJson stored;
    private final @Nullable RetiredIds retired;

    Formats(Json json) {
        this(json, null);
    }

    private Formats(Json json, @Nullable RetiredIds retired) {
        this.retired = retired;
        this.json = json;
        this.stored = StoredJson.of(json);
    }

    /**
     * Returns the text in the newest format in which it comes back whole. Some mappings work only as they are, such as
     * one that reads a map's keys from their {@code toString}.
     */
    static String inBestFormat(IntFunction<String> checkedText) {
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

    Document open(Path file) throws IOException {
        try {
            JsonObject fields = stored.parse(Text.decode(Files.readAllBytes(file), null));
            return new Document(
                    retired == null ? fields : retired.withRealIds(file, fields).getAsJsonObject());
        } catch (IOException | RuntimeException unreadable) {
            if (retired != null) {
                retired.keepAll();
            }
            throw unreadable;
        }
    }

    Formats readingWith(RetiredIds ids) {
        return new Formats(json, ids);
    }

    <T> T read(int format, JsonElement data, TypeToken<T> type) {
        if (format > 1) {
            return stored.read(data, type);
        }
        try {
            return stored.unextended().read(data.toString(), type);
        } catch (JsonException failure) {
            try {
                return stored.read(data, type); // A migration may have made a case of a sealed type.
            } catch (JsonException inFormatTwoToo) {
                throw failure;
            }
        }
    }

    /** In format 1 an absent field may have been null, so there is no telling that it is new. */
    <T> T read(int format, JsonElement data, TypeToken<T> type, T initial) {
        return read(format, format == 1 ? data : stored.completed(data, initial, type), type);
    }

    <T> T readArgument(int format, JsonElement data, TypeToken<T> type) {
        return format == 1 ? read(format, data, type) : stored.readVerbatim(data, type);
    }

    /** Returns a value's JSON, or throws if it would not come back the same from {@code depth} levels inside a file. */
    <T> String write(int format, T value, TypeToken<T> type, int depth) {
        String text = unchecked(format, value, type);
        checking(() -> {
            T read = read(format, parsed(text, depth), type);
            if (!value.equals(read)) {
                stored.requireSame(value, read, type);
            }
        });
        return text;
    }

    /**
     * The argument of a write is there to be sent, so what counts is not {@code equals} but that it gives the same
     * JSON.
     */
    <T> String writeArgument(int format, T value, TypeToken<T> type) {
        String text = unchecked(format, value, type);
        T read = readArgument(format, parsed(text, 1), type);
        if (!isSentAlike(value, read)) {
            stored.requireSame(value, read, type);
        }
        return text;
    }

    private static void checking(Runnable check) {
        try {
            check.run();
        } catch (RuntimeException failure) {
            throw new UnfitValueException(failure);
        }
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
        return format == 1 ? stored.unextended().write(value, type) : stored.write(value, type);
    }

    /** The envelope counts towards the limit on nesting. */
    private JsonElement parsed(String text, int depth) {
        JsonElement tree = stored.parse("{\"data\":".repeat(depth) + text + "}".repeat(depth));
        for (int i = 0; i < depth; i++) {
            tree = tree.getAsJsonObject().get("data");
        }
        return tree;
    }
}
