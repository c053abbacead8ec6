package sluice.json;

import static java.util.Objects.requireNonNull;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonIOException;
import com.google.gson.JsonNull;
import com.google.gson.Strictness;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.json.internal.OverLimit;
import sluice.json.internal.StoredJson;
import sluice.json.internal.Text;

/**
 * Reads and writes JSON strictly: a value is read rightly or refused by its path. Immutable, and usable on any thread.
 *
 * <p>The standard settings handle records, enums, {@code java.time} as ISO 8601, {@code UUID} and {@code Optional}. A
 * null field is left out, while an empty {@code Optional} or a null in a map is written as {@code null}, so a PATCH can
 * tell "leave alone" from "clear". In a named module, a model's package needs {@code opens ... to com.google.gson}.
 */
public final class Json extends StoredJson.Source {
    private static final Json STANDARD = of(gsonBuilder().create());

    /** A form that servers expect in place of Gson's; see {@link Json#writing}. It is read in any case. */
    public enum Format {
        /** {@code byte[]} as Base64, not as an array of numbers. */
        BYTES_AS_BASE64,
        /** {@code Locale} as {@code en-GB}, not {@code en_GB}. */
        LOCALE_AS_TAG,
        /** {@code ZonedDateTime} with its offset alone, without {@code [Europe/Paris]}. */
        ZONED_WITHOUT_REGION
    }

    final Gson gson;
    private final Gson reading;
    private final int nestingLimit;
    private final Strictness strictness;
    private volatile @Nullable StoredForm storedForm;

    private Json(Gson gson, Gson reading, int nestingLimit, Strictness strictness) {
        this.gson = gson;
        this.reading = reading;
        this.nestingLimit = nestingLimit;
        this.strictness = strictness;
    }

    /** Kept, since a Gson is slow until it has met each type once. */
    /** For Sluice's own modules, on any thread. */
    @Override
    protected StoredJson storedForm() {
        StoredForm form = storedForm;
        if (form == null) {
            form = new StoredForm(this, List.of());
            storedForm = form;
        }
        return form;
    }

    /** Returns one with these limits, on a Gson for stored files. */
    Json forStoring(Gson other, boolean fillsOptionals) {
        return new Json(other, fillsOptionals ? Role.READING.addedTo(other) : other, nestingLimit, strictness);
    }

    /** Returns one that reads with further adapters. */
    Json readingWith(TypeAdapterFactory... factories) {
        GsonBuilder builder = reading.newBuilder();
        List.of(factories).forEach(builder::registerTypeAdapterFactory);
        return new Json(gson, builder.create(), nestingLimit, strictness);
    }

    /** Returns the standard settings. */
    public static Json standard() {
        return STANDARD;
    }

    /**
     * Returns one that uses a Gson of yours as it is. Start from {@link #gsonBuilder} to keep the standard settings.
     */
    public static Json of(Gson gson) {
        return new Json(requireNonNull(gson, "gson"), Role.READING.addedTo(gson), 255, Leniency.of(gson));
    }

    /** Returns a new builder with the standard settings. What you register or set on it takes precedence. */
    public static GsonBuilder gsonBuilder() {
        return new GsonBuilder()
                .disableHtmlEscaping()
                .setObjectToNumberStrategy(ScalarAdapters::exactNumber)
                .registerTypeAdapterFactory(new StandardAdapters());
    }

    /** Returns a factory, to register on {@link #gsonBuilder}, that reads an array as {@link Entities} of one class. */
    public static <K, V> TypeAdapterFactory entities(Class<V> entity, Function<? super V, ? extends K> keyOf) {
        return new EntitiesAdapters(requireNonNull(entity, "entity"), Entities.<K, V>keyedBy(keyOf));
    }

    /**
     * Returns a factory, to register on {@link #gsonBuilder}, that maps a sealed type by a field that holds the simple
     * name of each case.
     *
     * @throws IllegalArgumentException if the type is not sealed, or a case is an enum or shares its name
     */
    public static TypeAdapterFactory sealed(Class<?> parent, String typeField) {
        return new TypeField(parent, typeField, Class::getSimpleName);
    }

    /** Like {@link #sealed(Class, String)}, with a name of your choice for every case. */
    public static <T> TypeAdapterFactory sealed(
            Class<T> parent, String typeField, Map<Class<? extends T>, String> names) {
        return new TypeField(parent, typeField, names::get);
    }

    /**
     * Returns a factory, to register on {@link #gsonBuilder}, that reads a value which an enum lacks as this constant.
     * The value itself is not kept.
     */
    public static TypeAdapterFactory unknownAs(Enum<?> fallback) {
        return new FallbackConstant(requireNonNull(fallback, "fallback"));
    }

    /** Returns a factory, to register on {@link #gsonBuilder}, that writes these forms. Saved state keeps its own. */
    public static TypeAdapterFactory writing(Format... formats) {
        return new ServerForms(Set.copyOf(List.of(formats)));
    }

    /** Returns one that refuses arrays and objects nested deeper than {@code levels}. The default is 255. */
    public Json nestingLimit(int levels) {
        if (levels < 1) {
            throw new IllegalArgumentException("The nesting limit must be at least 1: " + levels);
        }
        return new Json(gson, reading, levels, strictness);
    }

    /**
     * Reads one whole document. An empty one, or {@code null}, is refused unless the type is {@code Optional}.
     *
     * @throws JsonException if it is malformed or does not fit the type
     */
    public <T> T read(String text, TypeToken<T> type) {
        return present(readOrNull(text, type), type);
    }

    /**
     * Like {@link #read(String, TypeToken)}, from a stream, which is read to its end and not closed.
     *
     * @throws IOException what the stream has thrown
     */
    public <T> T read(Reader text, TypeToken<T> type) throws IOException {
        return present(readOrNull(new Source(text), type), type);
    }

    private static <T> T present(@Nullable T value, TypeToken<T> type) {
        if (value == null) {
            throw new JsonException("Expected " + type.getRawType().getSimpleName() + " but found null", "$", null);
        }
        return value;
    }

    <T> @Nullable T readOrNull(String text, TypeToken<T> type) {
        try {
            return readOrNull(new Source(new StringReader(text)), type);
        } catch (IOException impossible) {
            throw new AssertionError(impossible);
        }
    }

    private <T> @Nullable T readOrNull(Source source, TypeToken<T> type) throws IOException {
        return readOrNull(source, nestingLimit, reader -> {
            if (!source.isBlank()) {
                return reading.getAdapter(type).read(reader);
            }
            if (type.getRawType() != Optional.class) {
                throw new JsonException(
                        "Expected " + type.getRawType().getSimpleName() + " but the document is empty", "$", null);
            }
            return reading.getAdapter(type).fromJsonTree(JsonNull.INSTANCE);
        });
    }

    <T> T scan(Reader text, int envelope, StoredJson.Scan<T> scan) throws IOException {
        Source source = new Source(text);
        if (source.isBlank()) {
            throw new JsonException("The document is empty", "$", null);
        }
        return requireNonNull(
                readOrNull(source, (int) Math.min(Integer.MAX_VALUE, (long) nestingLimit + envelope), scan));
    }

    private <T> @Nullable T readOrNull(Source source, int levels, StoredJson.Scan<T> scan) throws IOException {
        JsonReader reader = new CutTextReader(source);
        reader.setStrictness(strictness);
        reader.setNestingLimit(levels);
        try {
            T value = scan.from(reader);
            if (!source.isBlank() && reader.peek() != JsonToken.END_DOCUMENT) {
                throw new JsonException("There is more after the value", "$", null);
            }
            return value;
        } catch (IOException | RuntimeException failure) {
            source.rethrowOwnFailure();
            throw JsonFailures.of(
                    !(failure instanceof JsonException) && source.stoppedAtLongNumber()
                            ? ScalarAdapters.tooManyDigits()
                            : failure,
                    reader.getPath());
        } catch (StackOverflowError tooDeep) {
            throw JsonFailures.of(new OverLimit("The document is nested too deeply for this thread's stack"), "$");
        }
    }

    /** Like {@link #read(String, TypeToken)}, for a class. */
    public <T> T read(String text, Class<T> type) {
        return read(text, TypeToken.get(type));
    }

    /**
     * Writes a value. A Gson tree keeps its nulls only when it is the whole value.
     *
     * @throws JsonException if it has no JSON form, or none that could be read back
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
        String document;
        try {
            document = value instanceof JsonElement tree
                    ? withNulls(tree)
                    : gson.toJson(requireNonNull(value, "value"), type);
        } catch (IOException | JsonIOException | IllegalArgumentException | UnsupportedOperationException failure) {
            throw JsonFailures.of(failure, "$");
        } catch (StackOverflowError endless) {
            throw new JsonException(
                    "The value contains itself, or is nested too deeply (StackOverflowError)", "$", null);
        }
        if (document.equals("null") && NamelessClasses.include(value.getClass())) {
            throw NamelessClasses.refusal(value.getClass());
        }
        ReadBack.require(document, nestingLimit);
        return Text.withLoneSurrogatesEscaped(document);
    }

    private String withNulls(JsonElement tree) throws IOException {
        StringWriter text = new StringWriter();
        JsonWriter out = new JsonWriter(text);
        out.setStrictness(strictness == Strictness.LENIENT ? strictness : Strictness.LEGACY_STRICT);
        gson.getAdapter(JsonElement.class).write(out, tree);
        return text.toString();
    }
}
