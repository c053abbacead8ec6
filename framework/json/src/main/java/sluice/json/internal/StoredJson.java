package sluice.json.internal;

import com.google.gson.JsonElement;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.UnaryOperator;
import sluice.json.Json;

/**
 * A mapping, extended so that a value comes back from a file as it was: with its nulls, the case of each sealed type,
 * and its keys. What the application has an adapter for is left to that adapter. Immutable, and usable on any thread.
 */
public abstract class StoredJson {
    /** The superclass of a mapping, which gives Sluice's packages its extension and shows users nothing. */
    public abstract static class Source {
        protected abstract StoredJson storedForm();
    }

    /** Returns the extension of a mapping. */
    public static StoredJson of(Source json) {
        return json.storedForm();
    }

    /** Returns the application's mapping without the settings that are for the wire alone. */
    public abstract Json unextended();

    /**
     * Returns one that gives each value of an example's class the fields that it lacks, as {@link #completion} does.
     *
     * @throws IllegalArgumentException if an example is not mapped field by field
     */
    public abstract StoredJson withDefaults(List<Object> examples);

    /** Writes a value. */
    public abstract <T> String write(T value, TypeToken<T> type);

    /** Reads one whole document in a way of its own. */
    public interface Scan<T> {
        /** Takes the document's one value from the reader. */
        T from(JsonReader in) throws IOException;
    }

    /**
     * Reads a document as strictly as the mapping does. Sluice's own envelope does not count towards the nesting limit.
     *
     * @throws IOException what the stream has thrown
     */
    public abstract <T> T scan(Reader text, Scan<T> scan) throws IOException;

    /** Like {@link #scan(Reader, Scan)}, for a text. */
    public final <T> T scan(String text, Scan<T> scan) {
        try {
            return scan(new StringReader(text), scan);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    /** Returns a document as a tree. */
    public abstract JsonElement parse(String text);

    /** Returns whether a type is mapped by the standard settings, and not by an adapter of the application's. */
    public abstract boolean isBuiltIn(TypeToken<?> type);

    /** Reads a value. A field that is absent is null, 0, false or an empty {@code Optional}. */
    public abstract <T> T read(String data, TypeToken<T> type);

    /** Reads a value that is to be written again as it was, so an absent {@code Optional} is null as well. */
    public abstract <T> T readVerbatim(String data, TypeToken<T> type);

    /**
     * Returns what gives data those fields of {@code initial} that it lacks, and its comparators, in nested records
     * too.
     */
    public abstract <T> UnaryOperator<String> completion(T initial, TypeToken<T> type);

    /**
     * Throws unless a value has come back the same part by part, which {@code equals} cannot always tell. What the
     * application's own mapping leaves out does not count.
     */
    public abstract <T> void requireSame(T written, T read, TypeToken<T> type);
}
