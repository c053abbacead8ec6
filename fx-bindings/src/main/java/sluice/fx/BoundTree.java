package sluice.fx;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import sluice.fx.internal.rows.Checks;
import sluice.fx.internal.tree.Tree;
import sluice.store.Action;
import sluice.store.Selector;

/**
 * The rows of a tree, as bound by {@link ViewScope}. Expansion, selection, focus, scroll position and a running edit
 * stay with their keys, also when a row changes its parent. Use it on the FX thread.
 *
 * @param <K> the key of a row
 * @param <V> a row
 */
public final class BoundTree<K, V> {
    private final Tree<K, V> tree;

    BoundTree(Tree<K, V> tree) {
        this.tree = tree;
    }

    /**
     * Binds the selected key to state, both ways, and returns this. A key whose row is absent or under a collapsed
     * parent stays in the state, and is selected when the row appears.
     *
     * @throws IllegalStateException if the selection is already bound
     */
    public BoundTree<K, V> bindSelection(
            Selector<Optional<K>> selected, Function<Optional<K>, ? extends Action> toAction) {
        tree.selection.bindOne(selected, toAction);
        return this;
    }

    /** Like {@link #bindSelection}, for a tree in which several rows can be selected. */
    public BoundTree<K, V> bindMultipleSelection(
            Selector<Set<K>> selected, Function<Set<K>, ? extends Action> toAction) {
        tree.selection.bind(selected, toAction);
        return this;
    }

    /**
     * Binds the expanded keys to state, both ways, and returns this. Keys without a row stay in the set.
     *
     * @throws IllegalStateException if the expansion is already bound
     */
    public BoundTree<K, V> bindExpansion(Selector<Set<K>> expanded, Function<Set<K>, ? extends Action> toAction) {
        tree.expansion.bind(expanded, toAction);
        return this;
    }

    /**
     * Gives a tree view cells with a check box and a text, and returns this. A row without children is ticked while the
     * set has its key. A parent is ticked if all its children are, and mixed if some are or the set has only its own
     * key. A click, or Space, dispatches the set with or without the row and all beneath it, and with those of its
     * ancestors that are then ticked.
     *
     * @throws IllegalStateException if the control is a tree table
     */
    public BoundTree<K, V> bindChecks(
            Selector<Set<K>> checked, Function<Set<K>, ? extends Action> toAction, Function<? super V, String> text) {
        tree.showChecks(new Checks<>(tree.ties, checked, toAction), requireNonNull(text, "text"));
        return this;
    }

    /**
     * Lets the rows that match be expanded although they have no children yet, and returns this. Whenever one is, or
     * loses its children while it is open, its {@code load} is dispatched, which should put its children among the
     * rows.
     */
    public BoundTree<K, V> loadOnExpanding(
            Predicate<? super V> hasChildren, Function<? super K, ? extends Action> load) {
        tree.ties.requireOpen();
        tree.expansion.loadBy(hasChildren, load);
        return this;
    }
}
