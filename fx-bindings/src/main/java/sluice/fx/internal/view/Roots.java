package sluice.fx.internal.view;

import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.Scene;
import javafx.scene.control.Tab;
import javafx.stage.Window;
import org.jspecify.annotations.Nullable;

/** What the root of a view may be: a parent node, a window or a tab. FX thread only. */
public final class Roots {
    private Roots() {}

    public static ObservableValue<@Nullable Window> windowOf(Object root) {
        if (root instanceof Parent parent) {
            return parent.sceneProperty().flatMap(Scene::windowProperty);
        }
        if (root instanceof Tab tab) {
            return tab.tabPaneProperty().flatMap(Node::sceneProperty).flatMap(Scene::windowProperty);
        }
        if (root instanceof Window window) {
            return new SimpleObjectProperty<>(window);
        }
        throw new IllegalArgumentException("The root of a view must be a Parent, a Stage or a Tab, not a "
                + root.getClass().getName());
    }

    public static Parent parentIn(Object root) {
        Object content = root instanceof Tab tab
                ? tab.getContent()
                : root instanceof Window window && window.getScene() != null
                        ? window.getScene().getRoot()
                        : root;
        if (content instanceof Parent parent) {
            return parent;
        }
        throw new IllegalStateException(
                "This " + root.getClass().getSimpleName() + " holds no parent node. Use root(Class).");
    }
}
