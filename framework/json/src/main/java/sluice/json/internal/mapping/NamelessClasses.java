package sluice.json.internal.mapping;

import com.google.gson.TypeAdapter;
import java.lang.reflect.Modifier;
import java.util.Objects;
import java.util.stream.Stream;
import sluice.json.JsonException;

/** Gson writes an instance of an anonymous or local class as null, which would lose its content without a word. */
final class NamelessClasses {
    private NamelessClasses() {}

    static boolean include(Class<?> type) {
        return (type.isAnonymousClass() || type.isLocalClass())
                && !Modifier.isStatic(type.getModifiers())
                && !Enum.class.isAssignableFrom(type);
    }

    /** One without fields, such as a listener, has nothing to lose, and is left out as Gson does. */
    static <T> TypeAdapter<T> refused(Class<?> type, TypeAdapter<T> below) {
        if (!Mapping.isReflective(below) || !hasContent(type)) {
            return below;
        }
        return new BuiltInAdapter<T>(
                below,
                (out, value) -> {
                    if (value != null) {
                        throw refusal(type);
                    }
                    out.nullValue();
                },
                below::read);
    }

    static JsonException refusal(Class<?> type) {
        return new JsonException(
                type.getName() + " is an anonymous or local class, which has no JSON form. Use a record or a Map",
                "$",
                null);
    }

    private static boolean hasContent(Class<?> type) {
        return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                .flatMap(level -> Stream.of(level.getDeclaredFields()))
                .anyMatch(field ->
                        !field.isSynthetic() && (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0);
    }
}
