package sluice.fx;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.util.function.Function;
import javafx.fxml.FXMLLoader;
import javafx.fxml.LoadException;
import javafx.scene.Parent;
import javafx.scene.Scene;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.scope.Showing;
import sluice.store.Store;

/**
 * A tree of nodes with its {@link ViewScope}. The scope is active from the start, suspends when the root leaves a
 * showing window and is not put back within that turn, and resumes before it is shown again; so a view that has been
 * shown needs no closing to be collected. Use it on the FX thread.
 */
public final class View implements AutoCloseable {
    private final Parent root;
    private final ViewScope scope;
    private final @Nullable Object controller;

    private View(Parent root, ViewScope scope, @Nullable Object controller) {
        this.root = root;
        this.scope = scope;
        this.controller = controller;
        Showing.watch(scope.ties, root.sceneProperty().flatMap(Scene::windowProperty));
    }

    /**
     * Loads FXML. Each controller, also of an {@code fx:include}, gets the view's {@link ViewScope} through its
     * constructor. In a named module, open the controllers' package to {@code javafx.fxml} and {@code sluice.fx}.
     *
     * @throws IllegalStateException if loading fails; the message names the cause
     */
    public static View load(Store store, URL fxml) {
        return load(
                store,
                new FXMLLoader(requireNonNull(fxml, "The FXML was not found. Check the resource's path.")),
                type -> null);
    }

    /**
     * Like {@link #load(Store, URL)}, with a loader of yours, as for a resource bundle, and a container such as
     * {@code injector::getInstance}. The container supplies the other constructor parameters, and whole controllers
     * that do not ask for a scope; it returns null for what it does not have.
     */
    public static View load(Store store, FXMLLoader loader, Function<Class<?>, ? extends @Nullable Object> container) {
        requireNonNull(container, "container");
        ViewScope scope = ViewScope.of(store);
        scope.ties.requireThread();
        loader.setControllerFactory(type -> Controllers.create(type, scope, container));
        try {
            Parent root = loader.load();
            return new View(root, scope, loader.getController());
        } catch (IOException | RuntimeException failure) {
            scope.close();
            Throwable cause = failure;
            while ((cause instanceof LoadException || cause instanceof InvocationTargetException)
                    && cause.getCause() != null) {
                cause = cause.getCause();
            }
            throw new IllegalStateException("Cannot load " + loader.getLocation() + ": " + cause, failure);
        }
    }

    /** Returns a view that is built in code. */
    public static View of(Store store, Function<ViewScope, ? extends Parent> build) {
        ViewScope scope = ViewScope.of(store);
        scope.ties.requireThread();
        try {
            return new View(requireNonNull(build.apply(scope), "The root is null"), scope, null);
        } catch (RuntimeException failure) {
            scope.close();
            throw failure;
        }
    }

    /** Returns the root node. */
    public Parent root() {
        return root;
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
