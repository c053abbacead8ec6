package sluice.json.internal.mapping;

import com.google.gson.Gson;
import com.google.gson.annotations.SerializedName;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What the fields of a class are called in JSON. */
public final class FieldNames {
    private FieldNames() {}

    /** For each matching field, returns the name that is written and then the others that are read. */
    public static List<List<String>> of(Gson gson, Class<?> owner, Predicate<Field> wanted) {
        List<List<String>> fields = new ArrayList<>();
        for (Class<?> level = owner; level != null; level = level.getSuperclass()) {
            for (Field field : level.getDeclaredFields()) {
                if (wanted.test(field) && !Modifier.isStatic(field.getModifiers())) {
                    fields.add(of(gson, field).toList());
                }
            }
        }
        return fields;
    }

    /** Returns those names of one field. */
    public static Stream<String> of(Gson gson, Field field) {
        SerializedName named = field.getAnnotation(SerializedName.class);
        return named == null
                ? Stream.concat(
                        Stream.of(gson.fieldNamingStrategy().translateName(field)),
                        gson.fieldNamingStrategy().alternateNames(field).stream())
                : Stream.concat(Stream.of(named.value()), Stream.of(named.alternate()));
    }
}
