package sluice.form;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import sluice.async.internal.ids.IdTable;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;

/**
 * Moves a draft to the temporary id of its record, if it was begun under the real one: on a copy that came before the
 * reply to the create, or from a link. Store's thread only.
 */
final class KeyChanges<K, R> {
    private final Editor<K, R> editor;
    private final Store store;
    private final IdTable ids;

    KeyChanges(Editor<K, R> editor) {
        this.editor = editor;
        this.store = editor.store;
        this.ids = IdTable.of(store);
        ids.onAssigned(sweep -> Lifecycle.of(store)
                .whenSettled(() -> editor.sheetsWith(this::mayHaveMoved).forEach(this::follow)));
    }

    private boolean mayHaveMoved(Entry entry) {
        return entry.movedTo == null
                && editor.form
                        .keyOf(entry)
                        .filter(key -> !ids.temporariesOf(key).isEmpty())
                        .isPresent();
    }

    /** Returns the sheet that has the draft. */
    Sheet<K, R> follow(Sheet<K, R> sheet) {
        Entry entry = editor.entry(sheet);
        if (entry.movedTo != null) {
            return follow(sheet.under(entry.movedTo));
        }
        for (Object temporary : entry.sending().isPresent() ? List.of() : ids.temporariesOf(sheet.key)) {
            Sheet<K, R> home = sheet.under(temporary);
            if (isOfOneRecord(sheet, home)) {
                move(sheet, temporary);
                return home;
            }
        }
        return sheet;
    }

    void move(Sheet<K, R> sheet, Object key) {
        Entry entry = editor.entry(sheet);
        editor.change(sheet.under(key), own -> joined(entry, own));
        editor.put(sheet, new Entry(sheet.slot).with(it -> it.movedTo = key));
        editor.tidy(sheet.under(key));
    }

    /** Another kind of record may have got the same number. */
    private boolean isOfOneRecord(Sheet<K, R> early, Sheet<K, R> home) {
        Optional<Object> there = store.get(home.source).beneath();
        Optional<Object> here = store.get(early.source).beneath();
        return editor.form.isNew
                ? !here.equals(there) && here.map(ids::withKnownIds).equals(there)
                : there.isPresent()
                        && (here.isEmpty() || here.map(ids::withKnownIds).equals(there));
    }

    private static Entry joined(Entry early, Entry own) {
        return own.with(it -> {
            it.edits = own.edits.putAll(early.edits);
            it.submissions = Stream.concat(early.submissions.stream(), own.submissions.stream())
                    .toList();
            it.messages = own.messages.isEmpty() ? early.messages : own.messages;
            it.left = own.left.putAll(early.left);
            it.tried |= early.tried;
            it.spent &= early.edits.isEmpty();
            it.isIdle &= early.edits.isEmpty();
        });
    }
}
