package sluice.devtools;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonIOException;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import okhttp3.Headers;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.run.Definition;
import sluice.collection.Entities;
import sluice.store.Action;
import sluice.store.Slice;
import sluice.store.SliceAction;
import sluice.store.State;
import sluice.store.internal.Presentable;

/** Turns states and actions into JSON of bounded size, with secrets hidden. One thread. */
final class Snapshots implements TypeAdapterFactory {
    private static final int MOST_ITEMS = 100;
    private static final int MOST_VALUES = 5000;
    private static final int DEEPEST = 16;
    private static final int LONGEST_TEXT = 500;
    private static final String HIDDEN = "***";

    private final Set<String> redacted;
    private final Gson gson =
            new GsonBuilder().serializeNulls().registerTypeAdapterFactory(this).create();
    private int budget;
    private int depth;

    Snapshots(Set<String> redacted) {
        this.redacted = redacted;
    }

    JsonObject of(State state) {
        JsonObject json = new JsonObject();
        List<Slice<?>> slices = state.slices();
        slices.forEach(slice ->
                json.add(slice.name(), tree(state.get(slice), Math.max(50, MOST_VALUES / slices.size()))));
        hide(json);
        return json;
    }

    JsonObject of(Action action) {
        // Another kind of action could show only its toString, in which nothing can be redacted.
        JsonElement fields = action instanceof Record ? tree(action, MOST_VALUES) : new JsonObject();
        JsonObject json = new JsonObject();
        json.addProperty("type", action.actionType());
        if (fields instanceof JsonObject object) {
            object.entrySet()
                    .forEach(field ->
                            json.add(field.getKey().equals("type") ? "type_" : field.getKey(), field.getValue()));
            if (action instanceof SliceAction) {
                json.remove("owner");
            }
        }
        hide(json);
        if (isSecret(action.actionType())) {
            Stream.of("argument", "result").filter(json::has).forEach(name -> json.addProperty(name, HIDDEN));
        }
        return json;
    }

    private JsonElement tree(Object value, int mostValues) {
        budget = mostValues;
        depth = 0;
        try {
            return gson.toJsonTree(new Root(value)).getAsJsonArray().get(0);
        } catch (RuntimeException | StackOverflowError failure) {
            return new JsonPrimitive("(cannot be shown: " + failure.getClass().getSimpleName() + ")");
        }
    }

    /** Gson will not let a factory handle Object or JsonElement, so every value starts inside one of these. */
    private record Root(Object value) {}

    private void hide(JsonElement json) {
        if (json instanceof JsonObject object) {
            for (Map.Entry<String, JsonElement> field : object.entrySet()) {
                if (isSecret(field.getKey())) {
                    field.setValue(new JsonPrimitive(HIDDEN));
                } else {
                    hide(field.getValue());
                }
            }
        } else if (json instanceof JsonArray array) {
            array.forEach(this::hide);
        }
    }

    private boolean isSecret(String name) {
        return redacted.stream().anyMatch(name.toLowerCase(Locale.ROOT)::contains);
    }

    @Override
    public <T> TypeAdapter<T> create(Gson owner, TypeToken<T> type) {
        return new TypeAdapter<>() {
            @Override
            public void write(JsonWriter out, @Nullable T value) throws IOException {
                writeValue(out, value instanceof Root root ? List.of(root.value) : value);
            }

            @Override
            public T read(JsonReader in) {
                throw new UnsupportedOperationException("Nothing is ever read from the monitor");
            }
        };
    }

    private void writeValue(JsonWriter out, @Nullable Object value) throws IOException {
        budget--;
        if (value == null) {
            out.nullValue();
        } else if (value instanceof Optional<?> optional) {
            writeValue(out, optional.orElse(null));
        } else if (value instanceof Presentable own && !(value instanceof Record)) {
            writeValue(out, own.facts());
        } else if (value instanceof Boolean flag) {
            out.value(flag);
        } else if (value instanceof Number number && Math.abs(number.doubleValue()) < 0x1p53) {
            out.value(number);
        } else if (value instanceof Record
                || value instanceof Map
                || value instanceof Collection
                || value instanceof Entities
                || value instanceof Headers) {
            depth++;
            writeComposite(out, value);
            depth--;
        } else {
            out.value(clipped(value));
        }
    }

    private static String clipped(@Nullable Object value) {
        String text = String.valueOf(value);
        return text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) + "..." : text;
    }

    @SuppressWarnings("unchecked") // The adapter is that of the value's own class.
    private void writeComposite(JsonWriter out, Object value) throws IOException {
        if (depth > DEEPEST || budget < 0) {
            out.value("...");
        } else if (value instanceof Map || value instanceof Headers) {
            writeMap(out, value instanceof Headers headers ? headers.toMultimap() : (Map<?, ?>) value);
        } else if (value instanceof Record) {
            TypeAdapter<Object> fields;
            try {
                fields = (TypeAdapter<Object>) gson.getDelegateAdapter(this, TypeToken.get(value.getClass()));
            } catch (JsonIOException closed) {
                out.value("(" + value.getClass().getName() + ": its package is not open to com.google.gson)");
                return;
            }
            if (Definition.hidesArgument(value)) {
                JsonObject shown = fields.toJsonTree(value).getAsJsonObject();
                Stream.of("argument", "result").filter(shown::has).forEach(name -> shown.addProperty(name, HIDDEN));
                gson.getAdapter(JsonElement.class).write(out, shown);
            } else {
                fields.write(out, value);
            }
        } else {
            writeItems(out, value instanceof Entities<?, ?> entities ? entities.asList() : (Collection<?>) value);
        }
    }

    private void writeItems(JsonWriter out, Collection<?> items) throws IOException {
        out.beginArray();
        int written = 0;
        for (Iterator<?> each = items.iterator(); each.hasNext() && written < MOST_ITEMS && budget > 0; written++) {
            writeValue(out, each.next());
        }
        if (written < items.size()) {
            out.value("... " + (items.size() - written) + " more");
        }
        out.endArray();
    }

    private void writeMap(JsonWriter out, Map<?, ?> map) throws IOException {
        out.beginObject();
        int written = 0;
        for (Map.Entry<?, ?> entry : map.entrySet()) {
            if (written == MOST_ITEMS || budget <= 0) {
                out.name("...").value((map.size() - written) + " more");
                break;
            }
            writeValue(out.name(clipped(entry.getKey())), entry.getValue());
            written++;
        }
        out.endObject();
    }
}
