package sluice.json.internal.stored;

import static java.util.stream.Collectors.toSet;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.json.internal.JsonText;
import sluice.json.internal.foreign.ForeignAdapter;
import sluice.json.internal.mapping.Adapter;
import sluice.json.internal.mapping.FieldNames;
import sluice.json.internal.mapping.Mapping;

/**
 * Completes stored records from an initial value. As a factory it marks the records in that value's JSON, with the
 * former names of their fields, since a key that is absent from a map was removed, not added.
 */
final class AddedFields implements TypeAdapterFactory {
    private static final String RECORD = "$record";
    private static final Set<Class<?>> FLOATING = Set.of(double.class, Double.class, float.class, Float.class);

    private final Gson application;
    private final SortedAdapters sorted;

    AddedFields(Gson application, SortedAdapters sorted) {
        this.application = application;
        this.sorted = sorted;
    }

    static boolean isRecord(JsonElement model) {
        return contentOf(model) instanceof JsonObject fields && fields.has(RECORD);
    }

    private static JsonElement contentOf(JsonElement tree) {
        return tree instanceof JsonObject named && named.has(CaseAdapters.VALUE) ? named.get(CaseAdapters.VALUE) : tree;
    }

    @Override
    public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
        if (sorted.covers(type)) {
            return marking(gson, type, sorted::marked);
        }
        if (FLOATING.contains(type.getRawType())) {
            return finite(gson.getDelegateAdapter(this, type));
        }
        return formerNamesIn(gson, type)
                .map(renamed -> marking(gson, type, (value, tree) -> {
                    if (contentOf(tree) instanceof JsonObject fields) {
                        JsonObject mark = new JsonObject();
                        renamed.forEach(mark::addProperty);
                        fields.add(RECORD, mark);
                    }
                    return tree;
                }))
                .orElse(null);
    }

    /** Returns the name that each former one has now, if the type is saved field by field. */
    private Optional<Map<String, String>> formerNamesIn(Gson gson, TypeToken<?> type) {
        Mapping mapping = Mapping.of(application, type);
        if (mapping == Mapping.FOREIGN) {
            return ((ForeignAdapter<?>) application.getAdapter(type)).aliases();
        }
        if (mapping != Mapping.BY_FIELDS || Mapping.yieldsToSupertype(application, type.getRawType())) {
            return Optional.empty();
        }
        Map<String, String> renamed = new LinkedHashMap<>();
        FieldNames.of(gson, type.getRawType(), any -> true)
                .forEach(names -> names.stream().skip(1).forEach(old -> renamed.put(old, names.get(0))));
        return Optional.of(renamed);
    }

    private <T> TypeAdapter<T> marking(Gson gson, TypeToken<T> type, BiFunction<T, JsonElement, JsonElement> mark) {
        TypeAdapter<T> plain = gson.getDelegateAdapter(this, type);
        return new Adapter<T>(
                (out, value) ->
                        gson.getAdapter(JsonElement.class).write(out, mark.apply(value, plain.toJsonTree(value))),
                plain::read);
    }

    /** An initial value such as an infinite limit has no JSON, which must not cost the other fields theirs. */
    private static <T> TypeAdapter<T> finite(TypeAdapter<T> plain) {
        return new Adapter<T>(
                (out, value) -> {
                    if (value instanceof Number number && !Double.isFinite(number.doubleValue())) {
                        out.value(0);
                    } else {
                        plain.write(out, value);
                    }
                },
                plain::read);
    }

    /** On text, and only as deep as the initial value has objects, since the stored one may be large. */
    static String complete(StoredJson json, String stored, @Nullable JsonElement initial) {
        if (initial instanceof JsonObject mark
                && mark.has(SortedAdapters.ORDER)
                && !stored.equals("null")
                && !stored.startsWith(SortedAdapters.MARKED)) {
            return SortedAdapters.MARKED + mark.get(SortedAdapters.ORDER) + ",\"" + SortedAdapters.ITEMS + "\":"
                    + complete(json, stored, mark.get(SortedAdapters.ITEMS)) + "}";
        }
        if (!(initial instanceof JsonObject model) || model.isEmpty() || !stored.startsWith("{")) {
            return stored;
        }
        Map<String, String> old = json.scan(stored, JsonText::members);
        String storedCase = old.get(CaseAdapters.CASE);
        if (storedCase != null
                && model.has(CaseAdapters.CASE)
                && !storedCase.equals(String.valueOf(model.get(CaseAdapters.CASE)))) {
            return stored;
        }
        Map<String, String> whole = new LinkedHashMap<>();
        JsonObject renamed = model.get(RECORD) instanceof JsonObject names ? names : new JsonObject();
        UnaryOperator<String> current =
                name -> renamed.has(name) ? renamed.get(name).getAsString() : name;
        if (model.has(RECORD)) {
            Set<String> present = old.keySet().stream().map(current).collect(toSet());
            model.asMap().forEach((name, value) -> {
                if (!present.contains(name) && !name.equals(RECORD) && !name.equals(CaseAdapters.CASE)) {
                    whole.put(name, unmarked(value.deepCopy()).toString());
                }
            });
        }
        old.forEach((name, value) -> whole.put(name, complete(json, value, model.get(current.apply(name)))));
        return JsonText.object(whole);
    }

    private static JsonElement unmarked(JsonElement tree) {
        if (tree instanceof JsonObject fields) {
            fields.remove(RECORD);
            fields.asMap().values().forEach(AddedFields::unmarked);
        } else if (tree instanceof JsonArray elements) {
            elements.forEach(AddedFields::unmarked);
        }
        return tree;
    }
}
