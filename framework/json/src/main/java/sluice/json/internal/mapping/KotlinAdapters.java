package sluice.json.internal.mapping;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.json.JsonException;
import sluice.json.internal.kotlin.KotlinClass;
import sluice.json.internal.reader.JsonFailures;
import sluice.json.internal.reader.Trees;

/**
 * Reads a class of Kotlin's. Gson fills the fields of an instance that no constructor has seen, so the real one is made
 * from those, with Kotlin's defaults for what the document lacks. Any thread.
 */
final class KotlinAdapters<T> {
    private final Gson gson;
    private final KotlinClass kotlin;
    private final TypeAdapter<T> byFields;
    private final Map<Field, List<String>> keys = new LinkedHashMap<>();
    private final boolean isStoring;
    private final boolean isVerbatim;

    /** The field of each parameter of the primary constructor. */
    private final List<Field> parameters = new ArrayList<>();

    private final Optional<Constructor<?>> primary;

    private KotlinAdapters(Gson gson, KotlinClass kotlin, TypeAdapter<T> byFields) {
        this.gson = gson;
        this.kotlin = kotlin;
        this.byFields = byFields;
        this.isStoring = Role.STORING.isOf(gson);
        this.isVerbatim = Role.READING_VERBATIM.isOf(gson);
        Stream.<Class<?>>iterate(kotlin.type(), Objects::nonNull, Class::getSuperclass)
                .flatMap(level -> Stream.of(level.getDeclaredFields()))
                .filter(field -> !Modifier.isStatic(field.getModifiers()) && !field.isSynthetic())
                .forEach(field -> keys.put(field, FieldNames.of(gson, field).toList()));
        kotlin.parameters()
                .forEach(parameter -> keys.keySet().stream()
                        .filter(field -> field.getName().equals(parameter.name()))
                        .filter(field -> parameter.hasDefault() || !Modifier.isTransient(field.getModifiers()))
                        .findFirst()
                        .ifPresent(parameters::add));
        // Without a field for each parameter there is nothing to call it with.
        this.primary = constructor(0)
                .filter(found -> parameters.size() == kotlin.parameters().size());
    }

    static <T> TypeAdapter<T> reading(Gson gson, KotlinClass kotlin, TypeAdapter<T> below) {
        return Mapping.isReflective(below)
                ? new BuiltInAdapter<T>(below, new KotlinAdapters<>(gson, kotlin, below)::read)
                : below;
    }

    /** The one that fills in defaults has a bit for each parameter, and a marker. */
    private Optional<Constructor<?>> constructor(int masks) {
        List<Class<?>> wanted = new ArrayList<>();
        parameters.forEach(field -> wanted.add(field.getType()));
        IntStream.range(0, masks).forEach(mask -> wanted.add(int.class));
        return Stream.of(kotlin.type().getDeclaredConstructors())
                .filter(one -> one.getParameterCount() == wanted.size() + Math.min(masks, 1)
                        && (masks == 0 || one.isSynthetic()))
                .filter(one -> List.of(one.getParameterTypes())
                        .subList(0, wanted.size())
                        .equals(wanted))
                .findFirst();
    }

    @SuppressWarnings("unchecked") // It is an instance of the class.
    private T read(JsonReader in) throws IOException {
        if (in.peek() != JsonToken.BEGIN_OBJECT) {
            return byFields.read(in);
        }
        String path = in.getPath();
        JsonObject tree = gson.getAdapter(JsonElement.class).read(in).getAsJsonObject();
        try {
            return (T)
                    (kotlin.isObject()
                            ? kotlin.onlyInstance()
                            : made(Trees.read(byFields, tree, in, path), tree, path));
        } catch (InvocationTargetException refused) {
            throw JsonFailures.of(refused, path);
        } catch (ReflectiveOperationException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private Object made(Object draft, JsonObject tree, String path) throws ReflectiveOperationException {
        if (primary.isEmpty()) {
            for (Field field : keys.keySet()) {
                lacks(field, draft, tree, path);
            }
            return draft;
        }
        List<@Nullable Object> arguments = new ArrayList<>();
        int[] masks = new int[(parameters.size() + 31) / 32];
        for (int at = 0; at < parameters.size(); at++) {
            Field field = parameters.get(at);
            arguments.add(open(field).get(draft));
            if (kotlin.parameters().get(at).hasDefault() && !isGiven(field, tree)) {
                masks[at / 32] |= 1 << (at % 32);
            } else if (lacks(field, draft, tree, path)) {
                return draft;
            }
        }
        Constructor<?> chosen = primary.get();
        if (IntStream.of(masks).anyMatch(mask -> mask != 0)) {
            chosen = constructor(masks.length).orElseThrow(NoSuchMethodException::new);
            IntStream.of(masks).forEach(arguments::add);
            arguments.add(null);
        }
        chosen.setAccessible(true);
        Object made = chosen.newInstance(arguments.toArray());
        for (Field field : keys.keySet()) {
            // Also those of parameters: the constructor may have changed what it was given, a second time.
            if (isGiven(field, tree) && !field.getName().endsWith("$delegate")) {
                open(field).set(made, field.get(draft));
            }
        }
        return made;
    }

    private boolean isGiven(Field field, JsonObject tree) {
        if (Modifier.isTransient(field.getModifiers())) {
            return false;
        }
        List<JsonElement> values = keys.getOrDefault(field, List.of()).stream()
                .map(tree::get)
                .filter(Objects::nonNull)
                .toList();
        if (refusesNull(field)) {
            return values.stream().anyMatch(value -> !value.isJsonNull());
        }
        // Such a file has left its nulls out. A queued write must not gain a value that its user never gave.
        return !values.isEmpty() || (isStoring && !gson.serializeNulls()) || isVerbatim;
    }

    /** Throws for a null that a property cannot take, unless a file shows that the value has had it all along. */
    private boolean lacks(Field field, Object draft, JsonObject tree, String path) throws IllegalAccessException {
        if (!refusesNull(field)
                || Modifier.isTransient(field.getModifiers())
                || open(field).get(draft) != null) {
            return false;
        }
        String key = keys.getOrDefault(field, List.of(field.getName())).get(0);
        if (isStoring && (tree.has(key) || !gson.serializeNulls())) {
            return true;
        }
        throw new JsonException(
                kotlin.type().getSimpleName() + "." + field.getName()
                        + " cannot be null, and has no value. Make it nullable,"
                        + " or give it a default in a constructor whose parameters are all properties",
                path + "." + key,
                null);
    }

    private static boolean refusesNull(Field field) {
        return field.getType().isPrimitive()
                || KotlinClass.of(field.getDeclaringClass())
                        .filter(owner -> owner.nonNull().contains(field.getName()))
                        .isPresent();
    }

    private static Field open(Field field) {
        field.setAccessible(true);
        return field;
    }
}
