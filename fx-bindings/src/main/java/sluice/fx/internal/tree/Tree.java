package sluice.fx.internal.tree;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import javafx.scene.control.TreeItem;
import javafx.scene.control.TreeTableView;
import javafx.scene.control.TreeView;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.collection.Entities.Change;
import sluice.fx.internal.rows.AfterEdits;
import sluice.fx.internal.rows.Checks;
import sluice.fx.internal.rows.FocusInRow;
import sluice.fx.internal.rows.Interaction;
import sluice.fx.internal.rows.RunningEdit;
import sluice.fx.internal.rows.SelectionBinding;
import sluice.fx.internal.rows.Viewport;
import sluice.fx.internal.scope.Switch;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.store.Selector;
import sluice.store.Subscription;

/** The rows of one tree control. All that the user has done in it stays with its key. FX thread only. */
public final class Tree<K, V> {
    public final Ties ties;
    public final SelectionBinding<K> selection;
    public final Expansion<K, V> expansion;
    private final TreeControl<V> tree;
    private final Forest<K, V> forest;
    private final TreeSelection<K, V> selected;
    private final Viewport viewport;
    private final Interaction interaction;
    private final FocusInRow<K> focusInRow;
    private @Nullable Entities<K, V> upcoming;
    private boolean updating;
    private @Nullable CheckedTree<K, V> checked;

    public Tree(
            Ties ties,
            TreeControl<V> tree,
            Function<? super V, ? extends K> key,
            Function<? super V, ? extends @Nullable K> parent) {
        ties.requireOpen();
        ties.requireThread();
        this.ties = ties;
        this.tree = tree;
        this.expansion =
                new Expansion<>(ties, this::branchOf, change -> restructure(change, Set.of()), this::selectWhatAppears);
        this.forest = new Forest<>(
                Entities.keyedBy(key), requireNonNull(parent, "parent"), expansion::newBranch, ties.store::report);
        this.selected = new TreeSelection<>(tree, forest);
        this.selection = new SelectionBinding<>(ties, selected);
        this.focusInRow = new FocusInRow<>(tree.control(), selected::keyAt, selected::rowOf);
        this.viewport = new Viewport(tree.control());
        this.interaction = new Interaction(ties, tree.control(), this::showUpcoming);
    }

    public Tree<K, V> follow(Selector<Entities<K, V>> rows) {
        tree.setHiddenRoot().accept(forest.root);
        new Switch<Entities<K, V>>(ties, version -> {
                    upcoming = version;
                    showUpcoming();
                })
                .to(rows);
        ties.add(Tie.listening(tree.selection().get().selectedItemProperty(), () -> {
            if (!selection.isQuiet()) {
                selected.forgetUnseen();
            }
        }));
        AfterEdits.refresh(tree.editing(), () -> tree.edited().get() != null, place -> true, tree.refresh());
        return this;
    }

    /** JavaFX's own policy would sort the items behind the back of their binding. One of the application's stays. */
    public Tree<K, V> sortByHeaders(TreeTableView<V> table) {
        if ((Object) table.getSortPolicy() == TreeTableView.DEFAULT_SORT_POLICY) {
            table.setSortPolicy(sorted -> {
                restructure(() -> forest.sortBy(table.getComparator()), null);
                return true;
            });
        }
        return this;
    }

    public void showChecks(Checks<K> checks, Function<? super V, String> text) {
        if (!(tree.control() instanceof TreeView<?>)) {
            throw new IllegalStateException("Only a TreeView has check boxes, and this is a TreeTableView");
        }
        @SuppressWarnings("unchecked") // It is the control of these rows.
        TreeView<V> view = (TreeView<V>) tree.control();
        checked = new CheckedTree<>(forest, checks, view, text);
    }

    private @Nullable Branch<K, V> branchOf(K key) {
        return forest.get(key);
    }

    private void selectWhatAppears() {
        selection.quietly(() -> selected.select(selected.withUnseen()));
    }

    private void showUpcoming() {
        if (updating) {
            return;
        }
        updating = true;
        try {
            for (Entities<K, V> next = upcoming; next != null && !isHeldBack(next); next = upcoming) {
                upcoming = null;
                update(next);
            }
        } finally {
            updating = false;
        }
    }

    private boolean isHeldBack(Entities<K, V> version) {
        return interaction.holdsBack(row -> Optional.ofNullable(selected.keyAt(row))
                .filter(version::containsKey)
                .isPresent());
    }

    private void update(Entities<K, V> after) {
        List<Change<K, V>> changes = after.changesFrom(forest.rows());
        Set<K> displaced =
                changes.stream().filter(forest::displaces).map(Change::key).collect(Collectors.toSet());
        Runnable apply = () -> forest.apply(after, changes);
        focusInRow.beforeChange();
        if (displaced.isEmpty()) {
            keepingTheEdit(apply);
        } else {
            restructure(apply, displaced);
            expansion.reload(forest.parentsLeftBy(changes));
            if (checked != null) {
                checked.rowsMoved();
            }
        }
    }

    /** @param displaced the keys that move or go, or null if any may */
    @SuppressWarnings("unchecked") // The viewport's anchors are keys of this tree.
    private void restructure(Runnable change, @Nullable Set<K> displaced) {
        TreeItem<V> edited = tree.edited().get();
        viewport.beforeChange(
                selected::keyAt,
                key -> selected.rowOf((K) key),
                keys -> keys.removeIf(key -> displaced == null || isBeneathAny((K) key, displaced)),
                edited == null ? -1 : tree.rowOf().applyAsInt(edited));
        keepingTheEdit(() -> selection.quietly(() -> selected.across(change, selection.wanted())));
    }

    private boolean isBeneathAny(K key, Set<K> keys) {
        TreeItem<V> item = forest.get(key);
        for (; item != null && item != forest.root; item = item.getParent()) {
            if (keys.contains(forest.keyOf(item))) {
                return true;
            }
        }
        return item == null;
    }

    private void keepingTheEdit(Runnable change) {
        TreeItem<V> edited = tree.edited().get();
        int row = edited == null ? -1 : tree.rowOf().applyAsInt(edited);
        if (edited == null || RunningEdit.isBeingCommitted(tree.control(), row)) {
            change.run();
            return;
        }
        RunningEdit edit =
                new RunningEdit(tree.control(), row, tree.rememberEdit().get());
        Subscription muted = tree.mute().get();
        try {
            edit.cancel();
            change.run();
            int newRow = selected.rowOf(forest.keyOf(edited));
            if (newRow >= 0) {
                viewport.restore();
                edit.resumeAt(newRow);
            }
        } finally {
            muted.close();
        }
    }
}
