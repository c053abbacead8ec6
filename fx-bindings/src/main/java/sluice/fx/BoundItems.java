package sluice.fx;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import javafx.beans.binding.BooleanExpression;
import javafx.scene.control.TableView;
import sluice.collection.EntitySelector;
import sluice.fx.internal.rows.Checks;
import sluice.fx.internal.rows.Items;
import sluice.fx.internal.rows.StateSort;
import sluice.query.Pages;
import sluice.store.Action;
import sluice.store.Selector;

/**
 * The rows of a control, as bound by {@link ViewScope}. Selection, focus, scroll position and a running edit stay with
 * their keys. Use it on the FX thread.
 *
 * @param <K> the key of a row
 * @param <V> a row
 */
public final class BoundItems<K, V> {
    private final Items<K, V> items;

    BoundItems(Items<K, V> items) {
        this.items = items;
    }

    /**
     * Returns whether the rows are out of date, because a search, a sort by a header or other work on them is under way
     * {@linkplain EntitySelector#inBackground in the background}.
     */
    public BooleanExpression isCatchingUp() {
        items.ties.requireOpen();
        return items.source.isCatchingUp();
    }

    /**
     * Binds the selected key to state, both ways. A key whose row is absent, as when it is filtered out, stays in the
     * state, and is selected again when the row returns.
     *
     * @throws IllegalStateException if the selection is already bound
     */
    public void bindSelection(Selector<Optional<K>> selected, Function<Optional<K>, ? extends Action> toAction) {
        items.selection.bindOne(selected, toAction);
    }

    /**
     * Like {@link #bindSelection}, for a control in which several rows can be selected. When the user changes the
     * selection, it replaces the set, absent keys included. A list or table that selects single rows is switched to
     * {@code MULTIPLE} once the set has several keys. Where that cannot be, as in a combo box, the error handler hears.
     */
    public void bindMultipleSelection(Selector<Set<K>> selected, Function<Set<K>, ? extends Action> toAction) {
        items.selection.bind(selected, toAction);
    }

    /**
     * Gives a list view cells with a check box and a text, and returns this. A box is ticked while the set has its key.
     * A click, or Space, dispatches the set with or without that key; keys without a row stay in it.
     *
     * @throws IllegalStateException if the control is no list view
     */
    public BoundItems<K, V> bindChecks(
            Selector<Set<K>> checked, Function<Set<K>, ? extends Action> toAction, Function<? super V, String> text) {
        items.showChecks(new Checks<>(items.ties, checked, toAction), requireNonNull(text, "text"));
        return this;
    }

    /**
     * Binds a table's sort order to state, both ways, and returns this. The table then shows the rows as the state has
     * them, and sorts nothing itself. A column is named by its id; in FXML that is its {@code fx:id} unless it has one.
     *
     * @throws IllegalArgumentException if a sortable column has no id
     * @throws IllegalStateException if the control is no table
     */
    public BoundItems<K, V> bindSort(
            Selector<List<Pages.Sort>> order, Function<List<Pages.Sort>, ? extends Action> toAction) {
        items.ties.requireOpen();
        if (!(items.control() instanceof TableView<?> table)) {
            throw new IllegalStateException("Only a table has a sort order, and this is a "
                    + items.control().getClass().getSimpleName());
        }
        new StateSort<>(items.ties, table, order, toAction).start();
        return this;
    }
}
