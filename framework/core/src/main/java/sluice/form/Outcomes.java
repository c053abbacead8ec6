package sluice.form;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.None;
import sluice.form.internal.ByPath;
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

    private final Editor<K, R> editor;
    private final Form<K, R> form;
    private final Store store;

    Outcomes(Editor<K, R> editor) {
        this.editor = editor;
        this.form = editor.form;
        this.store = editor.store;
    }

    static ByPath<Edit> changesIn(Snapshot draft) {
        return draft.root.liveEdits(true).only((path, edit) -> edit.kind() != Edit.Kind.SPELLING);
    }

    /**
     * Takes the changes out of the draft, so that what is typed from now on can be told from them. Texts stay as they
     * were typed.
     */
    void begun(Sheet<K, R> sheet, Snapshot draft) {
        editor.attendTo(sheet);
        ByPath<Edit> texts = ByPath.of(draft.root.liveEdits(true).entries().stream()
                .flatMap(one ->
                        Stream.ofNullable(one.getValue().asSpelling()).map(text -> Map.entry(one.getKey(), text)))
                .toList());
        editor.put(
                sheet,
                Editor.remembering(draft, draft.entry)
                        .withoutRefusal()
                        .adding(Submission.of(Stage.SENDING, "", changesIn(draft)))
                        .with(it -> {
                            it.edits = texts;
                            it.steps = DraftSteps.NONE;
                            it.tried = true;
                        }));
    }

    /** Notes what is about to be sent, by which its echo and its errors are known. */
    void built(Sheet<K, R> sheet, String writeId, Snapshot submitted, Object record) {
        GroupNode made = treeOf(record, submitted);
        Map<String, List<String>> rows = new LinkedHashMap<>(submitted.root.keysOfLists());
        made.keysOfLists()
                .forEach((list, keys) -> rows.computeIfPresent(
                        list, (unused, shown) -> Set.copyOf(shown).containsAll(keys) ? keys : shown));
        List<Map.Entry<String, Edit>> others = new ArrayList<>();
        for (Map.Entry<String, Edit> one : submitted.entry.edits.entries()) {
            Place place = Place.in(made, one.getKey());
            if (place != null
                    && place.node() instanceof Leaf leaf
                    && !leaf.spec.isSecret
                    && !Spec.same(leaf.value, one.getValue().value())) {
                others.add(Map.entry(one.getKey(), Edit.of(Edit.Kind.CHANGE, leaf.value, null)));
            }
        }
        change(
                sheet,
                writeId,
                (entry, sent) -> entry.replacing(
                        sent,
                        new Submission(
                                sent.stage(),
                                sent.writeId(),
                                sent.edits(),
                                sent.messages(),
                                ByPath.of(others),
                                Collections.unmodifiableMap(rows))));
    }

    /** A constructor may leave out what the server is to fill in, such as the keys of new rows. */
    private GroupNode treeOf(Object record, Snapshot otherwise) {
        try {
            return GroupNode.of(form.spec, record);
        } catch (RuntimeException unfit) {
            return otherwise.root;
        }
    }

    /** From now on the draft is saved as queued, since no commit can hold the one without the other. */
    void dispatched(Sheet<K, R> sheet, String writeId) {
        change(sheet, "", (entry, sent) -> entry.replacing(sent, sent.at(Stage.SENDING, writeId, Map.of())));
    }

    void queued(Sheet<K, R> sheet, String writeId) {
        change(
                sheet,
                "",
                (entry, sent) -> finished(entry.replacing(sent, sent.at(Stage.QUEUED, writeId, Map.of())), sent));
        bringBackSoon(sheet);
    }

    /** A table shows the edit by itself. */
    void handedOver(Sheet<K, R> sheet) {
        Snapshot now = store.get(sheet.snapshot);
        change(sheet, "", (entry, sent) -> finished(followed(now, entry.replacing(sent, null), sent), sent));
    }

    void succeeded(Sheet<K, R> sheet, String writeId) {
        Snapshot now = store.get(sheet.snapshot);
        change(sheet, writeId, (entry, sent) -> {
            Entry next = followed(now, entry.replacing(sent, null).with(it -> it.accepted = accepted(now, sent)), sent);
            return sent.stage() == Stage.SENDING ? finished(next, sent) : next;
        });
        bringBackSoon(sheet);
        List<Edit> accepted = editor.entry(sheet).accepted.values().toList();
        if (!accepted.isEmpty()) {
            store.schedule(LONGEST_RELOAD, () -> {
                editor.change(
                        sheet,
                        entry -> entry.with(
                                it -> it.accepted = entry.accepted.only((path, edit) -> !accepted.contains(edit))));
                editor.tidy(sheet);
            });
        }
    }

    private Entry followed(Snapshot now, Entry entry, Submission sent) {
        return form.isNew || entry.isEmpty()
                ? entry
                : OwnWrite.followed(
                        entry,
                        sent,
                        now.with(entry.withOnly(one -> one.stage() == Stage.ADOPTED)
                                        .with(it -> it.edits = ByPath.empty()))
                                .root);
    }

    /** Until a reload has brought the saved value, a field must not flip back to the old one. */
    private ByPath<Edit> accepted(Snapshot now, Submission sent) {
        ByPath<Edit> accepted = now.stored.accepted;
        for (Node node : form.isNew
                ? List.<Node>of()
                : now.with(now.stored.asOf(sent)).root.children()) {
            if (sent.edits().entries().stream()
                    .anyMatch(one -> node instanceof Leaf
                            ? one.getKey().equals(node.path)
                            : Paths.isWithin(one.getKey(), node.path))) {
                boolean isStale = node.tally.dirty() > 0
                        && !node.tally.needsAttention()
                        && !node.spec.isSecret
                        && !hasNewRows(node, sent);
                boolean wasStale = node.tally.dirty() == 0 && accepted.has(node.path);
                accepted = wasStale
                        ? accepted
                        : accepted.put(
                                node.path,
                                isStale ? Edit.of(Edit.Kind.CHANGE, node.toBuildWith(), node.original) : null);
            }
        }
        return accepted;
    }

    /** They may be the user's own, under the server's keys. */
    private static boolean hasNewRows(Node node, Submission sent) {
        Edit order = sent.edits().get(node.path);
        return node instanceof ListNode list
                ? order != null && !Set.copyOf(ListNode.keysIn(order.base())).containsAll(list.known.keySet())
                : node.children().stream().anyMatch(child -> hasNewRows(child, sent));
    }

    private void bringBackSoon(Sheet<K, R> sheet) {
        if (editor.entry(sheet).first(Stage.REFUSED).isPresent()) {
            store.schedule(BEFORE_NEXT_REFUSED, () -> bringBack(sheet));
        }
    }

    /** Keeps a table's refused rows away for as long. */
    void deferRefused(Sheet<K, R> sheet) {
        editor.change(sheet, entry -> entry.with(it -> it.defersRefused = true));
        store.schedule(BEFORE_NEXT_REFUSED, () -> bringBack(sheet));
    }

    void bringBack(Sheet<K, R> sheet) {
        Entry entry = editor.entry(sheet);
        if (entry.defersRefused || entry.first(Stage.REFUSED).isPresent()) {
            editor.put(sheet, entry.with(it -> it.defersRefused = false).withNextRefused());
        }
    }

    private Entry finished(Entry entry, Submission sent) {
        Entry next = form.isNew ? entry.with(it -> it.edits = beyond(entry.edits, sent)) : entry;
        return next.fresh().with(it -> {
            it.isIdle = false;
            it.defersRefused = false;
            it.spent = !it.holdsTyping();
            it.answers = it.spent ? ByPath.empty() : entry.answers;
        });
    }

    /** What is typed next to the text of a new record that is being sent is the start of another. */
    private static ByPath<Edit> beyond(ByPath<Edit> edits, Submission sent) {
        ByPath<Edit> rest = edits.only((path, edit) -> edit.kind() != Edit.Kind.SPELLING);
        for (Map.Entry<String, Edit> one : rest.entries()) {
            Edit since = one.getValue();
            Edit first = sent.edits().get(one.getKey());
            if (first != null
                    && first.value() instanceof String old
                    && since.value() instanceof String text
                    && since.text() == null) {
                String more = text.startsWith(old)
                        ? text.substring(old.length())
                        : text.endsWith(old) ? text.substring(0, text.length() - old.length()) : text;
                rest = rest.put(one.getKey(), new Edit(more, first.base(), since.kind(), null, null, since.secret()));
            }
        }
        return rest;
    }

    void refused(Sheet<K, R> sheet, String writeId, @Nullable Throwable failure, Map<String, String> errors) {
        Snapshot now = store.get(sheet.snapshot);
        Object record = now.record.orElse(None.NONE);
        change(sheet, writeId, (entry, sent) -> {
            Map<String, Message> why = failure == null ? Map.of() : Refusals.placed(errors, form.spec, record, sent);
            if (failure != null) {
                editor.noteRefusal(
                        sheet,
                        failure,
                        changesIn(now).isEmpty() && entry.first(Stage.REFUSED).isEmpty());
            }
            if (form.isNew && sent.stage() == Stage.QUEUED) {
                // It must not be mixed with another new record.
                Entry marked = entry.replacing(sent, sent.at(Stage.REFUSED, writeId, why));
                return entry.holdsTyping() || entry.first(Stage.REFUSED).isPresent()
                        ? marked
                        : marked.withNextRefused().with(it -> it.error = Optional.ofNullable(failure));
            }
            return entry.takingBack(sent, why, Optional.ofNullable(failure).or(() -> entry.error));
        });
    }

    /** The draft may have ended with the session meanwhile. */
    private void change(Sheet<K, R> sheet, String writeId, BiFunction<Entry, Submission, Entry> update) {
        Entry entry = editor.entry(sheet);
        (writeId.isEmpty()
                        ? entry.sending()
                        : entry.submissions.stream()
                                .filter(one -> one.writeId().equals(writeId))
                                .findFirst())
                .ifPresent(sent -> editor.put(sheet, update.apply(entry, sent)));
    }
}
