package sluice.form;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import sluice.form.internal.ByPath;
import sluice.form.internal.FormTable;
import sluice.form.internal.FormTable.Held;
import sluice.form.internal.Submission;
import sluice.form.internal.Submission.Stage;
import sluice.store.Store;

/** Submits to a table, which keeps the edit from then on, also if it is refused. Store's thread only. */
final class TableTarget<K, R> implements Target<K, R> {
    private final Editor<K, R> editor;
    private final FormTable table;
    private final Store store;

    TableTarget(Editor<K, R> editor, FormTable table) {
        this.editor = editor;
        this.table = table;
        this.store = editor.store;
    }

    @Override
    public void send(Submits<K, R>.Attempt attempt, Snapshot submitted) {
        Sheet<K, R> sheet = attempt.sheet;
        List<Held> held = submitted.held;
        boolean isNew = editor.form.isNew;
        Optional<Object> refusedRow = held.stream()
                .filter(one -> one.before() == null)
                .map(Held::after)
                .findFirst();
        Object record = submitted.record.orElseThrow();
        Object after = submitted.root.buildOver(
                refusedRow.orElseGet(() -> isNew ? nextBlank(sheet) : table.laidOver(record, held)));
        GroupNode.of(editor.form.spec, after); // It is about to show that, so each row must have its key.
        editor.form.announce();
        boolean inserts = isNew || refusedRow.isPresent() || submitted.isGone();
        Object key = inserts
                ? table.write(store, null, after, held, null)
                : table.write(
                        store,
                        record,
                        after,
                        sharesOf(held),
                        Recheck.isNeededBy(editor.form.spec, table::hasComponent) ? editor.form.name() : null);
        attempt.end(true, () -> {
            editor.outcomes.handedOver(sheet);
            editor.change(sheet, entry -> {
                Entry next = entry.withOnly(
                        one -> one.stage() != Stage.ADOPTED && !one.writeId().equals(key.toString()));
                return isNew ? next.adding(Submission.of(Stage.QUEUED, key.toString(), ByPath.empty())) : next;
            });
            if (isNew) {
                Object blank = nextBlank(sheet);
                editor.put(sheet, withoutEnded(editor.entry(sheet)).with(it -> it.record = Optional.of(blank)));
                if (HeldEdits.submittedFrom(submitted.entry, submitted.row.held())
                                .size()
                        > held.size()) {
                    editor.outcomes.deferRefused(sheet);
                }
            } else if (!key.equals(sheet.key)) {
                editor.keys.move(sheet, key); // A row that is brought back may get another.
            }
        });
    }

    /** Returns held updates as far as this form makes them. The rest is another view's. */
    private List<Held> sharesOf(List<Held> held) {
        return held.stream()
                .map(one -> one.before() == null
                        ? one
                        : new Held(one.write(), one.key(), one.before(), shareOf(one), one.messages()))
                .toList();
    }

    private Object shareOf(Held update) {
        try {
            return GroupNode.of(editor.form.spec, update.after()).buildOver(update.before());
        } catch (RuntimeException inseparable) {
            return update.after();
        }
    }

    /** Each has a key of its own, if the client chooses those. */
    private Object nextBlank(Sheet<K, R> sheet) {
        return store.get(editor.form.source.apply(sheet.key)).beneath().orElseThrow();
    }

    @Override
    public void discard(List<Held> held) {
        table.discard(store, sharesOf(held));
    }

    @Override
    public Entry withoutEnded(Entry entry) {
        if (entry.submissions.isEmpty()) {
            return entry;
        }
        Set<String> open = table.unsavedKeys(store);
        return HeldEdits.withoutSettled(editor.form, entry, store.get(table.held()))
                .withOnly(one -> one.stage() != Stage.QUEUED || open.contains(one.writeId()));
    }
}
