package sluice.json.internal.mapping;

import com.google.gson.reflect.TypeToken;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The cases of the application's sealed types, and their names. */
public final class SealedTypes {
    private SealedTypes() {}

    /** Returns whether each value of a type is one of its cases. The JDK's own, as above String, do not count. */
    public static boolean isParent(Class<?> type) {
        return type.isSealed()
                && !type.isEnum()
                && Modifier.isAbstract(type.getModifiers())
                && !type.getName().startsWith("java.");
    }

    /** Returns all the cases of the sealed types that this one is a case of, itself included; none if it is no case. */
    public static List<Class<?>> familyOf(Class<?> type) {
        return parentsOf(type)
                .flatMap(parent -> casesOf(TypeToken.get(parent)).stream())
                .<Class<?>>map(TypeToken::getRawType)
                .distinct()
                .toList();
    }

    public static Stream<Class<?>> parentsOf(Class<?> type) {
        return Mapping.supertypesOf(type)
                .filter(SealedTypes::isParent)
                .flatMap(parent -> Stream.concat(Stream.of(parent), parentsOf(parent)));
    }

    /** Returns the cases, through nested sealed types, with the type arguments that the parent's give them. */
    public static List<TypeToken<?>> casesOf(TypeToken<?> parent) {
        return Stream.of(parent.getRawType().getPermittedSubclasses())
                .<TypeToken<?>>map(child -> asCaseOf(parent, child))
                .flatMap(child -> isParent(child.getRawType()) ? casesOf(child).stream() : Stream.of(child))
                .distinct()
                .toList();
    }

    private static TypeToken<?> asCaseOf(TypeToken<?> parent, Class<?> child) {
        if (child.getTypeParameters().length == 0) {
            return TypeToken.get(child);
        }
        Map<Type, Type> known = new HashMap<>();
        Stream.concat(Stream.of(child.getGenericInterfaces()), Stream.ofNullable(child.getGenericSuperclass()))
                .forEach(declared -> match(declared, parent.getType(), known));
        Type[] arguments = Stream.of(child.getTypeParameters())
                .map(variable -> known.getOrDefault(
                        variable, TypeToken.get(variable.getBounds()[0]).getRawType()))
                .toArray(Type[]::new);
        try {
            return TypeToken.getParameterized(child, arguments);
        } catch (IllegalArgumentException outOfBounds) {
            return TypeToken.get(child);
        }
    }

    private static void match(Type declared, Type actual, Map<Type, Type> known) {
        if (declared instanceof TypeVariable<?>) {
            known.put(declared, actual);
        } else if (declared instanceof ParameterizedType pattern
                && actual instanceof ParameterizedType given
                && pattern.getRawType() == given.getRawType()) {
            for (int i = 0; i < pattern.getActualTypeArguments().length; i++) {
                match(pattern.getActualTypeArguments()[i], given.getActualTypeArguments()[i], known);
            }
        }
    }

    /** Returns the simple name, so that a case can move. Only one that shares it with another has its full name. */
    public static String nameOf(Class<?> type) {
        boolean shared = familyOf(type).stream()
                .anyMatch(other -> other != type && other.getSimpleName().equals(type.getSimpleName()));
        return shared ? type.getName() : type.getSimpleName();
    }
}
