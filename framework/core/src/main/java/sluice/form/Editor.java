package sluice.form;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.session.Ownership;
import sluice.async.internal.status.Audience;
import sluice.async.internal.status.Unseen;
import sluice.form.internal.ByPath;
import sluice.form.internal.Edit;
import sluice.form.internal.FormTable;
import sluice.form.internal.Submission.Stage;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.values.Same;

/**
 * One form in one store: keeps the drafts in step with their records, and knows which are shown. Store's thread only.
 */
final class Editor<K, R> {
    private static final class Showing {
        final Selector<Snapshot> draft;
        int views;
        Subscription following = () -> {};

        Showing(Selector<Snapshot> draft) {
            this.draft = draft;
        }
    }

    final Form<K, R> form;
    final Store store;
    final SlowChecks<K, R> slowChecks;
    final Outcomes<K, R> outcomes;
    final Submits<K, R> submits;
    final Target<K, R> target;
    final KeyChanges<K, R> keys;
    private final Map<K, Showing> shown = new HashMap<>();
    private final Set<K> stepping = new HashSet<>();

    /** Any thread. */
    Editor(Form<K, R> form, Store store) {
        this.form = form;
        this.store = store;
        this.slowChecks = new SlowChecks<>(this);
        this.outcomes = new Outcomes<>(this);
        this.submits = new Submits<>(this);
        this.keys = new KeyChanges<>(this);
        this.target = form.table != null ? new TableTarget<>(this, form.table) : new ActionTarget<>(this);
        form.drafts.attachTo(store);
        Unseen.of(store).addViewer(this::shows);
        Ownership.lifecycleOf(store)
                .join(
                        Lifecycle.Phase.CANCEL,
                        () -> {
                            submits.abandonChecking();
                            slowChecks.cancelAll();
                        },
                        Lifecycle.Change.RESET,
                        Lifecycle.Change.SIGN_OUT,
                        Lifecycle.Change.CLOSE);
    }

    /** Returns whether a change is the first of its draft in this dispatch or batch. */
    boolean beginsStep(K key) {
        if (stepping.isEmpty()) {
            Lifecycle.of(store).whenSettled(stepping::clear);
        }
        return stepping.add(key);
    }

    boolean isShown(K key) {
        return shown.containsKey(key);
    }

    private boolean shows(Unseen.Topic failure) {
        FormTable table = form.table;
        return table != null
                && shown.values().stream()
                        .flatMap(showing -> store.get(showing.draft).held.stream())
                        .anyMatch(held -> table.topicOf(held.key()).equals(failure));
    }

    /** Lists a refusal among the unseen failures, unless a view shows its draft. */
    void noteRefusal(Sheet<K, R> sheet, Throwable error, boolean isAllThatWasTyped) {
        Form.Submit<R, ?> submit = form.action;
        if (!isShown(sheet.key)
                && !(error instanceof CancellationException)
                && (submit == null || !Audience.of(store).attends(store, submit.action(), null))) {
            Unseen.of(store)
                    .add(
                            new Unseen.Topic(form, sheet.key),
                            error,
                            Optional.<Action>of(form.at(sheet.key).submit())
                                    .filter(again -> isAllThatWasTyped && !form.hasSecret));
        }
    }

    /** Ends the failures of a draft that is shown, submitted again or given up. */
    void attendTo(Sheet<K, R> sheet) {
        Unseen unseen = Unseen.of(store);
        unseen.withdraw(new Unseen.Topic(form, sheet.key));
        FormTable table = form.table;
        if (table != null) {
            store.get(sheet.snapshot).held.forEach(held -> unseen.withdraw(table.topicOf(held.key())));
        }
    }

    Entry entry(Sheet<K, R> sheet) {
        return form.drafts.entry(store, sheet.slot);
    }

    /** Returns a sheet for each draft that matches. */
    List<Sheet<K, R>> sheetsWith(Predicate<Entry> wanted) {
        return form.drafts.all(store).stream()
                .filter(wanted)
                .flatMap(entry -> form.keyOf(entry).stream())
                .map(key -> new Sheet<>(form, key))
                .toList();
    }

    void put(Sheet<K, R> sheet, Entry next) {
        change(sheet, unused -> next);
    }

    void change(Sheet<K, R> sheet, UnaryOperator<Entry> update) {
        form.drafts.change(store, sheet.slot, update);
    }

    Subscription open(Sheet<K, R> sheet) {
        Showing showing = shown.computeIfAbsent(sheet.key, unused -> new Showing(sheet.snapshot));
        if (showing.views++ == 0) {
            showing.following = store.subscribe(sheet.snapshot, (before, now) -> {
                if (form.hasSlowChecks || !Same.as(now.row, before.row)) {
                    store.execute(() -> changed(sheet, before));
                }
            });
            store.execute(() -> changed(sheet, null));
        }
        return () -> {
            if (--showing.views == 0) {
                shown.remove(sheet.key);
                showing.following.close();
                store.execute(() -> tidy(sheet));
            }
        };
    }

    private void changed(Sheet<K, R> sheet, @Nullable Snapshot before) {
        if (isShown(sheet.key) && keys.follow(sheet) == sheet) {
            if (before == null || !Same.as(store.get(sheet.source), before.row)) {
                settle(sheet);
                attendTo(sheet);
            }
            slowChecks.follow(sheet, before);
        }
    }

    /** Notes the record that a draft lies over. */
    static Entry remembering(Snapshot draft, Entry entry) {
        Form<?, ?> form = draft.form;
        boolean remembers =
                form.isNew ? form.keepsItsBlank : draft.row.beneath().isPresent();
        return !remembers || (entry.seen && Same.as(entry.record, draft.record))
                ? entry
                : entry.with(it -> {
                    it.record = draft.record;
                    it.seen = true;
                    it.revives = false;
                });
    }

    static boolean isIdle(Snapshot draft) {
        return draft.entry != draft.stored
                ? draft.stored.isIdle
                : draft.row.beneath().isPresent() && draft.root.tally.dirty() == 0 && !draft.stored.edits.isEmpty();
    }

    /** What the record has come to hold is no longer the user's change, nor to be shown in its place. */
    void settle(Sheet<K, R> sheet) {
        Snapshot draft = store.get(sheet.snapshot);
        Entry before = draft.stored;
        if (draft.row.beneath().isEmpty() || (form.isNew && before.edits.isEmpty())) {
            return;
        }
        ByPath<Edit> edits =
                draft.entry == before && !before.edits.isEmpty() ? draft.root.liveEdits(false) : before.edits;
        ByPath<Edit> accepted = before.accepted.only((path, edit) -> {
            Place place = draft.placeOf(path);
            return place != null && Spec.same(edit.base(), place.node().original);
        });
        Entry next = remembering(draft, before);
        if (!edits.equals(before.edits) || accepted != before.accepted || isIdle(draft) != before.isIdle) {
            next = next.with(it -> {
                it.edits = edits;
                it.accepted = accepted;
                it.isIdle = isIdle(draft);
            });
            next = before.holdsTyping() && !next.holdsTyping() && draft.held.isEmpty() ? next.withoutRefusal() : next;
        }
        if (next != before) {
            put(sheet, next);
        }
    }

    /** Of a form that nobody sees, only what the user would miss is kept. */
    void tidy(Sheet<K, R> sheet) {
        if (isShown(sheet.key) || entry(sheet).movedTo != null) {
            return;
        }
        slowChecks.cancel(sheet.key);
        if (entry(sheet).first(Stage.REFUSED).isPresent()) {
            change(sheet, Entry::withNextRefused);
        }
        if (!entry(sheet).edits.isEmpty()) {
            settle(sheet);
        }
        Entry entry = target.withoutEnded(entry(sheet));
        ByPath<Edit> kept = entry.edits.only((path, edit) -> edit.lasts());
        if (kept.isEmpty() && entry.submissions.isEmpty() && entry.accepted.isEmpty()) {
            form.drafts.drop(store, sheet.slot);
        } else {
            put(sheet, entry.with(it -> {
                it.edits = kept;
                it.steps = form.hasSecret ? DraftSteps.NONE : it.steps.ended();
                it.seen = false;
                it.answers = ByPath.empty();
                it.spent = false;
                it.defersRefused = false;
                it.left = kept.isEmpty() ? ByPath.empty() : it.left;
            }));
        }
    }
}
