package sluice.fx.internal.view;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Parameter;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

/** Knows the annotations of Spring, Guice and Jakarta by their names. Any thread. */
final class Injections {
    private static final Set<String> INJECTING = Set.of("Inject", "Autowired", "Resource", "Value");
    private static final Set<String> QUALIFYING = Set.of("Qualifier", "BindingAnnotation", "Value");

    private static final ClassValue<AtomicBoolean> SEEN = new ClassValue<>() {
        @Override
        protected AtomicBoolean computeValue(Class<?> type) {
            return new AtomicBoolean();
        }
    };

    private Injections() {}

    static boolean isInjected(AnnotatedElement member) {
        return has(member, INJECTING);
    }

    static boolean isQualified(Parameter parameter) {
        return has(parameter, QUALIFYING)
                || Stream.of(parameter.getAnnotations()).anyMatch(mark -> has(mark.annotationType(), QUALIFYING));
    }

    /** Says once that a function from class to instance cannot serve a controller. */
    static void warnIfUnheeded(Constructor<?> constructor) {
        Class<?> type = constructor.getDeclaringClass();
        if (!SEEN.get(type).getAndSet(true)
                && (Stream.of(constructor.getParameters()).anyMatch(Injections::isQualified)
                        || Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                                .flatMap(level -> Stream.of(level.getDeclaredFields()))
                                .anyMatch(Injections::isInjected))) {
            System.getLogger("sluice.fx")
                    .log(
                            System.Logger.Level.WARNING,
                            type.getName() + " has qualifiers or injected fields, which are ignored. Add"
                                    + " SpringControllers.of(context) or GuiceControllers.of(injector) of sluice-inject"
                                    + " to the store.");
        }
    }

    private static boolean has(AnnotatedElement element, Set<String> names) {
        return Stream.of(element.getAnnotations())
                .map(Annotation::annotationType)
                .anyMatch(mark -> names.contains(mark.getSimpleName()));
    }
}
