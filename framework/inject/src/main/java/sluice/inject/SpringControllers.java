package sluice.inject;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Parameter;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.context.ApplicationContext;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.MethodParameter;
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
     * <p>A controller that is a bean and takes no scope comes from the context whole. Make that bean a prototype.
     */
    public static Feature of(ApplicationContext context) {
        return new Beans(requireNonNull(context, "context")).asFeature();
    }

    private record Beans(ApplicationContext context) implements Container {
        @Override
        public @Nullable Object declared(Class<?> controller) {
            return context.getBeanProvider(controller).getIfAvailable();
        }

        @Override
        public @Nullable Object valueFor(Parameter parameter) {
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
