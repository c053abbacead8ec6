package sluice.json;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.io.Reader;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import sluice.json.internal.StoredJson;

/** Puts the adapters for storing on top of the application's Gson. */
final class StoredForm extends StoredJson {
    /** The most levels that a file puts around a value: those of an edit in a draft's submission. */
    private static final int ENVELOPE = 7;

    private final Json json;
    private final Gson application;
    private final SortedAdapters sorted;
    private final Json unextended;
    private final Json filling;
    private final Json verbatim;

    StoredForm(Json json, List<Object> examples) {
        this.json = json;
        this.application = Role.STORING.addedTo(json.gson);
        CopyOnWriteArrayList<Comparator<?>> comparators = new CopyOnWriteArrayList<>();
        Map<Class<?>, UnaryOperator<String>> completions = new ConcurrentHashMap<>();
        Defaults defaults = new Defaults(completions);
        this.sorted = new SortedAdapters(application, comparators, false);
        this.unextended = json.forStoring(application, true).readingWith(sorted, defaults);
        this.filling = extended(json, true).readingWith(sorted, defaults);
        this.verbatim = extended(json, false).readingWith(new SortedAdapters(application, comparators, true), defaults);
        examples.forEach(example -> completions.put(example.getClass(), completionBy(example)));
    }

    @Override
    public StoredJson withDefaults(List<Object> examples) {
        return examples.isEmpty() ? this : new StoredForm(json, examples);
    }

    private UnaryOperator<String> completionBy(Object example) {
        JsonElement model = modelOf(example, TypeToken.get(example.getClass()));
        if (!AddedFields.isRecord(model)) {
            throw new IllegalArgumentException("A " + example.getClass().getName()
                    + " cannot give defaults, since it is not saved field by field");
        }
        return data -> AddedFields.complete(this, data, model);
    }

    private Json extended(Json json, boolean fillsOptionals) {
        return json.forStoring(
                application
                        .newBuilder()
                        .serializeNulls()
                        .enableComplexMapKeySerialization()
                        .registerTypeAdapterFactory(new StoredAdapters(json.forStoring(application, fillsOptionals)))
                        .create(),
                fillsOptionals);
    }

    @Override
    public Json unextended() {
        return unextended;
    }

    @Override
    public <T> String write(T value, TypeToken<T> type) {
        return filling.write(value, type);
    }

    @Override
    public <T> T scan(Reader text, Scan<T> scan) throws IOException {
        return filling.scan(text, ENVELOPE, scan);
    }

    @Override
    public JsonElement parse(String text) {
        return scan(text, filling.gson.getAdapter(JsonElement.class)::read);
    }

    @Override
    public boolean isBuiltIn(TypeToken<?> type) {
        return Mapping.of(application, type) == Mapping.BUILT_IN;
    }

    @Override
    public <T> T read(String data, TypeToken<T> type) {
        return filling.read(data, type);
    }

    @Override
    public <T> T readVerbatim(String data, TypeToken<T> type) {
        return verbatim.read(data, type);
    }

    @Override
    public <T> UnaryOperator<String> completion(T initial, TypeToken<T> type) {
        AtomicReference<JsonElement> model = new AtomicReference<>(); // Made when it is needed, which takes a Gson.
        return data -> data.startsWith("{") || data.startsWith("[")
                ? AddedFields.complete(
                        this, data, model.updateAndGet(known -> known != null ? known : modelOf(initial, type)))
                : data;
    }

    private JsonElement modelOf(Object initial, TypeToken<?> type) {
        Gson marking = filling.gson
                .newBuilder()
                .registerTypeAdapterFactory(new AddedFields(application, sorted))
                .create();
        try {
            return marking.toJsonTree(initial, type.getType());
        } catch (RuntimeException noJsonForm) {
            return JsonNull.INSTANCE; // An initial value is never saved, so it need not have one.
        }
    }

    @Override
    public <T> void requireSame(T written, T read, TypeToken<T> type) {
        Inventory.difference(application, filling.gson, written, read, type).ifPresent(part -> {
            throw new IllegalArgumentException(
                    part
                            + " would not come back as it is. Declare it by its own class or as a sealed type, or register an adapter for it");
        });
    }
}
