package sluice.fx.internal.tree;

import java.util.function.Predicate;
import javafx.scene.control.TreeItem;

/** The tree item of one key, which lasts for as long as that has a row. FX thread only. */
final class Branch<K, V> extends TreeItem<V> {
    final K key;
    private final Predicate<V> hasUnloadedChildren;

    Branch(K key, V row, Predicate<V> hasUnloadedChildren) {
        super(row);
        this.key = key;
        this.hasUnloadedChildren = hasUnloadedChildren;
    }

    @Override
    public boolean isLeaf() {
        return super.isLeaf() && !hasUnloadedChildren.test(getValue());
    }

    boolean isVisible() {
        for (TreeItem<V> above = getParent(); above != null; above = above.getParent()) {
            if (!above.isExpanded()) {
                return false;
            }
        }
        return true;
    }
}
