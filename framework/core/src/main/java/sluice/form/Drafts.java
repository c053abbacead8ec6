package sluice.form;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.Session;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.form.internal.Edit;
import sluice.form.internal.SavedDrafts;
import sluice.form.internal.Submission.Stage;
import sluice.store.ActionCreator;
import sluice.store.Reset;
import sluice.store.Selector;
import sluice.store.Setup;
import sluice.store.Slice;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;

/** The slice in which a form, or all forms on a table, keep their entries. */
final class Drafts extends SavedDrafts {
    /** Not a record, for the reason that an entry is none. */
    private static final class Change {
        final Object key;
        final UnaryOperator<Entry> update;

        Change(Object key, UnaryOperator<Entry> update) {
            this.key = key;
            this.update = update;
        }

        @Override
        public String toString() {
            return String.valueOf(key);
        }
    }

    private static final Entities<Object, Entry> NO_ENTRIES = Entities.keyedBy(entry -> entry.key);

    final Slice<Entities<Object, Entry>> slice;
    final EntitySelector<Object, Entry> entries;

    /** Null for a table's. */
    private final @Nullable Form<?, ?> form;

    private final ActionCreator<Change> change;
    private final ActionCreator<Object> drop;
    final Parking parking;
    private final Selector<All> saved;

    Drafts(String name, @Nullable Form<?, ?> form) {
        this.form = form;
        slice = Slice.of("form/" + name, NO_ENTRIES)
                .on(Session.Ended.class, (all, ended) -> NO_ENTRIES)
                .on(Reset.class, (all, reset) -> withOnly(Stage.QUEUED, all))
                .automatic();
        change = slice.action(
                "change",
                (all, one) -> all.put(one.update.apply(all.get(one.key).orElseGet(() -> new Entry(one.key)))));
        drop = slice.action("drop", Entities::remove);
        entries = EntitySelector.of(slice);
        parking = new Parking(name, this);
        Entities<Object, Saved> nothing = Entities.keyedBy(Saved::key);
        saved = Selector.combine(
                slice.mapIncrementally(all -> savedAfter(NO_ENTRIES, nothing, all), this::savedAfter),
                parking.drafts,
                All::new);
    }

    private Entities<Object, Saved> savedAfter(
            Entities<Object, Entry> before, Entities<Object, Saved> known, Entities<Object, Entry> after) {
        Entities<Object, Saved> result = known;
        for (Entities.Change<Object, Entry> changed : after.changesFrom(before)) {
            Saved now = changed.after() == null ? null : toSave(changed.after());
            result = now == null
                            || (now.edits().values().noneMatch(Edit::lasts)
                                    && now.submissions().isEmpty())
                    ? result.remove(changed.key())
                    : result.put(now);
        }
        return result;
    }

    /** Returns the entries with nothing but their submissions of one stage. */
    static Entities<Object, Entry> withOnly(Stage stage, Entities<Object, Entry> all) {
        return NO_ENTRIES.putAll(all.stream()
                .filter(entry -> entry.first(stage).isPresent())
                .map(entry -> new Entry(entry.key)
                        .with(it -> it.submissions = entry.withOnly(one -> one.stage() == stage).submissions))
                .toList());
    }

    Entry entry(Store store, Object key) {
        return store.get(slice).get(key).orElseGet(() -> new Entry(key));
    }

    List<Entry> all(Store store) {
        return store.get(slice).asList();
    }

    void change(Store store, Object key, UnaryOperator<Entry> update) {
        store.dispatch(change.with(new Change(key, update)));
    }

    void drop(Store store, Object key) {
        if (store.get(slice).get(key).isPresent()) {
            store.dispatch(drop.with(key));
        }
    }

    private Saved toSave(Entry given) {
        // After a crash nobody knows what became of a plain run, so its edits are still the user's.
        Entry entry = given.sending()
                .map(sent -> sent.writeId().isEmpty()
                        ? given.takingBack(sent, Map.of(), Optional.empty())
                        : given.replacing(sent, sent.at(Stage.QUEUED, sent.writeId(), Map.of())))
                .orElse(given);
        boolean hasSecret = form != null && form.hasSecret;
        return new Saved(
                entry.key,
                Optional.empty(),
                entry.record.filter(unused -> !hasSecret),
                entry.edits,
                entry.isIdle,
                entry.submissions,
                entry.messages,
                entry.error
                        .filter(error -> !hasSecret && !(error instanceof CancellationException))
                        .map(Throwable::getMessage));
    }

    static Entities<Object, Entry> entriesOf(Stream<Saved> found) {
        return NO_ENTRIES.putAll(found.map(one -> new Entry(one.key()).with(it -> {
                    it.record = one.record();
                    it.edits = one.edits();
                    it.isIdle = one.isIdle();
                    it.submissions = one.submissions();
                    it.messages = one.messages();
                    it.error = one.reason().map(IllegalStateException::new);
                    it.tried = !one.messages().isEmpty();
                }))
                .map(Entry::withNextRefused)
                .toList());
    }

    /** Has them follow a store's sign-ins. Any thread. */
    void attachTo(Store store) {
        parking.attachTo(store);
    }

    /** Comes once the outbox has the writes of drafts that have come back. */
    void restored(Store store) {
        if (form != null) {
            Lifecycle.of(store).whenSettled(form.in(store).target::restored);
        }
    }

    @Override
    public boolean areOfATable() {
        return form == null;
    }

    @Override
    public Selector<All> all() {
        return saved;
    }

    @Override
    public void restore(Setup setup, List<Saved> found) {
        Store store = setup.store();
        Lifecycle lifecycle = Lifecycle.of(store);
        Entities<Object, Entry> restored =
                entriesOf(found.stream().filter(one -> one.user().isEmpty()));
        // In a running store, what the user has entered so far is newer.
        setup.preload(
                slice,
                lifecycle.isBuilding()
                        ? restored
                        : restored.putAll(all(store).stream()
                                .filter(entry -> !entry.isEmpty())
                                .toList()));
        parking.restore(
                setup, found.stream().filter(one -> one.user().isPresent()).toList());
        if (form != null) {
            form.in(store); // It must hear of the writes from the first.
        }
        lifecycle.atStart(Lifecycle.Phase.RESUME, () -> restored(store));
    }
}
