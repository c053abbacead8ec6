package sluice.fx;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.fxml.FXMLLoader;
import javafx.fxml.LoadException;
import javafx.scene.Parent;
import javafx.util.Callback;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.scope.Showing;
import sluice.fx.internal.view.Controllers;
import sluice.fx.internal.view.Roots;
import sluice.store.Store;

/**
 * A tree of nodes with its {@link ViewScope}. The scope is active from the start, suspends when the root leaves a
 * showing window and is not put back within that turn, and resumes before it is shown again; so a view that has been
 * shown needs no closing to be collected. Use it on the FX thread.
 */
public final class View implements AutoCloseable {
    private final Object root;
    private final ViewScope scope;
    private final @Nullable Object controller;

    private View(Object root, ViewScope scope, @Nullable Object controller) {
        this.root = root;
        this.scope = scope;
        this.controller = controller;
        Showing.watch(scope.ties, Roots.windowOf(root));
    }

    /**
     * Loads FXML. Each controller, also of an {@code fx:include}, gets the view's {@link ViewScope} through its
     * constructor. In a named module, open the controllers' package to {@code javafx.fxml} and {@code sluice.fx}.
     *
     * @throws IllegalStateException if loading fails; the message names the cause
     */
    public static View load(Store store, URL fxml) {
        return load(store, fxml, new Object[0]);
    }

    /**
     * Like {@link #load(Store, URL)}, with arguments for the controllers, such as the id of what they show. Each
     * constructor parameter gets the first argument of its type that no earlier one has got.
     */
    public static View load(Store store, URL fxml, Object... arguments) {
        return load(
                store,
                new FXMLLoader(requireNonNull(fxml, "The FXML was not found. Check the resource's path.")),
                type -> null,
                arguments);
    }

    /**
     * Like {@link #load(Store, URL)}, with a loader of yours, as for a resource bundle, and a container. For Spring or
     * Guice, add that of {@code sluice-inject} to the store instead. The container supplies the other constructor
     * parameters, and whole controllers that do not ask for a scope; it returns null for what it does not have. For
     * such controllers the loader's own factory, if it has one, is asked next.
     */
    public static View load(Store store, FXMLLoader loader, Function<Class<?>, ? extends @Nullable Object> container) {
        return load(store, loader, container, new Object[0]);
    }

    /** Like {@link #load(Store, FXMLLoader, Function)}, with arguments as in {@link #load(Store, URL, Object...)}. */
    public static View load(
            Store store,
            FXMLLoader loader,
            Function<Class<?>, ? extends @Nullable Object> container,
            Object... arguments) {
        requireNonNull(container, "container");
        List<Object> given = Stream.of(arguments)
                .map(one -> requireNonNull(one, "An argument is null. Use Optional for absence."))
                .toList();
        ViewScope scope = ViewScope.of(store);
        scope.ties.requireThread();
        Callback<Class<?>, Object> own = loader.getControllerFactory() instanceof Controllers earlier
                ? earlier.ownFactory()
                : loader.getControllerFactory();
        loader.setControllerFactory(new Controllers(scope, scope.ties::onClose, given, container, own));
        try {
            Object root = scope.asCurrent(() -> loadFrom(loader));
            return new View(root, scope, loader.getController());
        } catch (RuntimeException failure) {
            scope.close();
            Throwable cause = failure;
            while ((cause instanceof UncheckedIOException
                            || cause instanceof LoadException
                            || cause instanceof InvocationTargetException)
                    && cause.getCause() != null) {
                cause = cause.getCause();
            }
            throw new IllegalStateException(
                    "Cannot load " + loader.getLocation() + ": " + cause,
                    failure instanceof UncheckedIOException ? failure.getCause() : failure);
        }
    }

    private static Object loadFrom(FXMLLoader loader) {
        try {
            return loader.load();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Returns a view that is built in code. */
    public static View of(Store store, Function<ViewScope, ? extends Parent> build) {
        ViewScope scope = ViewScope.of(store);
        scope.ties.requireThread();
        try {
            return new View(requireNonNull(scope.asCurrent(() -> build.apply(scope)), "The root is null"), scope, null);
        } catch (RuntimeException failure) {
            scope.close();
            throw failure;
        }
    }

    /**
     * Returns the root node: of a stage, that of its scene, and of a tab, its content.
     *
     * @throws IllegalStateException if that is no parent node
     */
    public Parent root() {
        return Roots.parentIn(root);
    }

    /**
     * Returns the root of the FXML, which may also be a {@code Stage} or a {@code Tab}.
     *
     * @throws IllegalStateException if it is not of that class
     */
    public <R> R root(Class<R> type) {
        if (!type.isInstance(root)) {
            throw new IllegalStateException("The root is a " + root.getClass().getName() + ", not a " + type.getName());
        }
        return type.cast(root);
    }

    /** Returns the scope. */
    public ViewScope scope() {
        return scope;
    }

    /**
     * Returns the controller of the outermost FXML.
     *
     * @throws IllegalStateException if it is not of that class
     */
    public <C> C controller(Class<C> type) {
        if (!type.isInstance(controller)) {
            throw new IllegalStateException("The controller is " + controller + ", not a " + type.getName());
        }
        return type.cast(controller);
    }

    /** Closes the scope. */
    @Override
    public void close() {
        scope.close();
    }
}
