package sluice.json.internal.stored;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.TypeAdapter;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.util.List;
import sluice.json.JsonException;
import sluice.json.internal.mapping.Adapter;
import sluice.json.internal.mapping.SealedTypes;

/**
 * Stores which case of a sealed type a value is. Each case writes its own name, since Gson picks the adapter by a
 * value's class wherever it can.
 */
final class CaseAdapters {
    static final String CASE = "$case";
    static final String VALUE = "$value";

    private CaseAdapters() {}

    static <T> TypeAdapter<T> parent(Gson gson, TypeToken<T> type) {
        return new Parent<>(gson, type).nullSafe();
    }

    /** Returns the adapter of a type, with its name added if it is a case that needs one. */
    static <T> TypeAdapter<T> named(Gson gson, Class<?> type, boolean hasFields, TypeAdapter<T> plain) {
        List<Class<?>> family = SealedTypes.familyOf(type);
        boolean onlyEnum =
                type.isEnum() && family.stream().filter(Class::isEnum).count() == 1;
        if (family.isEmpty() || onlyEnum) {
            return plain;
        }
        String name = SealedTypes.nameOf(type);
        TypeAdapter<JsonElement> trees = gson.getAdapter(JsonElement.class);
        return new Adapter<T>(
                        (out, value) -> {
                            JsonElement content = plain.toJsonTree(value);
                            JsonObject named = new JsonObject();
                            named.addProperty(CASE, name);
                            if (hasFields && content instanceof JsonObject fields) {
                                named.asMap().putAll(fields.asMap());
                            } else {
                                named.add(VALUE, content);
                            }
                            trees.write(out, named);
                        },
                        in -> {
                            if (hasFields) {
                                return plain.read(in);
                            }
                            JsonElement tree = trees.read(in);
                            return plain.fromJsonTree(
                                    tree instanceof JsonObject named && named.has(VALUE) ? named.get(VALUE) : tree);
                        })
                .nullSafe();
    }

    private static final class Parent<T> extends TypeAdapter<T> {
        private final Gson gson;
        private final String name;
        private final List<TypeToken<?>> cases;

        Parent(Gson gson, TypeToken<T> type) {
            this.gson = gson;
            this.name = type.getRawType().getSimpleName();
            this.cases = SealedTypes.casesOf(type);
        }

        @Override
        public void write(JsonWriter out, T value) throws IOException {
            TypeToken<?> actual = cases.stream()
                    .filter(one -> one.getRawType().isInstance(value))
                    .findFirst()
                    .orElseThrow();
            adapterOf(actual).write(out, value);
        }

        @Override
        public T read(JsonReader in) throws IOException {
            JsonElement tree = gson.getAdapter(JsonElement.class).read(in);
            if (!(tree instanceof JsonObject named)) {
                return readConstant(tree);
            }
            if (!named.has(CASE)) {
                throw new JsonParseException("The " + name + " does not say in \"" + CASE + "\" which case it is");
            }
            String wanted = named.get(CASE).getAsString();
            for (TypeToken<?> one : cases) {
                if (one.getRawType().getSimpleName().equals(wanted)
                        || one.getRawType().getName().equals(wanted)) {
                    return adapterOf(one).fromJsonTree(tree);
                }
            }
            throw new JsonParseException(name + " has no case named " + wanted);
        }

        private T readConstant(JsonElement tree) {
            RuntimeException failure = new JsonParseException("Expected a case of " + name);
            for (TypeToken<?> one : cases) {
                try {
                    if (one.getRawType().isEnum()) {
                        return adapterOf(one).fromJsonTree(tree);
                    }
                } catch (JsonException ofAnotherEnum) {
                    failure = ofAnotherEnum;
                }
            }
            throw failure;
        }

        @SuppressWarnings("unchecked") // Each case is a T.
        private TypeAdapter<T> adapterOf(TypeToken<?> one) {
            return (TypeAdapter<T>) gson.getAdapter(one);
        }
    }
}
