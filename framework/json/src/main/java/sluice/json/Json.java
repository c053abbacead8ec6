package sluice.json;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonIOException;
import com.google.gson.Strictness;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.StringReader;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Type;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.json.internal.StoredJson;

/**
 * Reads and writes JSON strictly: a value is read rightly or refused by its path. Immutable, and usable on any thread.
 *
 * <p>The standard settings handle records, enums, {@code java.time} as ISO 8601, {@code UUID} and {@code Optional}. A
 * null field is left out, while an empty {@code Optional} or a null in a map is written as {@code null}, so a PATCH can
 * tell "leave alone" from "clear". In a named module, a model's package needs {@code opens ... to com.google.gson}.
 */
public final class Json {
    private static final Json STANDARD = of(gsonBuilder().create());
    private static final Pattern NOT_OPEN = Pattern.compile("module (\\S+) does not \"(?:opens|exports) ([^\"]+)\"");

    static {
        StoredJson.madeBy(Json::storedForm);
    }

    final Gson gson;
    private final int nestingLimit;
    private final Strictness strictness;
    private volatile @Nullable StoredForm storedForm;

    private Json(Gson gson, int nestingLimit, Strictness strictness) {
        this.strictness = strictness;
        this.gson = requireNonNull(gson, "gson");
        this.nestingLimit = nestingLimit;
    }

    /** Kept, since a Gson is slow until it has met each type once. */
    private StoredForm storedForm() {
        StoredForm form = storedForm;
        if (form == null) {
            form = new StoredForm(this);
            storedForm = form;
        }
        return form;
    }

    /** For stored files, whose texts may end in half a character. Strict JSON does not allow that. */
    Json forStoring(Gson other) {
        return new Json(other, nestingLimit, Strictness.LEGACY_STRICT);
    }

    /** Returns the standard settings. */
    public static Json standard() {
        return STANDARD;
    }

    /**
     * Returns one that uses a Gson of yours as it is. Start from {@link #gsonBuilder} to keep the standard settings.
     */
    public static Json of(Gson gson) {
        return new Json(gson, 255, Strictness.STRICT);
    }

    /** Returns a new builder with the standard settings. What you register on it takes precedence. */
    public static GsonBuilder gsonBuilder() {
        return new GsonBuilder()
                .disableHtmlEscaping()
                .setObjectToNumberStrategy(ScalarAdapters::exactNumber)
                .registerTypeAdapterFactory(new ScalarAdapters())
                .registerTypeAdapterFactory(new TimeAdapters())
                .registerTypeAdapterFactory(new NullAdapters())
                .registerTypeAdapterFactory(new OrderAdapters())
                .registerTypeAdapterFactory(new EntitiesAdapters(null, null));
    }

    /** Returns a factory, to register on {@link #gsonBuilder}, that reads an array as {@link Entities} of one class. */
    public static <K, V> TypeAdapterFactory entities(Class<V> entity, Function<? super V, ? extends K> keyOf) {
        return new EntitiesAdapters(requireNonNull(entity, "entity"), Entities.<K, V>keyedBy(keyOf));
    }

    /** Returns one that refuses arrays and objects nested deeper than {@code levels}. The default is 255. */
    public Json nestingLimit(int levels) {
        if (levels < 1) {
            throw new IllegalArgumentException("The nesting limit must be at least 1: " + levels);
        }
        return new Json(gson, levels, strictness);
    }

    /**
     * Reads one whole document. An empty one, or {@code null}, is refused unless the type is {@code Optional}.
     *
     * @throws JsonException if it is malformed or does not fit the type
     */
    public <T> T read(String text, TypeToken<T> type) {
        if (text.isBlank() && type.getRawType() != Optional.class) {
            throw new JsonException(
                    "Expected " + type.getRawType().getSimpleName() + " but the document is empty", "$", null);
        }
        T value = readOrNull(text.isBlank() ? "null" : text, type);
        if (value == null) {
            throw new JsonException("Expected " + type.getRawType().getSimpleName() + " but found null", "$", null);
        }
        return value;
    }

    <T> @Nullable T readOrNull(String text, TypeToken<T> type) {
        FillingReader reader = new FillingReader(new StringReader(text));
        reader.setStrictness(strictness);
        reader.setNestingLimit(nestingLimit);
        try {
            T value = gson.getAdapter(type).read(reader);
            if (reader.peek() != JsonToken.END_DOCUMENT) {
                throw new JsonException("There is more after the value", "$", null);
            }
            return value;
        } catch (JsonException known) {
            throw known;
        } catch (IOException | RuntimeException failure) {
            throw new JsonException(describe(failure), reader.getPath(), failure);
        } catch (StackOverflowError tooDeep) {
            throw new JsonException("The document is nested too deeply for this thread's stack", "$", null);
        }
    }

    /** Like {@link #read(String, TypeToken)}, for a class. */
    public <T> T read(String text, Class<T> type) {
        return read(text, TypeToken.get(type));
    }

    /**
     * Writes a value. A Gson tree keeps its nulls only when it is the whole value.
     *
     * @throws JsonException if it has no JSON form
     */
    public String write(Object value) {
        return writeAs(value, value.getClass());
    }

    /**
     * Like {@link #write(Object)}, by a declared type, so that an adapter for a supertype or an element type is used.
     */
    public <T> String write(T value, TypeToken<T> type) {
        return writeAs(value, type.getType());
    }

    private String writeAs(Object value, Type type) {
        try {
            return value instanceof JsonElement tree
                    ? tree.toString()
                    : gson.toJson(requireNonNull(value, "value"), type);
        } catch (JsonIOException | IllegalArgumentException | UnsupportedOperationException failure) {
            throw new JsonException(describe(failure), "$", failure);
        }
    }

    /** Gson's messages end in a path and a link, and advise settings that are not the user's to change here. */
    private static String describe(Throwable failure) {
        Throwable root = failure;
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            Matcher notOpen = NOT_OPEN.matcher(String.valueOf(cause.getMessage()));
            if (notOpen.find() && !notOpen.group(1).startsWith("java.")) {
                return "Module " + notOpen.group(1) + " needs 'opens " + notOpen.group(2)
                        + " to com.google.gson;' to map the value";
            }
            root = cause instanceof InaccessibleObjectException ? root : cause;
        }
        return requireNonNullElse(root.getMessage(), root.toString())
                .lines()
                .findFirst()
                .orElse("")
                .replaceFirst("^Use JsonReader.setStrictness.* to accept malformed JSON", "Malformed JSON")
                .replaceFirst(" at line (\\d+) column (\\d+) path .*", " (line $1, column $2)");
    }
}
