package sluice.json.internal.mapping;

import static java.util.Objects.requireNonNullElse;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.TypeAdapter;
import com.google.gson.reflect.TypeToken;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.json.JsonException;

/**
 * JavaFX's value types, by their public getters and constructors. Field by field they would take along the renderer's
 * handles, which break the next run that paints them. The names are those of the fields all the same.
 */
public final class FxValues {
    private static final Map<String, String> ARGUMENTS = Map.ofEntries(
            Map.entry("scene.paint.Color", "red green blue opacity"),
            Map.entry("scene.paint.Stop", "offset color"),
            Map.entry("scene.paint.LinearGradient", "startX startY endX endY proportional cycleMethod stops"),
            Map.entry(
                    "scene.paint.RadialGradient",
                    "focusAngle focusDistance centerX centerY radius proportional cycleMethod stops"),
            Map.entry("scene.text.Font", "name size"),
            Map.entry("geometry.Point2D", "x y"),
            Map.entry("geometry.Point3D", "x y z"),
            Map.entry("geometry.Dimension2D", "width height"),
            Map.entry("geometry.Rectangle2D", "minX minY width height"),
            Map.entry("geometry.BoundingBox", "minX minY minZ width height depth"),
            Map.entry("geometry.Insets", "top right bottom left"),
            Map.entry("util.Duration", "millis"));
    private static final String PACKAGE = "javafx.";

    private record Part(String name, Method getter, TypeAdapter<Object> adapter) {}

    private FxValues() {}

    /** Returns null for a type that is not JavaFX's, or that does no harm field by field. */
    public static <T> @Nullable TypeAdapter<T> of(Gson gson, TypeToken<T> token) {
        Class<?> type = token.getRawType();
        if (!type.getName().startsWith(PACKAGE) || type.isEnum()) {
            return null;
        }
        String arguments = ARGUMENTS.get(type.getName().substring(PACKAGE.length()));
        if (arguments != null) {
            return byParts(
                    gson,
                    type,
                    Stream.of(arguments.split(" "))
                            .map(name -> part(gson, type, name))
                            .toList());
        }
        if (!holdsHandles(type)) {
            return null;
        }
        return BuiltInAdapter.nullSafe(
                (out, value) -> {
                    throw refusal(type, "$");
                },
                in -> {
                    throw refusal(type, in.getPath());
                });
    }

    private static boolean holdsHandles(Class<?> type) {
        return (type.getName().startsWith("javafx.scene.") || type.getName().startsWith("javafx.stage."))
                && fieldsOf(type)
                        .map(Field::getType)
                        .anyMatch(held -> held == Object.class
                                || held.getName().startsWith("com.sun.")
                                || held.getName().startsWith("javafx.beans."));
    }

    private static Stream<Field> fieldsOf(Class<?> type) {
        return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                .flatMap(level -> Stream.of(level.getDeclaredFields()))
                .filter(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0);
    }

    private static JsonException refusal(Class<?> type, String path) {
        return new JsonException(
                type.getName()
                        + " belongs to the running JavaFX and has no JSON form. Keep what it is made from, such as a URL",
                path,
                null);
    }

    @SuppressWarnings("unchecked") // It is given what that getter returns.
    private static Part part(Gson gson, Class<?> type, String name) {
        String capitalised = name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1);
        Method getter = Stream.of(type.getMethods())
                .filter(method -> method.getParameterCount() == 0
                        && Stream.of("get", "is", "to")
                                .anyMatch(verb -> method.getName().equals(verb + capitalised)))
                .findFirst()
                .orElseThrow();
        String inJson = fieldsOf(type)
                .filter(field -> field.getName().equals(name))
                .map(gson.fieldNamingStrategy()::translateName)
                .findFirst()
                .orElse(name);
        return new Part(
                inJson, getter, (TypeAdapter<Object>) gson.getAdapter(TypeToken.get(getter.getGenericReturnType())));
    }

    @SuppressWarnings("unchecked") // It is the constructor of T.
    private static <T> TypeAdapter<T> byParts(Gson gson, Class<?> type, List<Part> parts) {
        return BuiltInAdapter.nullSafe(
                (out, value) -> {
                    out.beginObject();
                    for (Part part : parts) {
                        try {
                            part.adapter.write(out.name(part.name), part.getter.invoke(value));
                        } catch (ReflectiveOperationException failure) {
                            throw new JsonException("Cannot read " + part.getter, "$", failure);
                        }
                    }
                    out.endObject();
                },
                in -> {
                    String path = in.getPath();
                    JsonObject fields = gson.getAdapter(JsonObject.class).read(in);
                    Object[] arguments = new Object[parts.size()];
                    for (int i = 0; i < arguments.length; i++) {
                        Part part = parts.get(i);
                        JsonElement field = fields.get(part.name);
                        if (field == null || field.isJsonNull()) {
                            throw new JsonException(
                                    "A " + type.getSimpleName() + " needs '" + part.name + "'", path, null);
                        }
                        arguments[i] = part.adapter.fromJsonTree(field);
                    }
                    try {
                        return (T) type.getConstructor(parts.stream()
                                        .map(part -> part.getter.getReturnType())
                                        .toArray(Class<?>[]::new))
                                .newInstance(arguments);
                    } catch (ReflectiveOperationException failure) {
                        Throwable cause = requireNonNullElse(failure.getCause(), failure);
                        throw new JsonException(
                                "This is no " + type.getSimpleName() + ": " + cause.getMessage(), path, cause);
                    }
                });
    }
}
