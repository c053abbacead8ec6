package sluice.inject;

import static java.util.Objects.requireNonNull;

import com.google.inject.Injector;
import com.google.inject.Key;
import java.lang.annotation.Annotation;
import java.lang.reflect.Parameter;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.view.Container;
import sluice.store.Feature;

/** Injects FXML controllers from Guice, which the application brings. Any thread. */
public final class GuiceControllers {
    private GuiceControllers() {}

    /**
     * Returns a feature to add to the store. A controller's constructor then gets instances, by type and qualifier,
     * beside its {@code ViewScope} and the view's arguments. Its fields and methods are injected before FXML sets its
     * own. A class of the JDK is given only if it is bound, where Guice would make an empty string.
     *
     * <p>A controller that is bound and takes no scope comes from the injector whole.
     */
    public static Feature of(Injector injector) {
        return new Bindings(requireNonNull(injector, "injector")).asFeature();
    }

    private record Bindings(Injector injector) implements Container {
        private static final Set<String> QUALIFYING = Set.of("Qualifier", "BindingAnnotation");

        @Override
        public @Nullable Object declared(Class<?> controller) {
            return isBound(Key.get(controller)) ? injector.getInstance(controller) : null;
        }

        @Override
        public @Nullable Object valueFor(Parameter parameter) {
            Key<?> key = Stream.of(parameter.getAnnotations())
                    .filter(Bindings::isQualifier)
                    .findFirst()
                    .<Key<?>>map(qualifier -> Key.get(parameter.getParameterizedType(), qualifier))
                    .orElseGet(() -> Key.get(parameter.getParameterizedType()));
            if (key.getAnnotationType() == null && parameter.getType().getClassLoader() == null && !isBound(key)) {
                throw new IllegalStateException("Guice has no binding for it.");
            }
            return injector.getInstance(key);
        }

        @Override
        public Runnable complete(Object controller) {
            injector.injectMembers(controller);
            return () -> {};
        }

        /** By a module: what Guice has made up for an earlier call does not count. */
        private boolean isBound(Key<?> key) {
            return Stream.iterate(injector, level -> level != null, Injector::getParent)
                    .anyMatch(level -> level.getBindings().containsKey(key));
        }

        private static boolean isQualifier(Annotation mark) {
            return Stream.of(mark.annotationType().getAnnotations())
                    .anyMatch(meta -> QUALIFYING.contains(meta.annotationType().getSimpleName()));
        }
    }
}
