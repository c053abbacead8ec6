package sluice.fx.internal.input;

import java.lang.reflect.Method;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import org.jspecify.annotations.Nullable;

/** Finds the public properties of a control from any library, by JavaFX's naming convention. */
final class Beans {
    private static final ClassValue<Map<String, Method>> PROPERTIES = new ClassValue<>() {
        @Override
        protected Map<String, Method> computeValue(Class<?> type) {
            return Stream.of(type.getMethods())
                    .filter(method -> method.getParameterCount() == 0
                            && ObservableValue.class.isAssignableFrom(method.getReturnType()))
                    .collect(Collectors.toMap(Method::getName, method -> method, (one, other) -> one));
        }
    };

    private Beans() {}

    static Optional<ObservableValue<?>> property(@Nullable Object bean, String name) {
        Method method = bean == null ? null : PROPERTIES.get(bean.getClass()).get(name + "Property");
        try {
            return method == null ? Optional.empty() : Optional.ofNullable((ObservableValue<?>) method.invoke(bean));
        } catch (ReflectiveOperationException notPublic) {
            return Optional.empty();
        }
    }
}
