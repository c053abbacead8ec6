package sluice.records.internal.model;

import com.google.gson.reflect.TypeToken;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import sluice.form.Form;
import sluice.form.internal.SavedDrafts;
import sluice.store.internal.Checks;

/**
 * Finds the type of a form's field by its path, such as {@code lines[].price}, through generic records too. Any thread.
 */
public final class FieldTypes {
    private FieldTypes() {}

    public static void require(Class<?> record, Form<?, ?> form) {
        for (String path : SavedDrafts.fieldsOf(form).keySet()) {
            Checks.that(
                    of(record, path).isPresent(),
                    "The field '" + path + "' of the form '" + form + "' cannot be saved, since "
                            + record.getSimpleName() + " has no component or method of that name");
        }
    }

    public static Optional<Type> of(Class<?> record, String path) {
        Optional<Type> type = Optional.of(record);
        for (String step : path.replace("[]", ".[]").split("\\.", -1)) {
            type = type.map(FieldTypes::unwrapped)
                    .flatMap(owner -> step.equals("[]") ? argumentOf(owner) : memberOf(owner, step));
        }
        return type;
    }

    /** Returns what an Optional holds, and any other type as it is. */
    public static Type unwrapped(Type type) {
        return TypeToken.get(type).getRawType() == Optional.class
                ? argumentOf(type).orElse(type)
                : type;
    }

    private static Optional<Type> argumentOf(Type type) {
        return type instanceof ParameterizedType generic
                ? Optional.of(generic.getActualTypeArguments()[0])
                : Optional.empty();
    }

    private static Optional<Type> memberOf(Type owner, String name) {
        Class<?> raw = TypeToken.get(owner).getRawType();
        Type parent = raw.getGenericSuperclass();
        return Stream.concat(
                        Stream.of(raw.getDeclaredFields())
                                .filter(field -> field.getName().equals(name))
                                .map(Field::getGenericType),
                        Stream.of(raw.getDeclaredMethods())
                                .filter(method -> method.getName().equals(name) && method.getParameterCount() == 0)
                                .map(Method::getGenericReturnType))
                .findFirst()
                .map(type -> resolved(type, owner))
                .or(() -> parent == null ? Optional.empty() : memberOf(resolved(parent, owner), name));
    }

    /** Puts an owner's type arguments in the place of its variables. */
    private static Type resolved(Type type, Type owner) {
        if (type instanceof TypeVariable<?> && owner instanceof ParameterizedType generic) {
            int at = List.<Type>of(TypeToken.get(owner).getRawType().getTypeParameters())
                    .indexOf(type);
            return at < 0 ? type : generic.getActualTypeArguments()[at];
        }
        if (type instanceof ParameterizedType generic) {
            return TypeToken.getParameterized(
                            generic.getRawType(),
                            Stream.of(generic.getActualTypeArguments())
                                    .map(argument -> resolved(argument, owner))
                                    .toArray(Type[]::new))
                    .getType();
        }
        return type instanceof WildcardType some ? resolved(some.getUpperBounds()[0], owner) : type;
    }
}
