package sluice.fx.internal.tree;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import javafx.beans.Observable;
import javafx.scene.control.MultipleSelectionModel;
import javafx.scene.control.TreeItem;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.insides.Anchor;
import sluice.fx.internal.rows.ModelSelection;
import sluice.fx.internal.rows.SelectionBinding;

/** The selection of a tree by key. Keys under a collapsed parent stay selected, unseen. FX thread only. */
final class TreeSelection<K, V> implements SelectionBinding.Keys<K> {
    private static final int FEW = 16;

    private final TreeControl<V> tree;
    private final Forest<K, V> forest;
    private Set<K> unseen = Set.of();

    TreeSelection(TreeControl<V> tree, Forest<K, V> forest) {
        this.tree = tree;
        this.forest = forest;
    }

    @Override
    public Observable changes() {
        return tree.selection().get().getSelectedIndices();
    }

    @Override
    public Set<K> selected() {
        MultipleSelectionModel<TreeItem<V>> model = tree.selection().get();
        Set<K> keys = new LinkedHashSet<>();
        model.getSelectedItems().stream()
                .filter(Objects::nonNull)
                .map(forest::keyOf)
                .forEach(keys::add);
        TreeItem<V> leading = model.getSelectedItem();
        if (leading != null && keys.remove(forest.keyOf(leading))) {
            keys.add(forest.keyOf(leading));
        }
        return keys;
    }

    Set<K> withUnseen() {
        Set<K> keys = new LinkedHashSet<>(unseen);
        keys.addAll(selected());
        return keys;
    }

    void forgetUnseen() {
        unseen = Set.of();
    }

    @Override
    public boolean canShow(K key) {
        Branch<K, V> branch = forest.get(key);
        return branch != null && branch.isVisible();
    }

    @Override
    public boolean allowSeveral() {
        return ModelSelection.allowSeveral(tree.selection().get());
    }

    int rowOf(@Nullable K key) {
        return key != null && canShow(key) ? tree.rowOf().applyAsInt(forest.get(key)) : -1;
    }

    /** The control counts from the top for each item, so for many one walk is cheaper. */
    private int[] rowsOf(List<K> keys) {
        if (keys.size() <= FEW) {
            return keys.stream().mapToInt(this::rowOf).toArray();
        }
        Map<K, Integer> rows = new HashMap<>();
        Deque<Iterator<TreeItem<V>>> path =
                new ArrayDeque<>(List.of(forest.root.getChildren().iterator()));
        while (!path.isEmpty()) {
            if (!path.element().hasNext()) {
                path.pop();
                continue;
            }
            TreeItem<V> item = path.element().next();
            rows.put(forest.keyOf(item), rows.size());
            if (item.isExpanded()) {
                path.push(item.getChildren().iterator());
            }
        }
        return keys.stream().mapToInt(key -> requireNonNull(rows.get(key))).toArray();
    }

    @Nullable
    K keyAt(int row) {
        TreeItem<V> item = tree.itemAt().apply(row);
        return item == null ? null : forest.keyOf(item);
    }

    @Override
    public void select(Set<K> keys) {
        List<K> seen = keys.stream().filter(this::canShow).toList();
        unseen = keys.stream()
                .filter(key -> forest.get(key) != null && !canShow(key))
                .collect(Collectors.toSet());
        if (!selected().equals(Set.copyOf(seen))) {
            int[] rows = rowsOf(seen);
            MultipleSelectionModel<TreeItem<V>> model = tree.selection().get();
            if (rows.length == 1) {
                model.clearAndSelect(rows[0]);
                return;
            }
            model.clearSelection();
            if (rows.length > 0) {
                model.selectIndices(rows[0], Arrays.copyOfRange(rows, 1, rows.length));
            }
        }
    }

    /**
     * Makes a change of structure with nothing selected or focused. A tree's models shift by the wrong number of rows
     * when a subtree comes or goes, and move the focus a turn later.
     *
     * @param wanted the keys that the state has selected, or null
     */
    void across(Runnable change, @Nullable Set<K> wanted) {
        Set<K> keys = SelectionBinding.carried(withUnseen(), wanted);
        int focusedRow = tree.focus().get().getFocusedIndex();
        K focused = keyAt(focusedRow);
        IntConsumer refocus = tree.rememberFocus().get();
        Anchor anchor = new Anchor(tree.control());
        K anchored = keyAt(anchor.row());
        tree.selection().get().clearSelection();
        tree.focus().get().focus(-1);
        change.run();
        select(keys);
        int row = rowOf(focused) >= 0 ? rowOf(focused) : focusedRow;
        while (row >= 0 && keyAt(row) == null) {
            row--;
        }
        refocus.accept(row);
        anchor.restoreAt(rowOf(anchored));
    }
}
