package sluice.fx.internal.tree;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import javafx.scene.control.TreeCell;
import javafx.scene.control.TreeItem;
import javafx.scene.control.TreeView;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.rows.Checks;
import sluice.fx.internal.rows.Checks.Mark;

/** Gives each row of a tree view a check box. That of a parent sums up those beneath it. FX thread only. */
final class CheckedTree<K, V> {
    private final Forest<K, V> forest;
    private final Checks<K> checks;
    private final Function<? super V, String> text;
    private final Map<TreeItem<V>, Mark> ofParents = new HashMap<>();

    CheckedTree(Forest<K, V> forest, Checks<K> checks, TreeView<V> tree, Function<? super V, String> text) {
        this.forest = forest;
        this.checks = checks;
        this.text = text;
        checks.start(tree, ofParents::clear, () -> toggle(tree.getFocusModel().getFocusedItem()));
        tree.setCellFactory(view -> new Cell());
    }

    void rowsMoved() {
        ofParents.clear();
        checks.showSoon();
    }

    private Mark markOf(TreeItem<V> item, Set<K> keys) {
        boolean own = keys.contains(forest.keyOf(item));
        if (item.getChildren().isEmpty() || keys.isEmpty()) {
            return own ? Mark.ALL : Mark.NONE;
        }
        Mark mark = ofParents.get(item);
        if (mark == null) {
            Mark first = markOf(item.getChildren().get(0), keys);
            boolean agree = item.getChildren().stream().allMatch(child -> markOf(child, keys) == first);
            mark = agree && !(own && first == Mark.NONE) ? first : Mark.SOME;
            ofParents.put(item, mark);
        }
        return mark;
    }

    private void toggle(@Nullable TreeItem<V> item) {
        if (item == null || item == forest.root) {
            return;
        }
        checks.edit(keys -> {
            setBeneath(item, markOf(item, keys) != Mark.ALL, keys);
            ofParents.clear();
            for (TreeItem<V> above = item.getParent();
                    above != null && above != forest.root;
                    above = above.getParent()) {
                keys.remove(forest.keyOf(above));
                if (markOf(above, keys) == Mark.ALL) {
                    keys.add(forest.keyOf(above));
                }
            }
            ofParents.clear(); // The state may refuse these keys.
        });
    }

    private void setBeneath(TreeItem<V> item, boolean checked, Set<K> keys) {
        if (checked) {
            keys.add(forest.keyOf(item));
        } else {
            keys.remove(forest.keyOf(item));
        }
        item.getChildren().forEach(child -> setBeneath(child, checked, keys));
    }

    private final class Cell extends TreeCell<V> {
        private final Checks.Box box = checks.newBox(
                () -> isEmpty() || getTreeItem() == null ? Mark.NONE : markOf(getTreeItem(), checks.keys()),
                () -> toggle(getTreeItem()));

        Cell() {
            getStyleClass().add("check-box-tree-cell");
        }

        @Override
        protected void updateItem(@Nullable V row, boolean empty) {
            super.updateItem(row, empty);
            box.showIn(this, text);
        }
    }
}
