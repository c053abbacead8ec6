package sluice.json.internal.stored;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.json.Json;
import sluice.json.internal.mapping.Mapper;
import sluice.json.internal.mapping.Mapping;
import sluice.json.internal.mapping.Role;
import sluice.store.internal.Groundwork;

/**
 * A mapping, extended so that a value comes back from a file as it was: with its nulls, the case of each sealed type,
 * and its keys. What the application has an adapter for is left to that adapter. Immutable, and usable on any thread.
 */
public final class StoredJson {
    /** The superclass of a mapping, which gives Sluice's packages its extension and shows users nothing. */
    public abstract static class Source implements Groundwork {
        private final Recipe recipe;
        private final Mapper mapper;
        private final Function<Recipe, Json> maker;
        private volatile @Nullable StoredJson extension;

        protected Source(Recipe recipe, Mapper mapper, Function<Recipe, Json> maker) {
            this.recipe = recipe;
            this.mapper = mapper;
            this.maker = maker;
        }
    }

    public static Json changed(Source json, UnaryOperator<Recipe> change) {
        return json.maker.apply(change.apply(json.recipe));
    }

    /** Returns whether another library than Gson maps the application's classes. */
    public static boolean isForeign(Source json) {
        return json.recipe.foreign() != null;
    }

    public static StoredJson of(Source json) {
        StoredJson known = json.extension;
        if (known == null) {
            known = new StoredJson(json.mapper, List.of());
            json.extension = known;
        }
        return known;
    }

    /** The most levels that a file puts around a value: those of an edit in a draft's submission. */
    private static final int ENVELOPE = 7;

    private final Mapper json;
    private final Gson application;
    private final SortedAdapters sorted;
    private final Mapper unextended;
    private final Mapper filling;
    private final Mapper verbatim;

    private StoredJson(Mapper json, List<Object> examples) {
        this.json = json;
        this.application = Role.STORING.addedTo(json.gson());
        CopyOnWriteArrayList<Comparator<?>> comparators = new CopyOnWriteArrayList<>();
        Map<Class<?>, UnaryOperator<String>> completions = new ConcurrentHashMap<>();
        Defaults defaults = new Defaults(completions);
        this.sorted = new SortedAdapters(application, comparators, false);
        this.unextended = json.forStoring(application, true).readingWith(sorted, defaults);
        this.filling = extended(json, true).readingWith(sorted, defaults);
        this.verbatim = extended(json, false).readingWith(new SortedAdapters(application, comparators, true), defaults);
        examples.forEach(example -> completions.put(example.getClass(), completionBy(example)));
    }

    /**
     * Returns one that gives each value of an example's class the fields that it lacks, as {@link #completion} does.
     *
     * @throws IllegalArgumentException if an example is not mapped field by field
     */
    public StoredJson withDefaults(List<Object> examples) {
        return examples.isEmpty() ? this : new StoredJson(json, examples);
    }

    private UnaryOperator<String> completionBy(Object example) {
        JsonElement model = modelOf(example, TypeToken.get(example.getClass()));
        if (!AddedFields.isRecord(model)) {
            throw new IllegalArgumentException("A " + example.getClass().getName()
                    + " cannot give defaults, since it is not saved field by field");
        }
        return data -> AddedFields.complete(this, data, model);
    }

    private Mapper extended(Mapper json, boolean fillsOptionals) {
        return json.forStoring(
                application
                        .newBuilder()
                        .serializeNulls()
                        .enableComplexMapKeySerialization()
                        .registerTypeAdapterFactory(new StoredAdapters(json.forStoring(application, fillsOptionals)))
                        .create(),
                fillsOptionals);
    }

    /** Returns the application's mapping without the settings that are for the wire alone. */
    public Mapper unextended() {
        return unextended;
    }

    public <T> String write(T value, TypeToken<T> type) {
        return filling.write(value, type.getType());
    }

    /**
     * Reads a document as strictly as the mapping does. Sluice's own envelope does not count towards the nesting limit.
     *
     * @throws IOException what the stream has thrown
     */
    public <T> T scan(Reader text, Mapper.Scan<T> scan) throws IOException {
        return filling.scan(text, ENVELOPE, scan);
    }

    /** Like {@link #scan(Reader, Mapper.Scan)}, for a text. */
    public <T> T scan(String text, Mapper.Scan<T> scan) {
        try {
            return scan(new StringReader(text), scan);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    /** Returns a document as a tree. */
    public JsonElement parse(String text) {
        return scan(text, filling.gson().getAdapter(JsonElement.class)::read);
    }

    /** Returns whether a type is mapped by the standard settings, and not by an adapter of the application's. */
    public boolean isBuiltIn(TypeToken<?> type) {
        return Mapping.of(application, type) == Mapping.BUILT_IN;
    }

    /** Reads a value. A field that is absent is null, 0, false or an empty {@code Optional}. */
    public <T> T read(String data, TypeToken<T> type) {
        return filling.read(data, type);
    }

    /** Reads a value that is to be written again as it was, so an absent {@code Optional} is null as well. */
    public <T> T readVerbatim(String data, TypeToken<T> type) {
        return verbatim.read(data, type);
    }

    /**
     * Returns what gives data those fields of {@code initial} that it lacks, and its comparators, in nested records
     * too.
     */
    public <T> UnaryOperator<String> completion(T initial, TypeToken<T> type) {
        AtomicReference<JsonElement> model = new AtomicReference<>(); // Made when it is needed, which takes a Gson.
        return data -> data.startsWith("{") || data.startsWith("[")
                ? AddedFields.complete(
                        this, data, model.updateAndGet(known -> known != null ? known : modelOf(initial, type)))
                : data;
    }

    private JsonElement modelOf(Object initial, TypeToken<?> type) {
        Gson marking = filling.gson()
                .newBuilder()
                .registerTypeAdapterFactory(new AddedFields(application, sorted))
                .create();
        try {
            return marking.toJsonTree(initial, type.getType());
        } catch (RuntimeException noJsonForm) {
            return JsonNull.INSTANCE; // An initial value is never saved, so it need not have one.
        }
    }

    /**
     * Throws unless a value has come back the same part by part, which {@code equals} cannot always tell. What the
     * application's own mapping leaves out does not count.
     */
    public <T> void requireSame(T written, T read, TypeToken<T> type) {
        Inventory.difference(application, filling.gson(), written, read, type).ifPresent(part -> {
            throw new IllegalArgumentException(
                    part
                            + " would not come back as it is. Declare it by its own class or as a sealed type, or register an adapter for it");
        });
    }
}
