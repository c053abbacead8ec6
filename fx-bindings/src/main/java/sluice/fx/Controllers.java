package sluice.fx;

import static java.util.Objects.requireNonNullElse;

import java.lang.reflect.Constructor;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.store.Store;

/** Makes FXML controllers. */
final class Controllers {
    private Controllers() {}

    static Object create(Class<?> type, ViewScope scope, Function<Class<?>, ? extends @Nullable Object> container) {
        List<Constructor<?>> all = Stream.of(type.getDeclaredConstructors())
                .filter(one -> !one.isSynthetic())
                .toList();
        List<Constructor<?>> fitting = all.stream()
                .filter(one -> List.of(one.getParameterTypes()).contains(ViewScope.class))
                .toList();
        if (fitting.isEmpty()) {
            Object supplied = container.apply(type);
            if (supplied != null) {
                return supplied;
            }
            fitting = all.size() == 1
                    ? all
                    : all.stream().filter(one -> one.getParameterCount() == 0).toList();
        }
        if (fitting.size() != 1) {
            throw new IllegalStateException(type.getName() + " needs exactly one constructor that takes a ViewScope");
        }
        Constructor<?> constructor = fitting.get(0);
        if (!constructor.trySetAccessible()) {
            throw new IllegalStateException("To make " + type.getName() + ", " + type.getModule() + " needs 'opens "
                    + type.getPackageName() + " to javafx.fxml, sluice.fx;'");
        }
        Object[] arguments = Stream.of(constructor.getParameterTypes())
                .map(parameter -> argument(type, parameter, scope, container))
                .toArray();
        try {
            return constructor.newInstance(arguments);
        } catch (ReflectiveOperationException failure) {
            Throwable cause = requireNonNullElse(failure.getCause(), failure);
            throw new IllegalStateException("The constructor of " + type.getName() + " failed: " + cause, cause);
        }
    }

    private static Object argument(
            Class<?> type,
            Class<?> parameter,
            ViewScope scope,
            Function<Class<?>, ? extends @Nullable Object> container) {
        Object argument = parameter == ViewScope.class
                ? scope
                : parameter == Store.class ? scope.store() : container.apply(parameter);
        if (argument == null) {
            throw new IllegalStateException(type.getName() + " asks for a " + parameter.getName()
                    + ". Give View.load a container that supplies it.");
        }
        return argument;
    }
}
