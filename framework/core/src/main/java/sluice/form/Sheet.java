package sluice.form;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import sluice.form.internal.FormTable;
import sluice.store.Selector;

/** The selectors of one key of a form. Each is made once, so that those who ask share its work. Any thread. */
final class Sheet<K, R> {
    private record Inputs(Entry entry, FormTable.Row row) {}

    final Form<K, R> form;
    final K key;

    /** Where its entry stands among the drafts. */
    final Object slot;

    final Selector<FormTable.Row> source;
    final Selector<Snapshot> snapshot;

    /** That of the record's present key. While it is observed, the form counts as shown. */
    final Selector<Snapshot> shown;

    private final Map<Object, Sheet<K, R>> successors = new ConcurrentHashMap<>();

    Sheet(Form<K, R> form, K key) {
        this.form = form;
        this.key = key;
        this.slot = form.slotOf(key);
        this.source = form.source.apply(key);
        Entry none = new Entry(slot);
        Selector<Entry> entry = form.drafts.entries.byKey(slot).map(found -> found.orElse(none));
        this.snapshot = Selector.combine(entry, source, Inputs::new)
                .mapIncrementally(
                        now -> new Snapshot(form, now.entry, now.row, null),
                        (earlier, before, now) -> new Snapshot(form, now.entry, now.row, before));
        Selector<Snapshot> own = snapshot.whileObserved(store -> form.in(store).open(this));
        this.shown = entry.map(now -> Optional.ofNullable(now.movedTo))
                .flatMap(moved -> moved.isEmpty() ? own : under(moved.get()).shown);
    }

    @SuppressWarnings("unchecked") // A record's keys are of one type.
    Sheet<K, R> under(Object otherKey) {
        return successors.computeIfAbsent(otherKey, unused -> new Sheet<>(form, (K) otherKey));
    }

    Selector<Look> look(Field<R, ?> field) {
        form.group.requireOwn(field);
        return shown.part(Look.BY_PATH, field.path);
    }
}
