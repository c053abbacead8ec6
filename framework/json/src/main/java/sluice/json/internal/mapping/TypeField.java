package sluice.json.internal.mapping;

import static java.util.Objects.requireNonNull;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.json.JsonException;
import sluice.json.internal.Text;
import sluice.json.internal.reader.ForwardingWriter;
import sluice.json.internal.reader.Trees;

/**
 * Maps a sealed type by a field that names the case. Each case writes its own name, since Gson picks the adapter by a
 * value's class wherever it can.
 */
public final class TypeField implements TypeAdapterFactory {
    private final Class<?> parent;
    private final String field;
    private final Map<Class<?>, String> names = new LinkedHashMap<>();

    public TypeField(Class<?> parent, String field, Function<Class<?>, @Nullable String> nameOf) {
        if (!SealedTypes.isParent(parent)) {
            throw new IllegalArgumentException(
                    parent.getName() + " is not a sealed interface or sealed abstract class");
        }
        this.parent = parent;
        this.field = requireNonNull(field, "field");
        for (TypeToken<?> one : SealedTypes.casesOf(TypeToken.get(parent))) {
            Class<?> type = one.getRawType();
            String name = nameOf.apply(type);
            if (type.isEnum() || Modifier.isAbstract(type.getModifiers())) {
                throw new IllegalArgumentException(
                        type.getName() + " is an enum or open, so it is not one object with a type field");
            }
            if (name == null || names.containsValue(name)) {
                throw new IllegalArgumentException(type.getName() + " needs a name of its own");
            }
            names.put(type, name);
        }
    }

    @Override
    public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
        Class<?> raw = type.getRawType();
        String name = names.get(raw);
        if (name != null) {
            return ofCase(name, gson.getDelegateAdapter(this, type));
        }
        if (!parent.isAssignableFrom(raw) || !SealedTypes.isParent(raw)) {
            return null;
        }
        TypeAdapter<T> below = gson.getDelegateAdapter(this, type);
        return Mapping.readsOwn(below) ? below : ofParent(gson, type, below);
    }

    private <T> TypeAdapter<T> ofCase(String name, TypeAdapter<T> below) {
        return new BuiltInAdapter<T>(
                below,
                (out, value) -> {
                    Naming naming = new Naming(out, name);
                    try {
                        below.write(naming, value);
                    } catch (IllegalStateException failure) {
                        throw naming.atOwnField ? naming.clash() : failure; // The field holds no text.
                    }
                    if (value != null && !naming.isWritten) {
                        throw new JsonException(
                                name + " is not written as an object, so it has no place for \"" + field + '"',
                                "$",
                                null);
                    }
                },
                below::read);
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // Each case is a T, and Gson's adapters return null for null.
    private <T> TypeAdapter<T> ofParent(Gson gson, TypeToken<T> type, TypeAdapter<T> below) {
        Map<String, TypeAdapter<T>> cases = new LinkedHashMap<>();
        SealedTypes.casesOf(type)
                .forEach(one -> cases.put(names.get(one.getRawType()), (TypeAdapter<T>) gson.getAdapter(one)));
        TypeAdapter<JsonElement> trees = gson.getAdapter(JsonElement.class);
        return new BuiltInAdapter<T>(
                below,
                (out, value) -> {
                    if (value == null) {
                        out.nullValue();
                    } else if (!names.containsKey(value.getClass())) {
                        throw new JsonException(
                                value.getClass().getName() + " is a subclass of a case, and has no name", "$", null);
                    } else {
                        requireNonNull(cases.get(names.get(value.getClass()))).write(out, value);
                    }
                },
                in -> {
                    String path = in.getPath();
                    JsonElement tree = trees.read(in);
                    if (tree.isJsonNull()) {
                        return null;
                    }
                    String name = tree instanceof JsonObject fields && fields.get(field) instanceof JsonPrimitive given
                            ? given.getAsString()
                            : null;
                    if (!cases.containsKey(name)) {
                        String found = name == null ? "none" : '"' + Text.cut(name, 40) + '"';
                        throw new JsonException(
                                "Expected one of " + cases.keySet() + " but found " + found, path + "." + field, null);
                    }
                    return Trees.read(cases.get(name), tree, in, path);
                });
    }

    /** Puts the name first, in place of any field of the case's own that is called the same. */
    private final class Naming extends ForwardingWriter {
        private final String name;
        private boolean atOwnField;
        boolean isWritten;

        Naming(JsonWriter target, String name) {
            super(target);
            this.name = name;
        }

        @Override
        public JsonWriter beginObject() throws IOException {
            super.beginObject();
            if (isOutermost()) {
                target.name(field).value(name);
                isWritten = true;
            }
            return this;
        }

        @Override
        public JsonWriter name(String next) throws IOException {
            atOwnField = isOutermost() && next.equals(field);
            return atOwnField ? this : super.name(next);
        }

        @Override
        public JsonWriter value(@Nullable String value) throws IOException {
            if (atOwnField && value != null && !value.equals(name)) {
                throw clash();
            }
            return atOwnField ? this : super.value(value);
        }

        @Override
        public JsonWriter nullValue() throws IOException {
            return atOwnField ? this : super.nullValue();
        }

        JsonException clash() {
            return new JsonException(
                    name + " has a field \"" + field
                            + "\" of its own, with another value than its name. Choose another type field",
                    "$",
                    null);
        }
    }
}
