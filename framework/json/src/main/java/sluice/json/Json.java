package sluice.json;

import static java.util.Objects.requireNonNull;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import sluice.collection.Entities;
import sluice.json.internal.choice.StoreJson;
import sluice.json.internal.kotlin.LazyProperties;
import sluice.json.internal.mapping.EntitiesAdapters;
import sluice.json.internal.mapping.FallbackConstant;
import sluice.json.internal.mapping.Mapper;
import sluice.json.internal.mapping.ScalarAdapters;
import sluice.json.internal.mapping.ServerForms;
import sluice.json.internal.mapping.StandardAdapters;
import sluice.json.internal.mapping.TypeField;
import sluice.json.internal.stored.Recipe;
import sluice.json.internal.stored.StoredJson;
import sluice.store.Feature;
import sluice.store.Setup;

/**
 * Reads and writes JSON strictly: a value is read rightly or refused by its path. Immutable, and usable on any thread.
 *
 * <p>Add one to a store to make it the mapping of all its features. A class whose Jackson annotations would change its
 * JSON is reported once: to the store's {@code onError}, or without a store to the logger {@code sluice.json}.
 *
 * <p>The standard settings handle records, enums, {@code java.time} as ISO 8601, {@code UUID} and {@code Optional}. A
 * null field is left out, while an empty {@code Optional} or a null in a map is written as {@code null}, so a PATCH can
 * tell "leave alone" from "clear". In a named module, a model's package needs {@code opens ... to com.google.gson}.
 */
public final class Json extends StoredJson.Source implements Feature {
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

    private final Mapper mapper;

    private Json(Recipe recipe, Mapper mapper) {
        super(recipe, mapper, Json::madeOf);
        this.mapper = mapper;
    }

    private static Json madeOf(Recipe recipe) {
        return new Json(recipe, recipe.mapper());
    }

    /** Returns the standard settings. */
    public static Json standard() {
        return STANDARD;
    }

    /**
     * Returns one that uses a Gson of yours as it is. Start from {@link #gsonBuilder} to keep the standard settings.
     */
    public static Json of(Gson gson) {
        return madeOf(Recipe.of(requireNonNull(gson, "gson")));
    }

    /** Returns a new builder with the standard settings. What you register or set on it takes precedence. */
    public static GsonBuilder gsonBuilder() {
        return new GsonBuilder()
                .disableHtmlEscaping()
                .setExclusionStrategies(new LazyProperties())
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
        return StoredJson.changed(this, recipe -> recipe.nestedUpTo(levels));
    }

    /**
     * Makes this the mapping of the store's HTTP, feeds, records and saving, unless their builders name another.
     *
     * @throws IllegalStateException if the store has one, or a feature that was added earlier has taken the standard
     */
    @Override
    public void install(Setup setup) {
        StoreJson.of(setup.store()).share(this);
    }

    /**
     * Reads one whole document. An empty one, or {@code null}, is refused unless the type is {@code Optional}.
     *
     * @throws JsonException if it is malformed or does not fit the type
     */
    public <T> T read(String text, TypeToken<T> type) {
        return mapper.read(text, type);
    }

    /**
     * Like {@link #read(String, TypeToken)}, from a stream, which is read to its end and not closed.
     *
     * @throws IOException what the stream has thrown
     */
    public <T> T read(Reader text, TypeToken<T> type) throws IOException {
        return mapper.read(text, type);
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
        return mapper.write(value, value.getClass());
    }

    /**
     * Like {@link #write(Object)}, by a declared type, so that an adapter for a supertype or an element type is used.
     */
    public <T> String write(T value, TypeToken<T> type) {
        return mapper.write(value, type.getType());
    }
}
