package sluice.form;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.session.Ownership;
import sluice.form.internal.Edit;
import sluice.form.internal.Message;
import sluice.form.internal.Submission;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Lifecycle;

/** One form in one store: takes the user's edits, and follows the records that are shown. Store's thread only. */
final class Editor<K, R> {
    private static final class Showing {
        int views;
        Subscription following = () -> {};
    }

    final Submits<K, R> submits;
    private final Form<K, R> form;
    private final Drafts<K, R> drafts;
    private final Store store;
    private final SlowChecks<K, R> slowChecks;
    private final Map<K, Showing> shown = new HashMap<>();

    Editor(Form<K, R> form, Store store) {
        this.form = form;
        this.drafts = form.drafts;
        this.store = store;
        this.slowChecks = new SlowChecks<>(form, store);
        this.submits = new Submits<>(form, store, slowChecks, this);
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

    static <K, R> Editor<K, R>.At at(Store store, Sheet<K, R> sheet) {
        return sheet.form.in(store).new At(sheet);
    }

    boolean isShown(K key) {
        return shown.containsKey(key);
    }

    Subscription open(Sheet<K, R> sheet) {
        Showing showing = shown.computeIfAbsent(sheet.key, unused -> new Showing());
        if (showing.views++ == 0) {
            if (!form.isNew) {
                showing.following = store.subscribe(sheet.source, record -> store.execute(() -> remember(sheet)));
            }
            store.execute(() -> form.fields.forEach(field -> slowChecks.edited(sheet, field)));
        }
        return () -> {
            if (--showing.views == 0) {
                shown.remove(sheet.key);
                showing.following.close();
                store.execute(() -> tidy(sheet.key));
            }
        };
    }

    private void remember(Sheet<K, R> sheet) {
        Optional<R> now = store.get(sheet.source);
        Entry<K, R> known = drafts.entry(store, sheet.key);
        if (now.isPresent() && !form.isNew && (!known.seen || !now.equals(known.record))) {
            drafts.change(
                    store,
                    sheet.key,
                    entry -> entry.with(it -> {
                        it.record = now;
                        it.seen = true;
                        form.fields.forEach(field ->
                                catchUp(it, field.name(), now.map(field.read).orElse(null)));
                    }));
        }
    }

    /** What the record has come to hold is no longer the user's change, nor to be shown in its place. */
    private void catchUp(Entry<K, R> copy, String field, @Nullable Object value) {
        Edit accepted = copy.accepted.get(field);
        if (accepted != null && !FieldState.same(accepted.base(), value)) {
            copy.accepted = Entry.put(copy.accepted, field, null);
        }
        Edit edit = copy.edits.get(field);
        boolean isMet =
                edit != null && edit.problem() == null && edit.text() == null && FieldState.same(edit.value(), value);
        if (isMet && copy.submissions.isEmpty() && copy.messages.isEmpty() && !copy.accepted.containsKey(field)) {
            copy.edits = Entry.put(copy.edits, field, null);
        }
    }

    /** Of a form that nobody sees, only what the user would miss is kept. */
    void tidy(K key) {
        if (isShown(key)) {
            return;
        }
        if (drafts.entry(store, key).first(Submission.Stage.REFUSED).isPresent()) {
            drafts.change(store, key, Entry::withNextRefused);
        }
        Entry<K, R> entry = drafts.entry(store, key);
        Map<String, Edit> kept = Entry.only(entry.edits, edit -> !edit.secret() && edit.kind() != Edit.Kind.SPELLING);
        if (kept.isEmpty() && entry.submissions.isEmpty() && entry.accepted.isEmpty()) {
            drafts.drop(store, key);
        } else {
            drafts.change(
                    store,
                    key,
                    now -> now.with(it -> {
                        it.edits = kept;
                        it.seen = false;
                        it.answers = Map.of();
                        it.spent = false;
                        it.left = kept.isEmpty() ? Set.of() : it.left;
                    }));
        }
    }

    /** The work on one key. */
    final class At {
        private final Sheet<K, R> sheet;

        private At(Sheet<K, R> sheet) {
            this.sheet = sheet;
        }

        <V> void type(Field<R, V> field, String text, Notation<V> notation) {
            Locale locale = store.get(Language.CURRENT).locale;
            V value;
            try {
                value = text.isBlank() ? null : notation.read(text, locale);
            } catch (Unreadable noValue) {
                // Its details may be the text in other words.
                enter(field, null, text, field.isSecret ? Message.of(Language.INVALID) : noValue.reason);
                return;
            }
            // An equal number may be printed with other places.
            V shownNow = FieldState.same(value, stateOf(field).beneath()) ? beneath(field) : value;
            enter(field, value, notation.print(shownNow, locale).equals(text) ? null : text, null);
        }

        @SuppressWarnings("unchecked") // It is this field's own value.
        private <V> @Nullable V beneath(Field<R, V> field) {
            return (V) stateOf(field).beneath();
        }

        void enter(Field<R, ?> field, @Nullable Object value, @Nullable String text, @Nullable Message problem) {
            remember(sheet);
            replace(field, stateOf(field).after(field, value, text, problem));
        }

        void keepMine(Field<R, ?> field) {
            FieldState state = stateOf(field);
            if (state.edit() != null && state.hasConflict()) {
                replace(field, state.edit().over(state.beneath()));
            }
        }

        void takeTheirs(Field<R, ?> field) {
            replace(field, null);
            // With nothing left to submit, why the last submit failed is of no use.
            drafts.change(
                    store,
                    sheet.key,
                    entry -> entry.holdsTyping()
                            ? entry
                            : entry.with(it -> {
                                it.messages = Map.of();
                                it.error = Optional.empty();
                            }));
        }

        private void replace(Field<R, ?> field, @Nullable Edit edit) {
            drafts.change(store, sheet.key, entry -> entry.edited(field.name(), edit));
            slowChecks.edited(sheet, field);
            // A check across fields may have kept another's slow checks from starting.
            form.rules().stream()
                    .filter(rule -> rule.reads().contains(field) && rule.shownAt() != field)
                    .forEach(rule -> slowChecks.edited(sheet, rule.shownAt()));
        }

        void leave(Field<R, ?> field) {
            Entry<K, R> entry = drafts.entry(store, sheet.key);
            Edit edit = entry.edits.get(field.name());
            boolean respells = edit != null && edit.text() != null && edit.problem() == null;
            if (entry.spent || (entry.left.contains(field.name()) && !respells)) {
                return;
            }
            drafts.change(
                    store,
                    sheet.key,
                    now -> now.with(it -> {
                        it.left = Stream.concat(now.left.stream(), Stream.of(field.name()))
                                .collect(Collectors.toUnmodifiableSet());
                        if (edit != null && respells) {
                            it.edits = Entry.put(
                                    now.edits,
                                    field.name(),
                                    edit.kind() == Edit.Kind.SPELLING
                                            ? null
                                            : new Edit(
                                                    edit.value(), edit.base(), edit.kind(), null, null, edit.secret()));
                        }
                    }));
        }

        void discardAll() {
            drafts.change(
                    store,
                    sheet.key,
                    entry -> entry.with(it -> it.submissions = entry.submissions.stream()
                            .filter(one -> one.stage() != Submission.Stage.REFUSED)
                            .toList()));
            discard();
        }

        void discard() {
            submits.abandonChecking(sheet.key);
            drafts.change(
                    store,
                    sheet.key,
                    entry -> entry.fresh()
                            .with(it -> {
                                it.edits = Map.of();
                                it.accepted = Map.of();
                            })
                            .withNextRefused());
            form.fields.forEach(field -> slowChecks.edited(sheet, field));
            tidy(sheet.key);
        }

        void submit(Reply<Boolean> reply) {
            remember(sheet);
            submits.submit(sheet, reply);
        }

        private FieldState stateOf(Field<R, ?> field) {
            return store.get(sheet.of(field).state);
        }
    }
}
