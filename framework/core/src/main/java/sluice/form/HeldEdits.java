package sluice.form;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import sluice.form.internal.ByPath;
import sluice.form.internal.FormTable.Held;
import sluice.form.internal.Message;
import sluice.form.internal.Submission;
import sluice.form.internal.Submission.Stage;

/** Shows in a form the edits that its table holds, as if the user had just typed them. Any thread. */
final class HeldEdits {
    private HeldEdits() {}

    /**
     * Returns those that a draft shows. One for a new record shows one at a time, and none while another is entered.
     */
    static List<Held> shownBy(Form<?, ?> form, Entry entry, List<Held> held) {
        if (held.isEmpty() || !form.isNew) {
            return held.stream().filter(one -> concerns(form, one)).toList();
        }
        List<Held> own = submittedFrom(entry, held);
        return own.stream()
                .filter(one -> isAdopted(one, entry))
                .findFirst()
                .or(() -> own.stream()
                        .filter(one -> !entry.holdsTyping() && !entry.defersRefused)
                        .findFirst())
                .stream()
                .toList();
    }

    static boolean concerns(Form<?, ?> form, Held held) {
        return held.before() == null || !form.spec.areAlike(held.before(), held.after());
    }

    /** Returns the new rows among them that were entered in a draft. */
    static List<Held> submittedFrom(Entry entry, List<Held> held) {
        return held.stream()
                .filter(one -> one.before() == null
                        && has(entry, Stage.QUEUED, one.key().toString()))
                .toList();
    }

    private static boolean isAdopted(Held held, Entry entry) {
        return has(entry, Stage.ADOPTED, held.write());
    }

    private static boolean has(Entry entry, Stage stage, String id) {
        return entry.submissions.stream()
                .anyMatch(one -> one.stage() == stage && one.writeId().equals(id));
    }

    /** Returns a draft without what it has taken over from edits that the table no longer holds. */
    static Entry withoutSettled(Form<?, ?> form, Entry entry, List<Held> held) {
        Entry result = entry;
        for (Submission one :
                form.table == null || entry.sending().isPresent() ? List.<Submission>of() : entry.submissions) {
            if (one.stage() == Stage.ADOPTED
                    && held.stream().noneMatch(still -> still.write().equals(one.writeId()))) {
                result = result.replacing(one, null)
                        .fresh()
                        .with(it -> it.edits = it.edits.only((path, edit) ->
                                !form.isNew && !edit.equals(one.edits().get(path))));
            }
        }
        return result;
    }

    /** Returns a draft with their changes beneath its own, unless it has taken those over before. */
    static Entry adopted(Form<?, ?> form, Entry entry, List<Held> held, Object record) {
        Entry result = entry;
        for (int at = held.size() - 1; at >= 0; at--) {
            Held one = held.get(at);
            if (!isAdopted(one, entry)) {
                Object before = requireNonNullElse(one.before(), form.isNew ? record : one.after());
                Submission sent = new Submission(
                        Stage.REFUSED,
                        one.write(),
                        Entering.between(form.spec, before, one.after()),
                        Map.of(),
                        ByPath.empty(),
                        GroupNode.of(form.spec, one.after()).keysOfLists());
                Map<String, Message> why = one.messages().isEmpty()
                        ? Map.of("", Message.of(one.before() == null ? Language.TAKEN : Language.CHANGED))
                        : Refusals.placed(one.messages(), form.spec, record, sent);
                result = (form.isNew ? result.with(it -> it.edits = ByPath.empty()) : result)
                        .adding(sent)
                        .takingBack(sent, why, Optional.empty())
                        .adding(Submission.of(Stage.ADOPTED, one.write(), sent.edits()));
            }
        }
        return result;
    }
}
