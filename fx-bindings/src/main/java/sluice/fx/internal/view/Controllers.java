package sluice.fx.internal.view;

import static java.util.Objects.requireNonNullElse;

import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.util.Callback;
import org.jspecify.annotations.Nullable;
import sluice.fx.ViewScope;
import sluice.store.Store;

/**
 * Makes the controllers of one FXML view.
 *
 * @param onClose takes what is to run when the view is closed
 * @param ownFactory the one that the loader had, or null
 */
public record Controllers(
        ViewScope scope,
        Consumer<Runnable> onClose,
        List<Object> arguments,
        Function<Class<?>, ? extends @Nullable Object> container,
        @Nullable Callback<Class<?>, Object> ownFactory)
        implements Callback<Class<?>, Object> {

    @Override
    public Object call(Class<?> type) {
        List<Constructor<?>> all = Stream.of(type.getDeclaredConstructors())
                .filter(one -> !one.isSynthetic())
                .toList();
        List<Constructor<?>> fitting = all.stream()
                .filter(one -> List.of(one.getParameterTypes()).contains(ViewScope.class))
                .toList();
        if (fitting.isEmpty()) {
            Object supplied = container.apply(type);
            supplied = supplied != null || ownFactory == null ? supplied : ownFactory.call(type);
            supplied = supplied != null
                    ? supplied
                    : ofStore().map(beans -> beans.declared(type)).orElse(null);
            if (supplied != null) {
                return supplied;
            }
            boolean isMarked = ofStore().isPresent() && all.stream().anyMatch(Injections::isInjected);
            fitting = all.size() == 1
                    ? all
                    : all.stream()
                            .filter(one -> isMarked ? Injections.isInjected(one) : one.getParameterCount() == 0)
                            .toList();
        }
        if (fitting.size() != 1) {
            throw new IllegalStateException(type.getName() + " needs exactly one constructor that takes a ViewScope");
        }
        if (ofStore().isEmpty()) {
            Injections.warnIfUnheeded(fitting.get(0));
        }
        Object controller = construct(type, fitting.get(0));
        ofStore().ifPresent(beans -> onClose.accept(beans.complete(controller)));
        return controller;
    }

    private Optional<Container> ofStore() {
        return Container.of(scope.store());
    }

    private Object construct(Class<?> type, Constructor<?> constructor) {
        if (!constructor.trySetAccessible()) {
            throw new IllegalStateException("To make " + type.getName() + ", " + type.getModule() + " needs 'opens "
                    + type.getPackageName() + " to javafx.fxml, sluice.fx;'");
        }
        List<Object> unused = new ArrayList<>(arguments);
        Parameter[] parameters = constructor.getParameters();
        @Nullable Object[] values = new Object[parameters.length];
        Arrays.setAll(values, at -> valueFor(type, parameters[at], at, unused));
        try {
            return constructor.newInstance(values);
        } catch (ReflectiveOperationException failure) {
            Throwable cause = requireNonNullElse(failure.getCause(), failure);
            throw new IllegalStateException("The constructor of " + type.getName() + " failed: " + cause, cause);
        }
    }

    private @Nullable Object valueFor(Class<?> type, Parameter parameter, int position, List<Object> unused) {
        Class<?> wanted = MethodType.methodType(parameter.getType()).wrap().returnType();
        if (wanted == ViewScope.class || wanted == Store.class) {
            return wanted == Store.class ? scope.store() : scope;
        }
        Container beans = ofStore().orElse(null);
        if (beans != null && Injections.isQualified(parameter)) {
            return beans.valueFor(parameter);
        }
        for (int at = 0; at < unused.size(); at++) {
            if (wanted.isInstance(unused.get(at))) {
                return unused.remove(at);
            }
        }
        Object supplied = container.apply(parameter.getType());
        RuntimeException lack = null;
        if (supplied == null && beans != null) {
            try {
                return beans.valueFor(parameter);
            } catch (RuntimeException failure) {
                lack = failure;
            }
        }
        if (!wanted.isInstance(supplied)) {
            String name = parameter.isNamePresent() ? " '" + parameter.getName() + "'" : "";
            String given = Stream.concat(unused.stream(), Stream.ofNullable(supplied))
                    .map(value -> value.getClass().getName())
                    .collect(Collectors.joining(", "));
            throw new IllegalStateException(
                    type.getName() + " asks for a " + parameter.getType().getName() + " as parameter "
                            + (position + 1) + name + (given.isEmpty() ? "" : ", but was given " + given)
                            + ". Give View.load an argument of that type, or a container that supplies it."
                            + (lack == null ? "" : " " + lack.getMessage()),
                    lack);
        }
        return supplied;
    }
}
