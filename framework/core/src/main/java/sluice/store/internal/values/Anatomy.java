package sluice.store.internal.values;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How far the {@code equals} of a class can be trusted, and how to read what it may pass over. Any thread. */
final class Anatomy {
    private static final Pattern PLATFORM =
            Pattern.compile("(javax?|jdk|sun|com\\.sun|javafx|okhttp3|okio|com\\.google\\.gson)\\..*");

    /** Fields that are filled on first use, and say nothing of the value. */
    private static final Pattern CACHE = Pattern.compile("(?i)_?(cached|memoized)?_?hash_?(code)?");

    private static final ClassValue<Anatomy> KNOWN = new ClassValue<>() {
        @Override
        protected Anatomy computeValue(Class<?> type) {
            return new Anatomy(type);
        }
    };

    private interface Getter {
        @Nullable
        Object of(Object owner) throws ReflectiveOperationException;
    }

    /** Whether equal values of it never differ, at any depth. */
    final boolean isExact;

    final boolean isContainer;

    /** Whether it is a record with the generated {@code equals}. */
    final boolean equalsSeesAll;

    final boolean isReadable;
    private final Getter[] getters;

    private Anatomy(Class<?> type) {
        isContainer = isContainer(type);
        equalsSeesAll = hasGeneratedEquals(type);
        boolean looksExact = !isContainer && isExact(type, new HashSet<>());
        List<Optional<Getter>> found = looksExact || isContainer
                ? List.of()
                : fieldsOf(type)
                        .filter(field -> equalsSeesAll
                                ? !isAlwaysExact(field.getGenericType(), new HashSet<>())
                                : !isCache(field))
                        .map(Anatomy::getterOf)
                        .toList();
        isReadable = found.stream().allMatch(Optional::isPresent);
        // A record that its module keeps closed is far likelier to hold values than entities.
        isExact = looksExact || (equalsSeesAll && !isReadable);
        getters = found.stream().flatMap(Optional::stream).toArray(Getter[]::new);
    }

    static Anatomy of(Class<?> type) {
        return KNOWN.get(type);
    }

    int size() {
        return getters.length;
    }

    @Nullable
    Object read(int field, Object owner) {
        try {
            return getters[field].of(owner);
        } catch (ReflectiveOperationException unreadable) {
            return new Object(); // Like nothing else.
        }
    }

    /** Returns whether a class is an application's, or of a library that Sluice does not know. */
    static boolean isForeign(Class<?> type) {
        return !type.isPrimitive()
                && !PLATFORM.matcher(type.getName()).matches()
                && !(type.getName().startsWith("sluice.")
                        && (type.getName().contains(".internal.")
                                || type.getProtectionDomain() == Anatomy.class.getProtectionDomain()));
    }

    static Stream<Field> fieldsOf(Class<?> type) {
        return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                .filter(level -> level == type || isForeign(level))
                .flatMap(level -> Stream.of(level.getDeclaredFields()))
                .filter(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0);
    }

    private static boolean isCache(Field field) {
        return field.getName().contains("$")
                || (field.getType() == int.class
                        && !Modifier.isFinal(field.getModifiers())
                        && CACHE.matcher(field.getName()).matches());
    }

    private static boolean isContainer(Class<?> type) {
        return Stream.of(Collection.class, Map.class, Map.Entry.class, Optional.class)
                .anyMatch(kind -> kind.isAssignableFrom(type));
    }

    private static Method equalsOf(Class<?> type) {
        try {
            return type.getMethod("equals", Object.class);
        } catch (NoSuchMethodException impossible) {
            throw new AssertionError(impossible);
        }
    }

    /** Only {@code final} tells the compiler's from one that was written. */
    private static boolean hasGeneratedEquals(Class<?> type) {
        return type.isRecord() && Modifier.isFinal(equalsOf(type).getModifiers());
    }

    private static boolean isExact(Class<?> type, Set<Class<?>> met) {
        if (hasGeneratedEquals(type)) {
            return !met.add(type) || fieldsOf(type).allMatch(field -> isAlwaysExact(field.getGenericType(), met));
        }
        return type.isPrimitive() || !isForeign(equalsOf(type).getDeclaringClass());
    }

    /** Returns whether all that a field of some type can hold is exact. */
    private static boolean isAlwaysExact(Type type, Set<Class<?>> met) {
        if (type instanceof ParameterizedType generic) {
            Class<?> raw = (Class<?>) generic.getRawType();
            return isContainer(raw)
                    ? Stream.of(generic.getActualTypeArguments()).allMatch(inner -> isAlwaysExact(inner, met))
                    : isAlwaysExact(raw, met);
        }
        return type instanceof Class<?> plain
                && !isContainer(plain)
                && (Modifier.isFinal(plain.getModifiers())
                        || plain.isEnum()
                        || plain.getName().startsWith("java.math."))
                && isExact(plain, met);
    }

    private static Optional<Getter> getterOf(Field field) {
        if (field.trySetAccessible()) {
            return Optional.of(field::get);
        }
        return Stream.of(field.getDeclaringClass().getMethods())
                .filter(method -> method.getParameterCount() == 0
                        && method.getName().matches("(?i)(get|is)?" + Pattern.quote(field.getName()))
                        && method.trySetAccessible())
                .findFirst()
                .map(method -> owner -> method.invoke(owner));
    }
}
