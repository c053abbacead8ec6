package sluice.json.internal.mapping;

import static java.util.Objects.requireNonNull;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.annotations.JsonAdapter;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonToken;
import java.util.List;
import sluice.json.internal.reader.RecordView;
import sluice.json.internal.reader.Trees;

/**
 * Gives a record's constructor an empty Optional for an absent key. Only Gson may call that constructor, so its adapter
 * is shown the missing keys. No other adapter is: each component is read from the real document.
 */
final class AbsentOptionals {
    private AbsentOptionals() {}

    static boolean occurIn(Gson gson, Class<?> record) {
        return !namesIn(gson, record).isEmpty();
    }

    /** Such a factory delegates to Gson's adapter directly, so the missing keys can only reach that through it. */
    static boolean passAFactoryOf(Class<?> record) {
        JsonAdapter own = record.getAnnotation(JsonAdapter.class);
        return own != null && TypeAdapterFactory.class.isAssignableFrom(own.value());
    }

    /** A component with an adapter of its own is left to that. */
    private static List<List<String>> namesIn(Gson gson, Class<?> record) {
        return FieldNames.of(
                gson,
                record,
                field -> OptionalAdapters.emptyOf(field.getType()) != null
                        && !field.isAnnotationPresent(JsonAdapter.class));
    }

    static <T> TypeAdapter<T> filled(Gson gson, TypeAdapterFactory standard, TypeToken<T> type, TypeAdapter<T> below) {
        List<List<String>> optionals = namesIn(gson, type.getRawType());
        TypeAdapter<JsonElement> trees = gson.getAdapter(JsonElement.class);
        // A component's own adapter would be handed the view, on which Gson's adapter for maps does not work.
        boolean byTree = passAFactoryOf(type.getRawType())
                || !FieldNames.of(gson, type.getRawType(), field -> field.isAnnotationPresent(JsonAdapter.class))
                        .isEmpty();
        TypeAdapter<T> constructing = gson.newBuilder()
                .registerTypeAdapterFactory(new Components(gson))
                .create()
                .getDelegateAdapter(standard, type);
        return new BuiltInAdapter<T>(below, in -> {
            if (!byTree || in.peek() != JsonToken.BEGIN_OBJECT) {
                return RecordView.read(in, optionals, constructing);
            }
            String path = in.getPath();
            JsonObject fields = trees.read(in).getAsJsonObject();
            optionals.stream()
                    .filter(names -> names.stream().noneMatch(fields::has))
                    .forEach(names -> fields.add(names.get(0), JsonNull.INSTANCE));
            return Trees.read(below, fields, in, path);
        });
    }

    @SuppressWarnings("unchecked") // Only optional components are ever absent.
    private record Components(Gson real) implements TypeAdapterFactory {
        @Override
        public <T> TypeAdapter<T> create(Gson unused, TypeToken<T> type) {
            TypeAdapter<T> adapter = real.getAdapter(type);
            Object empty = OptionalAdapters.emptyOf(type.getRawType());
            return new Adapter<T>(adapter::write, in -> {
                if (in instanceof RecordView view) {
                    return view.takeAbsent() ? (T) requireNonNull(empty) : adapter.read(view.document());
                }
                return adapter.read(in);
            });
        }
    }
}
