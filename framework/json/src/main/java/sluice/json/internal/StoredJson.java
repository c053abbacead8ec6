package sluice.json.internal;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.reflect.TypeToken;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.json.Json;

/**
 * A mapping, extended so that a value comes back from a file as it was: with its nulls, the case of each sealed type,
 * and its keys. What the application has an adapter for is left to that adapter. Immutable, and usable on any thread.
 */
public abstract class StoredJson {
    private static volatile @Nullable Function<Json, StoredJson> extension;

    /** For {@link Json}, which alone can see its settings. */
    protected StoredJson() {}

    /** Called by {@link Json} before there is any instance of it. */
    public static void madeBy(Function<Json, StoredJson> factory) {
        extension = factory;
    }

    /** Returns the extension of a mapping. */
    public static StoredJson of(Json json) {
        return requireNonNull(extension).apply(json);
    }

    /** Returns the application's mapping without the settings that are for the wire alone. */
    public abstract Json unextended();

    /** Writes a value. */
    public abstract <T> String write(T value, TypeToken<T> type);

    /** Reads the text of a file. */
    public abstract JsonObject parse(String text);

    /** Reads a value. A field that is absent is null, 0, false or an empty {@code Optional}. */
    public abstract <T> T read(JsonElement data, TypeToken<T> type);

    /** Reads a value that is to be written again as it was, so an absent {@code Optional} is null as well. */
    public abstract <T> T readVerbatim(JsonElement data, TypeToken<T> type);

    /** Returns the data with those fields of {@code initial} that it lacks, in nested records too. */
    public abstract <T> JsonElement completed(JsonElement data, T initial, TypeToken<T> type);

    /**
     * Throws unless a value has come back the same part by part, which {@code equals} cannot always tell. What the
     * application's own mapping leaves out does not count.
     */
    public abstract <T> void requireSame(T written, T read, TypeToken<T> type);
}
