package sluice.form;

import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.Edit;
import sluice.form.internal.Message;
import sluice.form.internal.Submission;
import sluice.form.internal.Submission.Stage;
import sluice.store.Store;

/** What each step of a submit does to a draft. A write's id is "" for the submit under way. Store's thread only. */
final class Outcomes<K, R> {
    /** A server may have changed a value back to the old one, which no reload would then show. */
    private static final Duration LONGEST_RELOAD = Duration.ofMinutes(1);

    /** So that the second half of a double click does not submit the record that comes back. */
    private static final Duration BEFORE_NEXT_REFUSED = Duration.ofSeconds(1);

    private final Form<K, R> form;
    private final Store store;
    private final Editor<K, R> editor;

    Outcomes(Form<K, R> form, Store store, Editor<K, R> editor) {
        this.editor = editor;
        this.form = form;
        this.store = store;
    }

    /** Takes the changes out of the draft, so that what is typed from now on can be told from them. */
    void begun(Sheet<K, R> sheet) {
        Map<String, Edit> changes = new LinkedHashMap<>();
        for (Field<R, ?> field : form.fields) {
            FieldState state = store.get(sheet.of(field).state);
            if (state.edit() != null && state.isChanged()) {
                changes.put(field.name(), state.edit());
            }
        }
        Submission sending = new Submission(Stage.SENDING, "", Collections.unmodifiableMap(changes), Map.of());
        form.drafts.change(
                store,
                sheet.key,
                entry -> entry.with(it -> {
                    it.edits = Map.of();
                    it.submissions = Stream.concat(entry.submissions.stream(), Stream.of(sending))
                            .toList();
                    it.messages = Map.of();
                    it.error = Optional.empty();
                    it.tried = true;
                }));
    }

    /** Returns the draft without what was typed since the submit. */
    Draft<R> submitted(Sheet<K, R> sheet) {
        Map<Field<R, ?>, FieldState> values = new LinkedHashMap<>();
        for (Field<R, ?> field : form.fields) {
            FieldState now = store.get(sheet.of(field).state);
            values.put(field, new FieldState(true, now.beneath(), null, now.sending()));
        }
        return new Draft<>(values);
    }

    /** From now on the draft is saved as queued, since no commit can hold the one without the other. */
    void dispatched(K key, String writeId) {
        change(
                key,
                "",
                (entry, sent) -> entry.replacing(sent, new Submission(Stage.SENDING, writeId, sent.edits(), Map.of())));
    }

    void queued(Sheet<K, R> sheet, String writeId) {
        change(
                sheet.key,
                "",
                (entry, sent) ->
                        finished(entry.replacing(sent, new Submission(Stage.QUEUED, writeId, sent.edits(), Map.of()))));
        bringBackSoon(sheet.key);
    }

    void succeeded(Sheet<K, R> sheet, String writeId) {
        Optional<R> record = store.get(sheet.record);
        change(sheet.key, writeId, (entry, sent) -> {
            Entry<K, R> next = entry.replacing(sent, null).with(it -> {
                for (Field<R, ?> field : form.fields) {
                    Edit edit = sent.edits().get(field.name());
                    if (edit != null && !form.isNew) {
                        accept(it, field, edit, record.map(field.read).orElse(null));
                    }
                }
            });
            return sent.stage() == Stage.SENDING ? finished(next) : next;
        });
        bringBackSoon(sheet.key);
        Collection<Edit> accepted = form.drafts.entry(store, sheet.key).accepted.values();
        if (!accepted.isEmpty()) {
            store.schedule(LONGEST_RELOAD, () -> {
                form.drafts.change(
                        store,
                        sheet.key,
                        entry -> entry.with(
                                it -> it.accepted = Entry.only(entry.accepted, edit -> !accepted.contains(edit))));
                editor.tidy(sheet.key);
            });
        }
    }

    private void bringBackSoon(K key) {
        if (form.drafts.entry(store, key).first(Stage.REFUSED).isPresent()) {
            store.schedule(BEFORE_NEXT_REFUSED, () -> form.drafts.change(store, key, Entry::withNextRefused));
        }
    }

    /** Until a reload has brought the saved value, the field must not flip back to the old one. */
    private void accept(Entry<K, R> copy, Field<R, ?> field, Edit edit, @Nullable Object original) {
        Edit earlier = copy.accepted.get(field.name());
        boolean stale = !edit.secret()
                && FieldState.same(
                        earlier != null && FieldState.same(earlier.base(), original) ? earlier.value() : original,
                        edit.base());
        copy.accepted = Entry.put(copy.accepted, field.name(), stale ? edit.over(original) : null);
        // What the server has made of the user's own value is no conflict with what was typed since.
        Edit since = copy.edits.get(field.name());
        if (since != null && since.kind() == Edit.Kind.CHANGE && FieldState.same(since.base(), edit.value())) {
            copy.edits = Entry.put(copy.edits, field.name(), since.over(stale ? edit.value() : original));
        }
    }

    private Entry<K, R> finished(Entry<K, R> entry) {
        return entry.fresh().with(it -> {
            it.spent = !entry.holdsTyping();
            it.answers = it.spent ? Map.of() : entry.answers;
        });
    }

    void refused(K key, String writeId, @Nullable Throwable failure, Map<String, String> errors) {
        change(key, writeId, (entry, sent) -> {
            Map<String, Message> why = failure == null
                    ? Map.of()
                    : Refusals.placed(errors, form.fields, sent.edits().values());
            if (form.isNew && sent.stage() == Stage.QUEUED) {
                // It must not be mixed with another new record.
                Submission waiting = new Submission(Stage.REFUSED, writeId, sent.edits(), why);
                Entry<K, R> marked = entry.replacing(sent, waiting);
                return entry.holdsTyping() || entry.first(Stage.REFUSED).isPresent()
                        ? marked
                        : marked.withNextRefused().with(it -> it.error = Optional.ofNullable(failure));
            }
            return entry.takingBack(sent, why, Optional.ofNullable(failure));
        });
    }

    /** The draft may have ended with the session meanwhile. */
    private void change(K key, String writeId, BiFunction<Entry<K, R>, Submission, Entry<K, R>> update) {
        form.drafts.change(
                store,
                key,
                entry -> entry.submissions.stream()
                        .filter(one -> writeId.isEmpty()
                                ? one.stage() == Stage.SENDING
                                : one.writeId().equals(writeId))
                        .findFirst()
                        .map(sent -> update.apply(entry, sent))
                        .orElse(entry));
    }
}
