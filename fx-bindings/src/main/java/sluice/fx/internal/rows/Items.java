package sluice.fx.internal.rows;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import javafx.beans.Observable;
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
    private @Nullable Entities<K, V> heldBack;
    private boolean installed;

    public Items(Ties ties, RowControl<V> rows, Function<? super V, ? extends K> key) {
        ties.requireOpen();
        ties.requireThread();
        this.ties = ties;
        this.rows = rows;
        this.list = new KeyedList<>(ties.store, key, this::update);
        this.viewport = new Viewport(rows.control());
        this.selection = new SelectionBinding<>(ties, this);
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
        return this;
    }

    public void show(Entities<K, V> version) {
        Entities<K, V> shown = list.rows();
        boolean waits = !shown.isEmpty()
                && interaction.holdsBack(row ->
                        row < 0 ? !version.isEmpty() : row < shown.size() && version.containsKey(shown.keyAt(row)));
        heldBack = waits ? version : null;
        if (!waits) {
            list.show(version);
        }
    }

    int size() {
        return list.size();
    }

    public Control control() {
        return rows.control();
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
        rows.selected().stream().forEach(row -> keys.add(list.rows().keyAt(row)));
        return keys;
    }

    @Override
    public boolean canShow(K key) {
        return list.rows().containsKey(key);
    }

    @Override
    public void select(Set<K> keys) {
        Selected now = rows.selected();
        Selected wanted = Carry.rowsOf(keys, list.rows());
        if (!wanted.rows().equals(now.rows())) {
            rows.select(wanted);
        }
    }

    private void update(Update<K, V> update, Runnable apply) {
        if (!installed) {
            apply.run();
            return;
        }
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
