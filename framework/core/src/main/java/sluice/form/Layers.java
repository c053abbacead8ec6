package sluice.form;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.None;
import sluice.form.internal.Edit;
import sluice.form.internal.Submission;
import sluice.form.internal.Submission.Stage;

/**
 * What a draft has over its record, from the bottom: what has succeeded and the record does not show yet, what waits,
 * and what is being typed. Immutable.
 */
final class Layers {
    static final Layers NONE = new Layers(new Entry(None.NONE), false, true, null);

    final Entry entry;
    final boolean isNew;

    /** Whether the record is there, or was until it was deleted. */
    final boolean isLoaded;

    /** A new record's queued values are another record's by now. */
    private final List<Submission> waiting;

    Layers(Entry entry, boolean isNew, boolean isLoaded, @Nullable Layers before) {
        this.entry = entry;
        this.isNew = isNew;
        this.isLoaded = isLoaded;
        this.waiting = before != null && before.entry.submissions == entry.submissions
                ? before.waiting
                : entry.submissions.stream()
                        .filter(one -> one.stage() == Stage.SENDING || (one.stage() == Stage.QUEUED && !isNew))
                        .toList();
    }

    /** Returns the paths in which it differs from other layers, or nothing if that may be anywhere. */
    Optional<List<String>> changedFrom(Layers before) {
        return waiting == before.waiting && entry.accepted == before.entry.accepted && isLoaded == before.isLoaded
                ? Optional.of(Stream.concat(
                                entry.edits.changedFrom(before.entry.edits).stream(),
                                entry.answers.changedFrom(before.entry.answers).stream())
                        .toList())
                : Optional.empty();
    }

    /** Returns what the server has, as far as is known. */
    @Nullable
    Object known(String path, @Nullable Object original) {
        Edit accepted = entry.accepted.get(path);
        return accepted != null && Spec.same(accepted.base(), original) ? accepted.value() : original;
    }

    /** Returns the waiting edits of a path, oldest first. */
    List<Edit> submitted(String path) {
        return waiting.isEmpty()
                ? List.of()
                : waiting.stream()
                        .map(one -> one.edits().get(path))
                        .filter(Objects::nonNull)
                        .toList();
    }

    boolean isWaiting() {
        return !waiting.isEmpty();
    }

    boolean isSending(String path) {
        return isWaiting() && last().stage() == Stage.SENDING && last().edits().has(path);
    }

    private Submission last() {
        return waiting.get(waiting.size() - 1);
    }

    boolean isQueued(String path) {
        return isLoaded
                && waiting.stream()
                        .anyMatch(one ->
                                one.stage() == Stage.QUEUED && one.edits().has(path));
    }

    /** Returns whether a write of a path is queued, and the record has a value that none of the user's explains. */
    boolean isOvertaken(String path, @Nullable Object known) {
        return isQueued(path)
                && submitted(path).stream()
                        .noneMatch(edit -> Spec.same(edit.base(), known) || Spec.same(edit.value(), known))
                && waiting.stream()
                        .map(one -> one.built().get(path))
                        .noneMatch(built -> built != null && Spec.same(built.value(), known));
    }

    Question.@Nullable Answer answerTo(Question question) {
        Question.Answer answer = entry.answers.get(question.id);
        return answer != null && Spec.same(answer.value(), question.value) ? answer : null;
    }
}
