package sluice.records.internal.table;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.records.internal.model.Ids;
import sluice.records.internal.model.Model;
import sluice.records.internal.table.Word.Source;

/**
 * The rows of one reply, on their way into a table. Many are worked in beforehand, in the background, so that the
 * store's thread has only to make up for what has changed since. Immutable.
 */
public final class Landing<K, V> {
    private static final int FEW = 128;

    private final Model<K, V> model;
    private final Word word;
    private final Entities<K, V> rows;
    private final Set<K> deleted;
    private final Table<K, V> before;
    private final Ids<K, V> idsBefore;
    private final @Nullable Table<K, V> after;

    /** Takes its time, on any thread. */
    public Landing(
            Model<K, V> model, Word word, Entities<K, V> rows, Set<K> deleted, Table<K, V> table, Ids<K, V> ids) {
        this.model = model;
        this.word = word;
        this.rows = rows;
        this.deleted = deleted;
        this.before = table;
        this.idsBefore = ids;
        int work = rows.size() + deleted.size() + (isWhole() ? table.confirmed.size() + table.overlays.size() : 0);
        this.after = work <= FEW ? null : wholly(table, ids).done();
    }

    private boolean isWhole() {
        return word.source() == Source.LIST || word.source() == Source.DISK;
    }

    private Revision<K, V> wholly(Table<K, V> table, Ids<K, V> ids) {
        Revision<K, V> revision = new Revision<>(table, model, ids);
        Hearing<K, V> hearing = revision.hearing(word);
        if (isWhole()) {
            hearing.hearAll(rows);
        } else {
            deleted.stream().filter(key -> !rows.containsKey(key)).forEach(key -> hearing.hear(key, null));
            rows.forEach(row -> hearing.hear(model.keyOf(row), row));
        }
        return revision;
    }

    /** Returns the present table with the rows in it. */
    public Revision<K, V> onto(Table<K, V> now, Ids<K, V> ids) {
        if (after == null || now.listedAt != before.listedAt) {
            return wholly(now, ids);
        }
        Revision<K, V> revision = new Revision<>(after, model, ids);
        Table<K, V> table = revision.table;
        table.complete = now.complete;
        table.cursor = now.cursor;
        table.settledCursor = now.settledCursor;
        table.overlays = now.overlays;
        table.unsaved = now.unsaved;
        Set<K> touched = new LinkedHashSet<>();
        now.confirmed.changesFrom(before.confirmed).forEach(change -> touched.add(change.key()));
        now.marks.changesFrom(before.marks).stream()
                .filter(change -> change.after() != null)
                .forEach(change -> touched.add(change.key()));
        now.doubts.changesFrom(before.doubts).forEach(change -> touched.add(change.key()));

        Hearing<K, V> hearing = revision.hearing(word);
        carryCreation(revision, hearing, now, touched);
        for (K key : touched) {
            table.confirmed = copied(key, now.confirmed, table.confirmed);
            table.marks = copied(key, now.marks, table.marks);
            table.doubts = copied(key, now.doubts, table.doubts);
            if (isWhole() || rows.containsKey(key) || deleted.contains(key)) {
                hearing.hear(key, rows.get(key).orElse(null));
            }
            revision.show(key); // It may have got another key.
            revision.showConfirmed(key);
        }
        now.overlays.changesFrom(before.overlays).forEach(change -> revision.show(change.key()));
        after.unsaved.changesFrom(before.unsaved).forEach(change -> revision.show(change.key()));
        if (!ids.areSameAs(idsBefore)) {
            exchangeIds(revision, now);
        }
        return revision;
    }

    /** The create that rows were held back for may have ended, or another begun. */
    private void carryCreation(Revision<K, V> revision, Hearing<K, V> hearing, Table<K, V> now, Set<K> touched) {
        List<K> hidden = revision.table.creation().map(one -> one.hidden(model)).orElse(List.of());
        revision.setCreation(now.creation);
        for (K key : hidden) {
            if (!now.confirmed.containsKey(key) && !touched.contains(key)) {
                rows.get(key).ifPresent(hearing::meet);
                revision.showConfirmed(key);
            }
        }
    }

    private void exchangeIds(Revision<K, V> revision, Table<K, V> now) {
        revision.showNow();
        for (Entities.Change<K, V> change : revision.table.shown.changesFrom(now.shown)) {
            V row = change.after();
            if (row != null && revision.ids.toLocal(row) != row) {
                revision.show(change.key());
                revision.showConfirmed(change.key());
            }
        }
    }

    private static <K, T> Entities<K, T> copied(K key, Entities<K, T> from, Entities<K, T> to) {
        return from.get(key).map(to::put).orElseGet(() -> to.remove(key));
    }
}
