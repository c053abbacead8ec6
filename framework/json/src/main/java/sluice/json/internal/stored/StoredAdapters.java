package sluice.json.internal.stored;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import java.io.File;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.json.internal.mapping.Adapter;
import sluice.json.internal.mapping.FieldNames;
import sluice.json.internal.mapping.FxValues;
import sluice.json.internal.mapping.Mapper;
import sluice.json.internal.mapping.Mapping;
import sluice.json.internal.mapping.SealedTypes;

/** What a stored value needs beyond the application's Gson. */
final class StoredAdapters implements TypeAdapterFactory {
    private final Mapper application;

    StoredAdapters(Mapper application) {
        this.application = application;
    }

    /** Returns the class that decides: a path's own is the system's secret, and an enum constant may have one too. */
    static Class<?> mappedAs(Class<?> type) {
        if (Path.class.isAssignableFrom(type)) {
            return Path.class;
        }
        return type.getSuperclass() != null && type.getSuperclass().isEnum() ? type.getSuperclass() : type;
    }

    @Override
    @SuppressWarnings("unchecked") // Each adapter is chosen by its type.
    public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
        Class<?> raw = mappedAs(type.getRawType());
        if (raw != type.getRawType()) {
            return (TypeAdapter<T>) gson.getAdapter(raw);
        }
        TypeAdapter<T> adapter = adapterOf(gson, type, raw);
        return adapter != null && (raw == Path.class || raw == File.class) ? ExactAdapters.noticed(adapter) : adapter;
    }

    @SuppressWarnings("unchecked") // Each adapter is chosen by its type.
    private <T> @Nullable TypeAdapter<T> adapterOf(Gson gson, TypeToken<T> type, Class<?> raw) {
        Mapping mapping = Mapping.of(application.gson(), type);
        if (mapping == Mapping.FOREIGN) {
            TypeAdapter<T> foreign = gson.getDelegateAdapter(this, type);
            return SealedTypes.parentsOf(raw)
                            .allMatch(parent -> Mapping.of(application.gson(), TypeToken.get(parent)) == mapping)
                    ? foreign
                    : CaseAdapters.named(gson, raw, false, foreign);
        }
        if (mapping == Mapping.OWN) {
            TypeAdapter<T> own = own(gson, type);
            return Mapping.yieldsToSupertype(application.gson(), raw) ? own : CaseAdapters.named(gson, raw, false, own);
        }
        TypeAdapter<T> ofJavaFx = FxValues.of(gson, type); // The application's Gson may lack the standard settings.
        if (ofJavaFx != null) {
            return ofJavaFx;
        }
        if (raw == Path.class) {
            return (TypeAdapter<T>) ExactAdapters.paths().nullSafe();
        }
        if (raw == Locale.class) {
            return (TypeAdapter<T>) ExactAdapters.locales(application.gson().getAdapter(Locale.class))
                    .nullSafe();
        }
        if (raw == Optional.class) {
            return (TypeAdapter<T>) ExactAdapters.optionals(gson, TypeToken.get(Mapping.typeArgument(type, 0)));
        }
        if (raw == Collection.class || UntypedParts.occurIn(type)) {
            TypeAdapter<T> plain = gson.getDelegateAdapter(this, type);
            TypeAdapter<T> exact = UntypedParts.occurIn(type) ? new UntypedParts<>(plain) : plain;
            return raw == Collection.class
                    ? (TypeAdapter<T>) ExactAdapters.maybeSets((TypeAdapter<Collection<Object>>) exact)
                            .nullSafe()
                    : exact;
        }
        if (SealedTypes.isParent(raw)) {
            return CaseAdapters.parent(gson, type);
        }
        if ((mapping == Mapping.BUILT_IN && !raw.isEnum()) || Mapping.yieldsToSupertype(application.gson(), raw)) {
            return null;
        }
        return CaseAdapters.named(gson, raw, !raw.isEnum(), withNulls(gson, raw, gson.getDelegateAdapter(this, type)));
    }

    private <T> TypeAdapter<T> withNulls(Gson gson, Class<?> type, TypeAdapter<T> plain) {
        List<List<String>> treeFields = type.isEnum()
                ? List.of()
                : FieldNames.of(gson, type, field -> JsonElement.class.isAssignableFrom(field.getType()));
        return treeFields.isEmpty() ? plain : withNulls(gson, plain, treeFields);
    }

    /** Goes through the application's own Gson, so that its adapter meets none of the settings for storing. */
    @SuppressWarnings("NullAway") // Gson's adapters return null for null.
    private <T> TypeAdapter<T> own(Gson gson, TypeToken<T> type) {
        TypeAdapter<JsonElement> trees = gson.getAdapter(JsonElement.class);
        return new Adapter<>((out, value) -> trees.write(out, written(application.gson(), value, type)), in -> {
            JsonElement tree = trees.read(in);
            return tree.isJsonNull() ? readNull(type) : application.readOrNull(tree.toString(), type);
        });
    }

    /** The adapter is used to nulls being left out. It has a say only if it has a value that it writes as null. */
    private <T> @Nullable T readNull(TypeToken<T> type) {
        try {
            T value = application.gson().getAdapter(type).fromJsonTree(JsonNull.INSTANCE);
            return written(application.gson(), value, type).isJsonNull() ? value : null;
        } catch (RuntimeException unprepared) {
            return null;
        }
    }

    /** As an element, since only there does Gson choose between the adapters of the declared and the actual class. */
    static JsonElement written(Gson gson, @Nullable Object value, TypeToken<?> type) {
        if (value instanceof Path) {
            return JsonParser.parseString(gson.toJson(value, Path.class));
        }
        TypeToken<?> element =
                type.getRawType().isPrimitive() && value != null ? TypeToken.get(value.getClass()) : type;
        String text = gson.toJson(
                Collections.singletonList(value),
                TypeToken.getParameterized(List.class, element.getType()).getType());
        return JsonParser.parseString(text).getAsJsonArray().get(0);
    }

    /** Reads an object whose fields of a Gson tree may be null. */
    private static <T> TypeAdapter<T> withNulls(Gson gson, TypeAdapter<T> plain, List<List<String>> treeFields) {
        TypeAdapter<JsonElement> trees = gson.getAdapter(JsonElement.class);
        return new Adapter<>(plain::write, in -> {
            JsonElement tree = trees.read(in);
            if (tree instanceof JsonObject fields) {

                // Gson would hand such a field its JsonNull.
                treeFields.forEach(names -> fields.asMap().remove(names.get(0), JsonNull.INSTANCE));
            }
            return plain.fromJsonTree(tree);
        });
    }
}
