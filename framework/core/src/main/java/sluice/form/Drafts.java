package sluice.form;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sluice.async.Session;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.form.internal.Edit;
import sluice.form.internal.SavedDrafts;
import sluice.form.internal.Submission;
import sluice.form.internal.Submission.Stage;
import sluice.store.ActionCreator;
import sluice.store.Reset;
import sluice.store.Selector;
import sluice.store.Setup;
import sluice.store.Slice;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;

/** The slice in which a form keeps its entries. */
final class Drafts<K, R> extends SavedDrafts<K, R> {
    /** Not a record, for the reason that an entry is none. */
    private static final class Change<K, R> {
        final K key;
        final UnaryOperator<Entry<K, R>> update;

        Change(K key, UnaryOperator<Entry<K, R>> update) {
            this.key = key;
            this.update = update;
        }

        @Override
        public String toString() {
            return String.valueOf(key);
        }
    }

    final EntitySelector<K, Entry<K, R>> entries;
    final Selector<List<K>> keys;
    private final Form<K, R> form;
    private final Slice<Entities<K, Entry<K, R>>> slice;
    private final ActionCreator<Change<K, R>> change;
    private final ActionCreator<K> drop;
    private final Selector<Entities<K, Saved<K, R>>> saved;

    Drafts(Form<K, R> form) {
        this.form = form;
        Entities<K, Entry<K, R>> none = Entities.keyedBy(entry -> entry.key);
        slice = Slice.of("form/" + form.name(), none)
                .on(Session.Ended.class, (all, ended) -> none)
                .on(
                        Reset.class,
                        (all, reset) -> none.putAll(
                                all.stream().flatMap(Drafts::whatIsQueued).toList()))
                .automatic();
        change = slice.action(
                "change",
                (all, one) -> all.put(one.update.apply(all.get(one.key).orElseGet(() -> new Entry<>(one.key)))));
        drop = slice.action("drop", Entities::remove);
        entries = EntitySelector.of(slice);
        keys = slice.map(all -> all.stream()
                .filter(entry ->
                        entry.holdsTyping() || entry.first(Stage.REFUSED).isPresent())
                .map(entry -> entry.key)
                .toList());
        Entities<K, Saved<K, R>> nothing = Entities.keyedBy(Saved::key);
        saved = slice.mapIncrementally(all -> savedAfter(none, nothing, all), this::savedAfter);
    }

    private Entities<K, Saved<K, R>> savedAfter(
            Entities<K, Entry<K, R>> before, Entities<K, Saved<K, R>> known, Entities<K, Entry<K, R>> after) {
        Entities<K, Saved<K, R>> result = known;
        for (Entities.Change<K, Entry<K, R>> changed : after.changesFrom(before)) {
            Saved<K, R> now = changed.after() == null ? null : toSave(changed.after());
            result = now == null || (now.edits().isEmpty() && now.submissions().isEmpty())
                    ? result.remove(changed.key())
                    : result.put(now);
        }
        return result;
    }

    /** Durable writes outlast a Reset, and may yet be refused. */
    private static <K, R> Stream<Entry<K, R>> whatIsQueued(Entry<K, R> entry) {
        List<Submission> queued = entry.submissions.stream()
                .filter(one -> one.stage() == Stage.QUEUED)
                .toList();
        return queued.isEmpty()
                ? Stream.empty()
                : Stream.of(new Entry<K, R>(entry.key).with(it -> it.submissions = queued));
    }

    Entry<K, R> entry(Store store, K key) {
        return store.get(slice).get(key).orElseGet(() -> new Entry<>(key));
    }

    List<Entry<K, R>> all(Store store) {
        return store.get(slice).asList();
    }

    void change(Store store, K key, UnaryOperator<Entry<K, R>> update) {
        store.dispatch(change.with(new Change<>(key, update)));
    }

    void drop(Store store, K key) {
        if (store.get(slice).get(key).isPresent()) {
            store.dispatch(drop.with(key));
        }
    }

    private Saved<K, R> toSave(Entry<K, R> given) {
        // After a crash nobody knows what became of a plain run, so its edits are still the user's.
        Entry<K, R> entry = given.first(Stage.SENDING)
                .map(sent -> sent.writeId().isEmpty()
                        ? given.takingBack(sent, Map.of(), Optional.empty())
                        : given.replacing(sent, new Submission(Stage.QUEUED, sent.writeId(), sent.edits(), Map.of())))
                .orElse(given);
        return new Saved<>(
                entry.key,
                entry.record.filter(unused -> !form.hasSecret() && !form.isNew),
                Entry.only(entry.edits, edit -> !edit.secret() && edit.kind() != Edit.Kind.SPELLING),
                entry.submissions,
                entry.messages,
                entry.error
                        .filter(error -> !form.hasSecret() && !(error instanceof CancellationException))
                        .map(Throwable::getMessage));
    }

    @Override
    public Selector<Entities<K, Saved<K, R>>> all() {
        return saved;
    }

    @Override
    public void restore(Setup setup, List<Saved<K, R>> found) {
        Store store = setup.store();
        Lifecycle lifecycle = Lifecycle.of(store);
        Entities<K, Entry<K, R>> restored = slice.initial()
                .putAll(found.stream()
                        .map(one -> new Entry<K, R>(one.key()).with(it -> {
                            it.record = one.record();
                            it.edits = one.edits();
                            it.submissions = one.submissions();
                            it.messages = one.messages();
                            it.error = one.reason().map(IllegalStateException::new);
                            it.tried = !one.messages().isEmpty();
                        }))
                        .map(Entry::withNextRefused)
                        .toList());
        // In a running store, what the user has entered so far is newer.
        setup.preload(
                slice,
                lifecycle.isBuilding()
                        ? restored
                        : restored.putAll(all(store).stream()
                                .filter(entry -> !entry.isEmpty())
                                .toList()));
        Editor<K, R> editor = form.in(store);
        lifecycle.atStart(Lifecycle.Phase.RESUME, () -> lifecycle.whenSettled(editor.submits::forgetVanishedWrites));
    }

    @Override
    public Map<String, Boolean> fields() {
        return form.fields.stream()
                .filter(field -> !field.isSecret)
                .collect(Collectors.toMap(Field::name, field -> field.isInOptional));
    }
}
