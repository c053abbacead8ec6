package sluice.records.internal.table;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.records.Unsaved;
import sluice.records.internal.model.Edit;
import sluice.records.internal.model.Ids;
import sluice.records.internal.model.Model;
import sluice.store.internal.Settings;

/** Makes the next table, and keeps each shown row equal to its confirmed one with its overlay. One thread. */
public final class Revision<K, V> {
    /** How far a row that comes back looks for the neighbour that it had. */
    private static final int MOST_NEIGHBOURS = 64;

    public final Ids<K, V> ids;
    final Model<K, V> model;
    final Table<K, V> table;

    /** One answer touches its row several times, and each showing of it costs a way through all rows. */
    private final Set<K> toShow = new LinkedHashSet<>();

    public Revision(Table<K, V> before, Model<K, V> model, Ids<K, V> ids) {
        this.table = before.with(copy -> {});
        this.model = model;
        this.ids = ids;
    }

    public Table<K, V> done() {
        showNow();
        if (table.doubts.isEmpty() || table.cursor.isEmpty()) {
            table.settledCursor = table.cursor;
        }
        return table;
    }

    public Hearing<K, V> hearing(Word word) {
        return new Hearing<>(this, word);
    }

    public List<Overlay.Pending<V>> editsOf(K key) {
        return table.editsOf(key);
    }

    public void setEdits(K key, List<Overlay.Pending<V>> edits) {
        set(new Overlay<>(key, overlayOf(key).guesses(), List.copyOf(edits)));
    }

    public void guess(K key, Overlay.Guess<V> guess) {
        Overlay<K, V> old = overlayOf(key);
        set(new Overlay<>(key, Settings.plus(old.guesses(), guess), old.edits()));
    }

    public void withdraw(K key, long runId) {
        Overlay<K, V> old = overlayOf(key);
        set(new Overlay<>(
                key,
                old.guesses().stream().filter(guess -> guess.runId() != runId).toList(),
                old.edits()));
    }

    private Overlay<K, V> overlayOf(K key) {
        return table.overlays.get(key).orElseGet(() -> new Overlay<>(key, List.of(), List.of()));
    }

    private void set(Overlay<K, V> overlay) {
        table.overlays = overlay.edits().isEmpty() && overlay.guesses().isEmpty()
                ? table.overlays.remove(overlay.key())
                : table.overlays.put(overlay);
        show(overlay.key());
    }

    public void setCreation(@Nullable Creation<K, V> creation) {
        Creation<K, V> old = table.creation;
        table.creation = creation;
        Stream.of(old, creation)
                .filter(Objects::nonNull)
                .forEach(one -> one.hidden(model).forEach(this::showConfirmed));
    }

    public void setProgress(boolean complete, Optional<String> cursor) {
        boolean tellsOfDeletions = complete && !table.complete;
        table.complete = complete;
        table.cursor = cursor;
        if (tellsOfDeletions) {
            showNow();
            table.unsaved.stream()
                    .filter(row -> row.status() == Unsaved.Status.CONFLICT)
                    .forEach(row -> show(row.key()));
        }
    }

    /** Leaves a doubt that cannot be settled. */
    public void dropDoubt(K serverKey) {
        table.doubts = table.doubts.remove(serverKey);
    }

    /** Drops rows that nothing needs, which the server may well have. */
    public void forget(Set<K> serverKeys) {
        showNow();
        table.confirmed = table.confirmed.removeIf(row -> serverKeys.contains(model.keyOf(row)));
        table.shown = table.shown.removeIf(row -> serverKeys.contains(ids.serverKey(model.keyOf(row))));
        table.marks = table.marks.removeIf(mark -> serverKeys.contains(mark.key()));
    }

    /** Takes shown rows in which nothing but ids has been exchanged. */
    public void exchangeIds(Entities<K, V> shown) {
        table.shown = shown;
    }

    /** Returns the confirmed row under a key of the store's, with the store's ids. */
    public Optional<V> confirmed(K key) {
        K serverKey = ids.serverKey(key);
        return ids.localKey(serverKey).equals(key)
                ? table.confirmed.get(serverKey).map(ids::toLocal)
                : Optional.empty();
    }

    /** Returns the row that an edit in conflict would be laid over. */
    public Optional<V> beneath(Edit<V> edit) {
        return theirs(edit).map(row -> overlayOf(model.keyOf(edit.row())).afterThoseInLine(row, model.shape));
    }

    /** Returns the server's row as far as it is known. A conflict remembers it beyond a sign-out. */
    private Optional<V> theirs(Edit<V> edit) {
        K key = model.keyOf(edit.row());
        return confirmed(key)
                .or(() -> Optional.ofNullable(edit.hold())
                        .filter(hold -> !table.lacks(ids.serverKey(key)))
                        .map(Edit.Hold::theirs));
    }

    void showConfirmed(K serverKey) {
        show(ids.localKey(serverKey));
    }

    void show(K key) {
        toShow.add(key);
    }

    void showNow() {
        toShow.forEach(this::derive);
        toShow.clear();
    }

    private void derive(K key) {
        Overlay<K, V> overlay = table.overlays.get(key).orElse(null);
        V row = derived(key, overlay);
        int size = table.shown.size();
        table.shown = row == null ? table.shown.remove(key) : table.shown.put(row);
        if (table.shown.size() > size) {
            putInPlace(key);
        }
        describe(key, overlay, row);
    }

    private @Nullable V derived(K key, @Nullable Overlay<K, V> overlay) {
        V row = confirmed(key).orElse(null);
        if (overlay != null) {
            return overlay.applyTo(row, model.shape);
        }
        return table.creation != null && table.creation.hides(key, model) ? null : row;
    }

    private void describe(K key, @Nullable Overlay<K, V> overlay, @Nullable V row) {
        table.unsaved = overlay == null || overlay.edits().isEmpty()
                ? table.unsaved.remove(key)
                : table.unsaved.put(overlay.describe(row, this::theirs, model));
    }

    /** A row whose delete was taken back returns to where it was. */
    private void putInPlace(K key) {
        int place = table.confirmed.indexOf(ids.serverKey(key));
        if (place < 0 || place == table.confirmed.size() - 1) {
            return;
        }
        int neighbour = -1;
        for (int at = place - 1; at >= 0 && neighbour < 0; at--) {
            if (place - at > MOST_NEIGHBOURS) {
                return;
            }
            neighbour = table.shown.indexOf(ids.localKey(table.confirmed.keyAt(at)));
        }
        table.shown = table.shown.move(key, neighbour + 1);
    }

    /** Shows the rows under the ids that the store has now. */
    public void showAll() {
        if (ids.differ()) {
            confirmAll(table.confirmed);
        }
    }

    /** Takes a whole new set of confirmed rows. Shown ones that are the same keep their instances. */
    void confirmAll(Entities<K, V> rows) {
        showNow();
        boolean wasPlain = table.shown == table.confirmed || table.shown.isEmpty();
        table.confirmed = rows;
        if (wasPlain && table.overlays.isEmpty() && table.creation == null && !ids.differ()) {
            table.shown = rows;
            return;
        }
        List<V> all = new ArrayList<>(rows.size());
        Consumer<K> add = key -> {
            Overlay<K, V> overlay = table.overlays.get(key).orElse(null);
            V row = derived(key, overlay);
            Optional.ofNullable(row).ifPresent(all::add);
            describe(key, overlay, row);
        };
        rows.forEach(row -> add.accept(ids.localKey(model.keyOf(row))));
        table.overlays.stream()
                .map(Overlay::key)
                .filter(key -> confirmed(key).isEmpty())
                .forEach(add);
        table.shown = (table.shown.isEmpty() ? rows : table.shown).replaceAll(all);
    }
}
