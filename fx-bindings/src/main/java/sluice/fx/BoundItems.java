package sluice.fx;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import javafx.application.Platform;
import javafx.beans.InvalidationListener;
import javafx.beans.Observable;
import javafx.beans.binding.BooleanExpression;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.fx.internal.rows.KeyedList;
import sluice.fx.internal.rows.RowControl;
import sluice.fx.internal.rows.RowSource;
import sluice.fx.internal.rows.RunningEdit;
import sluice.fx.internal.rows.Update;
import sluice.fx.internal.rows.Viewport;
import sluice.fx.internal.scope.Follower;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.store.Subscription;

/**
 * The rows of a control, as bound by {@link ViewScope}. Selection, focus, scroll position and a running edit stay with
 * their keys. Use it on the FX thread.
 *
 * @param <K> the key of a row
 * @param <V> a row
 */
public final class BoundItems<K, V> {
    private final Ties ties;
    private final RowControl rows;
    private final Viewport<K, V> viewport;
    final KeyedList<K, V> list;
    final RowSource<K, V> source;
    private @Nullable Supplier<Set<K>> keysInState;
    private boolean updating;
    /** The user has changed the selection, and the state has not been told yet. */
    private boolean userSelecting;

    BoundItems(Ties ties, RowControl rows, Function<? super V, ? extends K> key) {
        ties.requireOpen();
        ties.requireThread();
        this.ties = ties;
        this.rows = rows;
        this.list = new KeyedList<>(ties.store, key, this::update);
        this.viewport = new Viewport<>(rows.control(), list::rows);
        this.source = new RowSource<>(ties, list);
    }

    /**
     * Returns whether the rows are out of date, because a search, a sort by a header or other work on them is under way
     * {@linkplain EntitySelector#inBackground in the background}.
     */
    public BooleanExpression isCatchingUp() {
        ties.requireOpen();
        return source.isCatchingUp();
    }

    /**
     * Binds the selected key to state, both ways. A key whose row is absent, as when it is filtered out, stays in the
     * state, and is selected again when the row returns.
     *
     * @throws IllegalStateException if the selection is already bound
     */
    public void bindSelection(Selector<Optional<K>> selected, Function<Optional<K>, ? extends Action> toAction) {
        requireNonNull(toAction, "toAction");
        bindMultipleSelection(
                selected.map(key -> key.map(Set::of).orElse(Set.of())),
                keys -> toAction.apply(keys.stream().reduce((earlier, leading) -> leading)));
    }

    /**
     * Like {@link #bindSelection}, for a control in which several rows can be selected. When the user changes the
     * selection, it replaces the set, absent keys included.
     */
    public void bindMultipleSelection(Selector<Set<K>> selected, Function<Set<K>, ? extends Action> toAction) {
        requireNonNull(toAction, "toAction");
        if (keysInState != null) {
            throw new IllegalStateException("The selection is already bound");
        }
        keysInState = () -> ties.store.shown().get(selected);
        SelectionChanges changes = new SelectionChanges(toAction);
        ties.add(Follower.of(ties, selected, keys -> {
            userSelecting = false; // The state has spoken since, and wins.
            showSelection();
        }));
        ties.add(Tie.of(() -> {
            Observable selection = rows.selection();
            selection.addListener(changes);
            return () -> selection.removeListener(changes);
        }));
        showSelection();
    }

    /** A selection model passes through other states on its way, and breaks if its list changes meanwhile. */
    private final class SelectionChanges implements InvalidationListener {
        private final Function<Set<K>, ? extends Action> toAction;

        SelectionChanges(Function<Set<K>, ? extends Action> toAction) {
            this.toAction = toAction;
        }

        @Override
        public void invalidated(Observable selection) {
            if (!updating && !userSelecting) {
                userSelecting = true;
                Platform.runLater(this::commit);
            }
        }

        private void commit() {
            if (!userSelecting) {
                return;
            }
            userSelecting = false;
            Set<K> keys = new LinkedHashSet<>();
            rows.selected().forEach(row -> keys.add(list.rows().keyAt(row)));
            if (!ties.isClosed() && !keys.equals(requireNonNull(keysInState).get())) {
                ties.dispatchQuietly(toAction.apply(Collections.unmodifiableSet(keys)));
                ties.store.execute(BoundItems.this::showSelection);
            }
        }
    }

    private void showSelection() {
        if (keysInState != null && !userSelecting) {
            List<Integer> wanted = keysInState.get().stream()
                    .map(list.rows()::indexOf)
                    .filter(row -> row >= 0)
                    .toList();
            if (!new HashSet<>(wanted).equals(new HashSet<>(rows.selected()))) {
                quietly(() -> rows.select(wanted));
            }
        }
    }

    boolean isUpdating() {
        return updating;
    }

    private void quietly(Runnable change) {
        boolean before = updating;
        updating = true;
        Subscription muted = rows.mute();
        try {
            change.run();
        } finally {
            muted.close();
            updating = before;
        }
    }

    private void update(Update<K, V> update, Runnable apply) {
        Entities<K, V> before = update.before;
        Entities<K, V> after = update.after;
        int editing = rows.editingRow();
        boolean oneInPlace = update.soleReplaced() >= 0;
        if (oneInPlace && editing < 0 && after.size() > 1 && !rows.isDisturbedBy(update.soleReplaced())) {
            apply.run();
            return;
        }
        IntUnaryOperator newRow = row -> row < before.size() ? after.indexOf(before.keyAt(row)) : -1;
        RunningEdit edit = editing < 0 || RunningEdit.isBeingCommitted(rows) ? null : new RunningEdit(rows);
        int editRow = editing < 0 ? -1 : newRow.applyAsInt(editing);
        if (edit != null && editRow < 0) {
            edit.cancel();
        }
        if (!oneInPlace) {
            viewport.beforeChange(update, edit != null && editRow >= 0 ? editing : -1);
        }
        quietly(() -> {
            Runnable restoreSelection = rows.rememberSelection(newRow, update);
            if (edit != null) {
                edit.cancel();
            }
            apply.run();
            restoreSelection.run();
            showSelection();
            if (edit != null && editRow >= 0) {
                viewport.restore();
                edit.resumeAt(editRow);
            }
        });
    }
}
