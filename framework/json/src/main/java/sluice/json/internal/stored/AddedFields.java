package sluice.json.internal.stored;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import sluice.json.internal.JsonText;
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
        return model instanceof JsonObject fields && fields.has(RECORD);
    }

    @Override
    public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
        if (sorted.covers(type)) {
            return marking(gson, type, sorted::marked);
        }
        if (FLOATING.contains(type.getRawType())) {
            return finite(gson.getDelegateAdapter(this, type));
        }
        if (Mapping.of(application, type) != Mapping.BY_FIELDS
                || Mapping.yieldsToSupertype(application, type.getRawType())) {
            return null;
        }
        JsonObject renamed = new JsonObject();
        FieldNames.of(gson, type.getRawType(), any -> true)
                .forEach(names -> names.stream().skip(1).forEach(old -> renamed.addProperty(old, names.get(0))));
        return marking(gson, type, (value, tree) -> {
            if (tree instanceof JsonObject fields) {
                fields.add(RECORD, renamed.deepCopy());
            }
            return tree;
        });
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
        if (storedCase != null && !storedCase.equals(String.valueOf(model.get(CaseAdapters.CASE)))) {
            return stored;
        }
        Map<String, String> whole = new LinkedHashMap<>();
        if (model.has(RECORD)) {
            // First, so that a stored field under an alternate name has the last word.
            model.asMap().forEach((name, value) -> {
                if (!old.containsKey(name) && !name.equals(RECORD) && !name.equals(CaseAdapters.CASE)) {
                    whole.put(name, unmarked(value.deepCopy()).toString());
                }
            });
        }
        JsonObject renamed = model.get(RECORD) instanceof JsonObject names ? names : new JsonObject();
        old.forEach((name, value) -> whole.put(
                name,
                complete(
                        json,
                        value,
                        model.get(renamed.has(name) ? renamed.get(name).getAsString() : name))));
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
