package sluice.store.internal.values;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Warns, once for each class, of state that can change behind the store's back. Any thread. */
public final class Models {
    private static final System.Logger LOG = System.getLogger("sluice.store");

    private static final ClassValue<AtomicBoolean> SEEN = new ClassValue<>() {
        @Override
        protected AtomicBoolean computeValue(Class<?> type) {
            return new AtomicBoolean();
        }
    };

    private Models() {}

    /** Of a container it looks at the first element. */
    public static void check(@Nullable Object value) {
        if (value == null || value instanceof Number || value instanceof String) {
            return;
        }
        if (!Anatomy.of(value.getClass()).isContainer) {
            checkClass(value.getClass());
        } else if (value instanceof Optional<?> optional) {
            check(optional.orElse(null));
        } else if (value instanceof Map<?, ?> map) {
            check(map.values());
        } else if (value instanceof Collection<?> many && !many.isEmpty()) {
            check(many.iterator().next());
        }
    }

    /** Returns what to tell the author of a class that has JavaFX properties. */
    public static Optional<String> propertiesIn(Class<?> type) {
        return Anatomy.fieldsOf(type)
                .filter(field -> isObservable(field.getType()))
                .findFirst()
                .map(field -> type.getName() + " is made of JavaFX properties, such as '" + field.getName()
                        + "', whose changes a store cannot see. Make it a record of plain values, change it by"
                        + " dispatching a copy, and bind controls to selectors.");
    }

    private static void checkClass(Class<?> type) {
        AtomicBoolean seen = SEEN.get(type);
        if (seen.get() || seen.getAndSet(true) || !Anatomy.isForeign(type) || Throwable.class.isAssignableFrom(type)) {
            return;
        }
        propertiesIn(type)
                .or(() -> settersIn(type))
                .ifPresentOrElse(advice -> LOG.log(System.Logger.Level.WARNING, advice), () -> {
                    if (type.isRecord()) {
                        Anatomy.fieldsOf(type).forEach(field -> checkType(field.getGenericType()));
                    }
                });
    }

    private static void checkType(Type type) {
        if (type instanceof ParameterizedType generic) {
            checkType(generic.getRawType());
            Stream.of(generic.getActualTypeArguments()).forEach(Models::checkType);
        } else if (type instanceof Class<?> plain && !plain.isArray()) {
            checkClass(plain);
        }
    }

    private static Optional<String> settersIn(Class<?> type) {
        return Anatomy.fieldsOf(type)
                .filter(field -> !Modifier.isFinal(field.getModifiers()) && canBeSet(type, field))
                .findFirst()
                .map(field -> type.getName() + " is mutable: '" + field.getName()
                        + "' can be set. A change in place is not shown, saved or undone. Make it a record, or dispatch a"
                        + " changed copy and leave the old instance alone.");
    }

    /** A private field without a setter is for a JSON mapper, or a cache. */
    private static boolean canBeSet(Class<?> type, Field field) {
        return !Modifier.isPrivate(field.getModifiers())
                || Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                        .flatMap(level -> Stream.of(level.getDeclaredMethods()))
                        .anyMatch(method -> method.getName().equalsIgnoreCase("set" + field.getName()));
    }

    private static boolean isObservable(Class<?> type) {
        return type.getName().startsWith("javafx.beans.") || type.getName().startsWith("javafx.collections.Observable");
    }
}
