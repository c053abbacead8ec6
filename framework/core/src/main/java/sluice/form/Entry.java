package sluice.form;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.ByPath;
import sluice.form.internal.Edit;
import sluice.form.internal.Message;
import sluice.form.internal.Submission;
import sluice.form.internal.Submission.Stage;
import sluice.store.internal.Presentable;
import sluice.store.internal.Settings;

/** All that a store holds for one key of a form. Not a record, so that no tool finds a secret inside. Immutable. */
final class Entry extends Settings<Entry> implements Presentable {
    /** Where it stands among the drafts. */
    Object key;

    /** As it was last seen, for when it is deleted. For a new record with rows, the blank that they are in. */
    Optional<Object> record = Optional.empty();

    ByPath<Edit> edits = ByPath.empty();
    List<Submission> submissions = List.of();

    /** Whether the source has had the record since the form was last closed. Otherwise it may still be loading. */
    boolean seen;

    /** What has succeeded. It shows for as long as the record still holds its base. */
    ByPath<Edit> accepted = ByPath.empty();

    /** They end where edits are sent or come back, since those before were made over other values. */
    DraftSteps steps = DraftSteps.NONE;

    ByPath<Boolean> left = ByPath.empty();
    ByPath<Question.Answer> answers = ByPath.empty();

    /** Why the last submit was refused: by path, and under "" for the whole. */
    Map<String, Message> messages = Map.of();

    Optional<Throwable> error = Optional.empty();
    boolean tried;

    /** Whether a submit has succeeded, and nothing was entered since. */
    boolean spent;

    /** Whether its edits change nothing just now, as those of fields that do not apply. */
    boolean isIdle;

    /** Whether a refused new row must not come back just now, although nothing is entered. */
    boolean defersRefused;

    /** Whether the user wants the record although it has been deleted. */
    boolean revives;

    /** The key that the record has got since, which has the draft. */
    @Nullable
    Object movedTo;

    Entry(Object key) {
        this.key = key;
    }

    Optional<Submission> first(Stage stage) {
        return submissions.stream().filter(one -> one.stage() == stage).findFirst();
    }

    /** That is always the last. */
    Optional<Submission> sending() {
        return Optional.of(submissions)
                .filter(all -> !all.isEmpty())
                .map(all -> all.get(all.size() - 1))
                .filter(last -> last.stage() == Stage.SENDING);
    }

    boolean holdsTyping() {
        return (!isIdle && edits.values().anyMatch(edit -> edit.kind() != Edit.Kind.SPELLING))
                || sending().isPresent();
    }

    boolean isEmpty() {
        return edits.isEmpty() && submissions.isEmpty() && messages.isEmpty();
    }

    /** The server's messages go with the edit of what they are about. */
    Entry edited(Entering entered) {
        Map<String, Message> rest = new LinkedHashMap<>(messages);
        rest.keySet()
                .removeIf(path -> !path.isEmpty()
                        && (entered.touched.contains(path)
                                || entered.removed.stream().anyMatch(row -> Paths.isWithin(path, row))));
        return with(it -> {
            it.edits = entered.edits;
            it.messages = rest.size() == messages.size() ? messages : Collections.unmodifiableMap(rest);
            it.spent = false;
            it.isIdle = false;
        });
    }

    Entry leaving(Collection<String> paths) {
        return with(it -> paths.forEach(path -> it.left = it.left.put(path, true)));
    }

    Entry replacing(Submission old, @Nullable Submission next) {
        return with(it -> it.submissions = submissions.stream()
                .flatMap(one -> Stream.ofNullable(one == old ? next : one))
                .toList());
    }

    Entry withOnly(Predicate<Submission> kept) {
        return with(it -> it.submissions = submissions.stream().filter(kept).toList());
    }

    /** A submit under way stays the last. */
    Entry adding(Submission more) {
        List<Submission> all = new ArrayList<>(submissions);
        all.add(all.size() - (sending().isPresent() ? 1 : 0), more);
        return with(it -> it.submissions = List.copyOf(all));
    }

    Entry withoutRefusal() {
        return with(it -> {
            it.messages = Map.of();
            it.error = Optional.empty();
        });
    }

    /** As before the user began, but for the edits. */
    Entry fresh() {
        return withoutRefusal().with(it -> {
            it.left = ByPath.empty();
            it.answers = ByPath.empty();
            it.steps = DraftSteps.NONE;
            it.tried = false;
            it.revives = false;
        });
    }

    /** Returns it as it was at a submit, with what has been sent before that. */
    Entry asOf(Submission one) {
        return with(it -> {
            it.submissions =
                    submissions.stream().takeWhile(other -> other != one).toList();
            it.edits = one.edits();
        });
    }

    /** Puts a submission's edits back, beneath those that were made since. */
    Entry takingBack(Submission sent, Map<String, Message> why, Optional<Throwable> failure) {
        TakingBack back = new TakingBack(this, sent, why);
        return with(it -> {
            it.edits = back.edits;
            it.steps = DraftSteps.NONE;
            it.submissions = List.copyOf(back.others);
            it.messages = Collections.unmodifiableMap(back.messages);
            it.error = failure;
            it.tried = true;
            it.spent = false;
            it.isIdle = false;
        });
    }

    /** Brings back a refused new record, if no other is being entered. */
    Entry withNextRefused() {
        return first(Stage.REFUSED)
                .filter(unused -> !holdsTyping())
                .map(refused ->
                        with(it -> it.edits = ByPath.empty()).takingBack(refused, refused.messages(), Optional.empty()))
                .orElse(this);
    }

    @Override
    public String toString() {
        return "Draft" + edits + (submissions.isEmpty() ? "" : ", " + submissions.size() + " submitted");
    }

    @Override
    public Map<String, ?> facts() {
        Map<String, Object> facts = new LinkedHashMap<>();
        Map<String, String> changed = new LinkedHashMap<>();
        edits.entries().forEach(one -> changed.put(one.getKey(), one.getValue().toString()));
        facts.put("changed", changed);
        facts.put("submissions", submissions.stream().map(Submission::stage).toList());
        facts.put(
                "refused",
                messages.keySet().stream()
                        .map(field -> field.isEmpty() ? "the form" : field)
                        .toList());
        return facts;
    }
}
