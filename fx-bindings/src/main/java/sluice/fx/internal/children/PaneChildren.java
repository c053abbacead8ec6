package sluice.fx.internal.children;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.beans.value.ObservableValue;
import javafx.scene.Group;
import javafx.scene.Node;
import sluice.fx.internal.scope.Ties;

/** The nodes of a pane, each with a scope of its own inside that of the pane. FX thread only. */
public final class PaneChildren<K, V> implements KeyedChildren.Kind<K, V, Node> {
    private record Child<V>(Ties ties, ReadOnlyObjectWrapper<V> row) {}

    private final Ties parent;
    private final BiFunction<Ties, ObservableValue<V>, ? extends Node> make;
    private final Map<Node, Child<V>> children = new HashMap<>();

    public PaneChildren(Ties parent, BiFunction<Ties, ObservableValue<V>, ? extends Node> make) {
        this.parent = parent;
        this.make = make;
    }

    @Override
    public Node make(K key, V row) {
        Child<V> child = new Child<>(parent.newChild(), new ReadOnlyObjectWrapper<>(row));
        try {
            Node node = requireNonNull(make.apply(child.ties, child.row.getReadOnlyProperty()), "The node is null");
            if (children.putIfAbsent(node, child) != null) {
                throw new IllegalArgumentException(
                        "Each key needs a node of its own, but this one has been given before");
            }
            return node;
        } catch (RuntimeException failure) {
            child.ties.close();
            throw failure;
        }
    }

    @Override
    public Node blank(K key) {
        return new Group();
    }

    @Override
    public boolean update(Node node, V row) {
        Child<V> child = children.get(node);
        if (child != null) {
            child.row.set(row);
        }
        return false;
    }

    @Override
    public void dispose(Node node) {
        Child<V> child = children.remove(node);
        if (child != null) {
            child.ties.close();
        }
    }
}
