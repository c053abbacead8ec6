package sluice.fx.internal.rows;

import static java.util.Objects.requireNonNullElse;

import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import javafx.beans.InvalidationListener;
import javafx.beans.Observable;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Control;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.fx.internal.input.Editors;
import sluice.fx.internal.scope.HeldInput;
import sluice.fx.internal.scope.Ties;
import sluice.store.Subscription;

/**
 * The rows of one control. Selection, focus, scroll position and a running edit stay with their keys. FX thread only.
 */
public final class Items<K, V> implements SelectionBinding.Keys<K> {
    public final Ties ties;
    public final RowSource<K, V> source;
    public final SelectionBinding<K> selection;
    private final RowControl<V> rows;
    private final KeyedList<K, V> list;
    private final Viewport viewport;
    private final Interaction interaction;
    private final Bookmark<K, V> bookmark;
    private final FocusInRow<K> focusInRow;
    private final Function<? super V, ? extends K> key;

    private @Nullable WrappedRows<K, V> wrapped;
    private boolean isLetGo;
    private @Nullable Entities<K, V> heldBack;
    private boolean installed;

    public Items(Ties ties, RowControl<V> rows, Function<? super V, ? extends K> key) {
        ties.requireOpen();
        ties.requireThread();
        this.ties = ties;
        this.rows = rows;
        this.key = key;
        this.list = new KeyedList<>(ties.store, key, this::update);
        this.viewport = new Viewport(rows.control());
        this.selection = new SelectionBinding<>(ties, this);
        this.bookmark = ties.add(new Bookmark<>(this));
        this.focusInRow = new FocusInRow<>(
                rows.control(),
                this::keyAt,
                at -> wrapped != null ? wrapped.rowOf(at) : list.rows().indexOf(at));
        this.source = new RowSource<>(ties, list, this::show);
        this.interaction = new Interaction(ties, rows.control(), this::showWhatWasHeldBack);
        if (rows.control() instanceof ComboBox<?> box) {
            ties.add(new HeldInput(
                    ties,
                    () -> Editors.commitTextFor(box.valueProperty()),
                    () -> Editors.discardTextFor(box.valueProperty())));
        }
    }

    /** Hands the list to the control, once it has its first rows. */
    public Items<K, V> install() {
        installed = true;
        rows.setItems(list);
        rows.refreshAfterEdits(selection::isQuiet);
        // A change listener would take a wrapper that filters nothing out yet for the same list.
        rows.items().addListener((InvalidationListener)
                items -> replaced(rows.items().getValue()));
        return this;
    }

    private void replaced(@Nullable ObservableList<V> items) {
        if (wrapped != null) {
            wrapped.release();
        }
        wrapped = items == list
                ? null
                : new WrappedRows<>(
                        requireNonNullElse(items, FXCollections.emptyObservableList()), key, selection::rowsChanged);
        // A later binding of the control has taken over.
        isLetGo = items != list && items instanceof KeyedList;
        if (wrapped != null && isLetGo) {
            wrapped.release();
        } else if (items != null) {
            selection.rowsChanged();
        }
    }

    private @Nullable K keyAt(int row) {
        return wrapped != null
                ? wrapped.keyAt(row)
                : row < list.rows().size() ? list.rows().keyAt(row) : null;
    }

    public void show(Entities<K, V> version) {
        boolean waits = !list.rows().isEmpty()
                && interaction.holdsBack(row -> row < 0
                        ? !version.isEmpty()
                        : Optional.ofNullable(keyAt(row))
                                .filter(version::containsKey)
                                .isPresent());
        heldBack = waits ? version : null;
        if (!waits) {
            list.show(version);
        }
    }

    int size() {
        return wrapped != null ? wrapped.size() : list.size();
    }

    public Control control() {
        return rows.control();
    }

    public void showChecks(Checks<K> checks, Function<? super V, String> text) {
        if (!(rows instanceof ListRows<V> view)) {
            throw new IllegalStateException("Only a ListView has check boxes, and this is a "
                    + control().getClass().getSimpleName());
        }
        new CheckedList<K, V>(checks, key, text).showIn(view.control);
    }

    private void showWhatWasHeldBack() {
        if (heldBack != null) {
            show(heldBack);
        }
    }

    @Override
    public Observable changes() {
        return rows.selection();
    }

    @Override
    public Set<K> selected() {
        Set<K> keys = new LinkedHashSet<>();
        rows.selected().stream().mapToObj(this::keyAt).filter(Objects::nonNull).forEach(keys::add);
        return keys;
    }

    @Override
    public boolean canShow(K key) {
        return wrapped != null ? wrapped.rowOf(key) >= 0 : list.rows().containsKey(key);
    }

    @Override
    public boolean allowSeveral() {
        return rows.allowSeveral();
    }

    @Override
    public void select(Set<K> keys) {
        Selected now = rows.selected();
        Selected wanted = wrapped != null ? Selected.ofKeys(keys, wrapped::rowOf) : Carry.rowsOf(keys, list.rows());
        if (!wanted.rows().equals(now.rows())) {
            rows.select(wanted);
        }
    }

    private void update(Update<K, V> update, Runnable apply) {
        if (!installed || isLetGo) {
            apply.run();
            return;
        }
        focusInRow.beforeChange();
        if (wrapped != null) {
            updateWrapped(wrapped, update, apply);
        } else {
            bookmark.around(update.before, update.after, () -> updateOwn(update, apply));
        }
    }

    @SuppressWarnings("unchecked") // The viewport's anchors are keys of these rows.
    private void updateWrapped(WrappedRows<K, V> shown, Update<K, V> update, Runnable apply) {
        viewport.beforeChange(shown::keyAt, shown::rowOf, keys -> update.retainStaying((Set<K>) keys), -1);
        Set<K> keys = selection.carried();
        // The application must hear that its edit has ended, but not that a picker's value went and came.
        Subscription muted = rows.editingRow() < 0 ? rows.mute() : () -> {};
        try {
            selection.quietly(() -> {
                Consumer<Selected> restore = rows.rememberWrapped(row -> {
                    K there = shown.keyAt(row);
                    return () -> shown.rowOf(there);
                });
                apply.run();
                restore.accept(Selected.ofKeys(keys, shown::rowOf));
            });
        } finally {
            muted.close();
        }
        if (!list.isFollowed() || !shown.areAllIn(update.after)) {
            isLetGo = true;
            ties.store.report(new IllegalStateException("The items of a bound "
                    + control().getClass().getSimpleName()
                    + " were replaced by a list that does not follow them, so it no longer shows the state"));
        }
    }

    private void updateOwn(Update<K, V> update, Runnable apply) {
        int editing = rows.editingRow();
        RunningEdit edit = editing < 0 || RunningEdit.isBeingCommitted(rows.control(), editing)
                ? null
                : new RunningEdit(rows.control(), editing, rows.rememberEdit());
        int editRow = update.newRow(editing);
        if (edit != null && editRow < 0) {
            edit.cancel();
        }
        if (update.soleReplaced() < 0) {
            viewport.beforeChange(update, edit != null && editRow >= 0 ? editing : -1);
        }
        Subscription muted = rows.mute();
        try {
            selection.quietly(() -> {
                Selected carried = Carry.selection(rows.selected(), update, selection.wanted());
                Consumer<Selected> restore = rows.remember(update);
                if (edit != null) {
                    edit.cancel();
                }
                apply.run();
                restore.accept(carried);
                if (edit != null && editRow >= 0) {
                    viewport.restore();
                    edit.resumeAt(editRow);
                }
            });
        } finally {
            muted.close();
        }
    }
}
