package sluice.form;

import static java.util.stream.Collectors.toMap;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import sluice.collection.Entities;
import sluice.form.internal.FormTable.Held;
import sluice.form.internal.Submission.Stage;
import sluice.store.Selector;
import sluice.store.Store;
import sluice.store.internal.Selectors;

/** Finds the drafts of a form that its user would miss, whether or not a view shows them. Any thread. */
final class Unfinished<K, R> {
    final Selector<List<K>> keys;
    private final Form<K, R> form;

    Unfinished(Form<K, R> form) {
        this.form = form;
        Selector<Map<K, Boolean>> dirtyByKey = form.drafts
                .slice
                .map(this::editedIn)
                .mapIncrementally(
                        edited -> selectorsOf(edited, Map.of()), (before, known, edited) -> selectorsOf(edited, known))
                .flatMap(each -> Selector.all(List.copyOf(each.values())))
                .map(all ->
                        all.stream().flatMap(Optional::stream).collect(toMap(Map.Entry::getKey, Map.Entry::getValue)));
        this.keys = Selector.combine(
                        form.drafts.slice,
                        form.table == null ? Selector.constant(List.<Held>of()) : form.table.held(),
                        dirtyByKey,
                        this::keysOf)
                .whileObserved(store ->
                        store.subscribe(dirtyByKey, dirty -> store.execute(() -> settle(store, dirty))));
    }

    /** What a record has come to hold stays settled when that changes again, or leaves the cache. */
    private void settle(Store store, Map<K, Boolean> dirty) {
        dirty.forEach((key, isDirty) -> {
            if (!isDirty && !form.in(store).isShown(key)) {
                form.in(store).settle(new Sheet<>(form, key));
            }
        });
    }

    private List<K> editedIn(Entities<Object, Entry> entries) {
        return entries.stream()
                .filter(entry -> !entry.edits.isEmpty())
                .flatMap(entry -> form.keyOf(entry).stream())
                .toList();
    }

    private Map<K, Selector<Optional<Map.Entry<K, Boolean>>>> selectorsOf(
            List<K> edited, Map<K, Selector<Optional<Map.Entry<K, Boolean>>>> known) {
        Map<K, Selector<Optional<Map.Entry<K, Boolean>>>> each = new LinkedHashMap<>();
        edited.forEach(key -> each.put(key, known.containsKey(key) ? known.get(key) : isDirty(key)));
        return each;
    }

    /** Only the record tells whether an edit still changes anything, so it selects nothing without that. */
    private Selector<Optional<Map.Entry<K, Boolean>>> isDirty(K key) {
        return Selectors.atHand(new Sheet<>(form, key).snapshot)
                .map(draft -> draft.row.beneath().map(record -> Map.entry(key, draft.isDirty())));
    }

    @SuppressWarnings("unchecked") // They are its table's keys.
    private List<K> keysOf(Entities<Object, Entry> entries, List<Held> held, Map<K, Boolean> dirty) {
        return Stream.concat(
                        entries.stream()
                                .flatMap(entry -> form.keyOf(entry).stream()
                                        .filter(key -> isUnfinished(
                                                HeldEdits.withoutSettled(form, entry, held),
                                                held,
                                                Optional.ofNullable(dirty.get(key))))),
                        held.stream()
                                .filter(one -> !form.isNew && HeldEdits.concerns(form, one))
                                .map(one -> (K) one.key()))
                .distinct()
                .toList();
    }

    private static boolean isUnfinished(Entry entry, List<Held> held, Optional<Boolean> isDirty) {
        return isDirty.orElseGet(entry::holdsTyping)
                || entry.sending().isPresent()
                || entry.first(Stage.REFUSED).isPresent()
                || !HeldEdits.submittedFrom(entry, held).isEmpty();
    }
}
