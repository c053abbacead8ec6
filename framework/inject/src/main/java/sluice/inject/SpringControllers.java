package sluice.inject;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Parameter;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.MethodParameter;
import org.springframework.util.ClassUtils;
import sluice.fx.internal.view.Container;
import sluice.store.Feature;

/** Injects FXML controllers from Spring, which the application brings. Any thread. */
public final class SpringControllers {
    private SpringControllers() {}

    /**
     * Returns a feature to add to the store. A controller's constructor then gets beans, by type and qualifier, beside
     * its {@code ViewScope} and the view's arguments. Its fields and setters are injected, {@code @PostConstruct} runs
     * before FXML sets its fields, and {@code @PreDestroy} when the view is closed. It gets no proxy.
     *
     * <p>A controller that takes no scope, and is a singleton or comes from a {@code @Bean} method, is the context's to
     * make and to end. A singleton can serve only one view.
     */
    public static Feature of(ApplicationContext context) {
        return new Beans(requireNonNull(context, "context")).asFeature();
    }

    private record Beans(ApplicationContext context) implements Container {
        @Override
        public @Nullable Object declared(Class<?> controller) {
            return Stream.of(context.getBeanNamesForType(controller))
                    .filter(name -> Optional.ofNullable(context.getType(name))
                            .filter(made -> ClassUtils.getUserClass(made) == controller)
                            .isPresent())
                    .filter(name -> context.isSingleton(name) || context.findAnnotationOnBean(name, Bean.class) != null)
                    .findFirst()
                    .map(context::getBean)
                    .orElse(null);
        }

        @Override
        public @Nullable Object valueFor(Parameter parameter) {
            if (BeanUtils.isSimpleValueType(parameter.getType()) && parameter.getAnnotations().length == 0) {
                throw new IllegalStateException("Spring is asked for such a value only by a qualifier.");
            }
            DependencyDescriptor wanted = new DependencyDescriptor(MethodParameter.forParameter(parameter), true);
            wanted.initParameterNameDiscovery(new DefaultParameterNameDiscoverer());
            return context.getAutowireCapableBeanFactory().resolveDependency(wanted, null);
        }

        @Override
        public Runnable complete(Object controller) {
            AutowireCapableBeanFactory beans = context.getAutowireCapableBeanFactory();
            beans.autowireBean(controller);
            // FXML would set its fields on a proxy, where the controller never sees them.
            beans.initializeBean(
                    controller, controller.getClass().getName() + AutowireCapableBeanFactory.ORIGINAL_INSTANCE_SUFFIX);
            return () -> beans.destroyBean(controller);
        }
    }
}
