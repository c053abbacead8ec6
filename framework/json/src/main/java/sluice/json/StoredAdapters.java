package sluice.json;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a stored value needs beyond the application's Gson. */
final class StoredAdapters implements TypeAdapterFactory {
    /** Stands for a null where JSON's own null is an empty Optional. */
    private static final String NULL = "$null";

    private final Json application;
    private final boolean fillsOptionals;

    StoredAdapters(Json application, boolean fillsOptionals) {
        this.application = application;
        this.fillsOptionals = fillsOptionals;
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
        Mapping mapping = Mapping.of(application.gson, type);
        if (mapping == Mapping.OWN) {
            boolean parentDecides = Mapping.yieldsToSupertype(application.gson, raw);
            TypeAdapter<T> own = new Own<>(gson, type);
            return parentDecides ? own : CaseAdapters.named(gson, raw, false, own);
        }
        if (raw == Path.class) {
            return (TypeAdapter<T>) new Paths().nullSafe();
        }
        if (raw == Optional.class) {
            return (TypeAdapter<T>) new Optionals<>(gson, TypeToken.get(NullAdapters.typeArgument(type, 0)));
        }
        if (UntypedNumbers.occurIn(type)) {
            return new UntypedNumbers<>(gson.getDelegateAdapter(this, type));
        }
        if (SealedTypes.isParent(raw)) {
            return CaseAdapters.parent(gson, type);
        }
        if ((mapping == Mapping.BUILT_IN && !raw.isEnum()) || Mapping.yieldsToSupertype(application.gson, raw)) {
            return null;
        }
        TypeAdapter<T> plain = gson.getDelegateAdapter(this, type);
        List<List<String>> optionals = raw.isRecord() ? NullAdapters.optionalFields(gson, raw) : List.of();
        return CaseAdapters.named(
                gson, raw, !raw.isEnum(), optionals.isEmpty() ? plain : new WithOptionals<>(gson, plain, optionals));
    }

    /** Goes through the application's own Gson, so that its adapter meets none of the settings for storing. */
    private final class Own<T> extends TypeAdapter<T> {
        private final TypeAdapter<JsonElement> trees;
        private final TypeToken<T> type;

        Own(Gson gson, TypeToken<T> type) {
            this.trees = gson.getAdapter(JsonElement.class);
            this.type = type;
        }

        @Override
        public void write(JsonWriter out, T value) throws IOException {
            trees.write(out, written(application.gson, value, type));
        }

        @Override
        @SuppressWarnings("NullAway") // Gson's adapters return null for null.
        public T read(JsonReader in) throws IOException {
            JsonElement tree = trees.read(in);
            if (tree.isJsonNull()) {
                return readNull();
            }
            return fillsOptionals
                    ? application.read(tree.toString(), type)
                    : application.gson.getAdapter(type).fromJsonTree(tree);
        }

        /** The adapter is used to nulls being left out. It has a say only if it has a value that it writes as null. */
        private @Nullable T readNull() {
            try {
                T value = application.gson.getAdapter(type).fromJsonTree(JsonNull.INSTANCE);
                return written(application.gson, value, type).isJsonNull() ? value : null;
            } catch (RuntimeException unprepared) {
                return null;
            }
        }
    }

    /** As an element, since only there does Gson choose between the adapters of the declared and the actual class. */
    static JsonElement written(Gson gson, @Nullable Object value, TypeToken<?> type) {
        TypeToken<?> element =
                type.getRawType().isPrimitive() && value != null ? TypeToken.get(value.getClass()) : type;
        String text = gson.toJson(
                Collections.singletonList(value),
                TypeToken.getParameterized(List.class, element.getType()).getType());
        return JsonParser.parseString(text).getAsJsonArray().get(0);
    }

    private static final class Paths extends TypeAdapter<Path> {
        @Override
        public void write(JsonWriter out, Path path) throws IOException {
            out.value(path.toString());
        }

        @Override
        public Path read(JsonReader in) throws IOException {
            return Path.of(in.nextString());
        }
    }

    @SuppressWarnings({"NullableOptional", "OptionalAssignedToNull"}) // In a PATCH, null means "leave alone".
    private static final class Optionals<E> extends TypeAdapter<Optional<E>> {
        private final Gson gson;
        private final TypeAdapter<E> element;

        Optionals(Gson gson, TypeToken<E> type) {
            this.gson = gson;
            this.element = gson.getAdapter(type);
        }

        @Override
        public void write(JsonWriter out, @Nullable Optional<E> value) throws IOException {
            if (value == null) {
                out.beginObject().name(NULL).value(true).endObject();
            } else if (value.isEmpty()) {
                out.nullValue();
            } else {
                element.write(out, value.get());
            }
        }

        @Override
        public @Nullable Optional<E> read(JsonReader in) throws IOException {
            if (in.peek() == JsonToken.NULL) {
                in.nextNull();
                return Optional.empty();
            }
            if (in.peek() != JsonToken.BEGIN_OBJECT) {
                return Optional.ofNullable(element.read(in));
            }
            JsonObject tree = gson.getAdapter(JsonObject.class).read(in);
            return tree.has(NULL) ? null : Optional.ofNullable(element.fromJsonTree(tree));
        }
    }

    /** Decides what an Optional component is that a later release has added to a record. */
    private final class WithOptionals<T> extends TypeAdapter<T> {
        private final TypeAdapter<JsonElement> trees;
        private final TypeAdapter<T> plain;
        private final List<List<String>> optionals;

        WithOptionals(Gson gson, TypeAdapter<T> plain, List<List<String>> optionals) {
            this.trees = gson.getAdapter(JsonElement.class);
            this.plain = plain;
            this.optionals = optionals;
        }

        @Override
        public void write(JsonWriter out, T value) throws IOException {
            plain.write(out, value);
        }

        @Override
        public T read(JsonReader in) throws IOException {
            JsonElement tree = trees.read(in);
            if (fillsOptionals && tree instanceof JsonObject fields) {
                optionals.stream()
                        .filter(names -> names.stream().noneMatch(fields::has))
                        .forEach(names -> fields.add(names.get(0), JsonNull.INSTANCE));
            }
            return plain.fromJsonTree(tree);
        }
    }
}
