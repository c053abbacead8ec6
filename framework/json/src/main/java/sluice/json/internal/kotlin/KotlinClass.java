package sluice.json.internal.kotlin;

import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.nio.CharBuffer;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What only {@code kotlin.Metadata} says of a class. The numbers are those of the compiler's {@code metadata.proto}.
 *
 * @param parameters those of the primary constructor
 * @param nonNull the names of the properties that take no null
 */
public record KotlinClass(Class<?> type, boolean isObject, List<Parameter> parameters, Set<String> nonNull) {
    public record Parameter(String name, boolean hasDefault) {}

    private static final int FLAGS = 1;
    private static final int NAME = 2;
    private static final int TYPE = 3;
    private static final int NULLABLE = 3;
    private static final int CLASS_NAME = 6;
    private static final int PARAMETERS = 2;
    private static final int CONSTRUCTORS = 8;
    private static final int PROPERTIES = 10;

    private static final int OBJECT = 5;
    private static final int COMPANION = 6;
    private static final int IS_SECONDARY = 1 << 4;
    private static final int HAS_DEFAULT = 1 << 1;

    private static final ClassValue<Optional<KotlinClass>> KNOWN = new ClassValue<>() {
        @Override
        protected Optional<KotlinClass> computeValue(Class<?> type) {
            boolean isModel = !type.isEnum() && !type.isAnonymousClass() && !type.isInterface();
            return Stream.of(type.getDeclaredAnnotations())
                    .filter(mark -> isModel && mark.annotationType().getName().equals("kotlin.Metadata"))
                    .findFirst()
                    .flatMap(mark -> read(type, mark));
        }
    };

    /** Returns nothing for a class of Java's, or one that cannot have instances from JSON. */
    public static Optional<KotlinClass> of(Class<?> type) {
        return KNOWN.get(type);
    }

    /** Returns the instance of an {@code object}. That of a companion stands in the class around it. */
    public Object onlyInstance() {
        boolean isOwn = Stream.of(type.getDeclaredFields())
                .anyMatch(field -> field.getName().equals("INSTANCE"));
        Class<?> outer = type.getDeclaringClass();
        try {
            Field holder = isOwn || outer == null
                    ? type.getDeclaredField("INSTANCE")
                    : outer.getDeclaredField(type.getSimpleName());
            holder.setAccessible(true);
            return holder.get(null);
        } catch (ReflectiveOperationException renamed) {
            throw new IllegalStateException("The instance of " + type.getName() + " cannot be found", renamed);
        }
    }

    private static Optional<KotlinClass> read(Class<?> type, Annotation metadata) {
        String data = String.join("", strings(metadata, "d1"));
        if (!data.startsWith("\0")) {
            return Optional.empty(); // A shrinker has emptied it.
        }
        List<String> names = strings(metadata, "d2");
        CharBuffer bytes = CharBuffer.wrap(data.substring(1));
        Message.delimited(bytes); // How the names of classes are shortened.
        Message whole = new Message(bytes);
        int kind = (whole.number(FLAGS, 0) >> 6) & 7;
        return Optional.of(new KotlinClass(
                type,
                kind == OBJECT || kind == COMPANION,
                whole.messages(CONSTRUCTORS).stream()
                        .filter(constructor -> (constructor.number(FLAGS, 0) & IS_SECONDARY) == 0)
                        .flatMap(primary -> primary.messages(PARAMETERS).stream())
                        .map(one -> new Parameter(
                                names.get(one.number(NAME, 0)), (one.number(FLAGS, 0) & HAS_DEFAULT) != 0))
                        .toList(),
                whole.messages(PROPERTIES).stream()
                        .filter(property -> property.messages(TYPE).stream().anyMatch(KotlinClass::refusesNull))
                        .map(property -> names.get(property.number(NAME, 0)))
                        .collect(Collectors.toSet())));
    }

    /** A type variable, which has no class, may stand for a nullable type. */
    private static boolean refusesNull(Message type) {
        return type.number(NULLABLE, 0) == 0 && type.number(CLASS_NAME, -1) >= 0;
    }

    private static List<String> strings(Annotation metadata, String name) {
        try {
            return List.of((String[]) metadata.annotationType().getMethod(name).invoke(metadata));
        } catch (ReflectiveOperationException absent) {
            return List.of();
        }
    }
}
