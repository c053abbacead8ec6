package sluice.form;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.Edit;
import sluice.form.internal.Message;
import sluice.form.internal.Submission;
import sluice.form.internal.Submission.Stage;

/** All that a store holds for one key of a form. Not a record, so that no tool finds a secret inside. Immutable. */
final class Entry<K, R> {
    /** The outcome of the slow checks of one value. */
    record Answer(Object value, Optional<Message> problem) {}

    final K key;

    // Set only on a fresh copy, before it is returned.

    /** As it was last seen, for when it is deleted. */
    Optional<R> record = Optional.empty();

    Map<String, Edit> edits = Map.of();
    List<Submission> submissions = List.of();

    /** What has succeeded, until the record has been loaded again. */
    Map<String, Edit> accepted = Map.of();

    Set<String> left = Set.of();
    Map<String, Answer> answers = Map.of();

    /** Why the last submit was refused: by field, and under "" for the whole. */
    Map<String, Message> messages = Map.of();

    Optional<Throwable> error = Optional.empty();
    boolean tried;

    /** Whether a submit has succeeded, and nothing was entered since. */
    boolean spent;

    Entry(K key) {
        this.key = key;
    }

    Entry<K, R> with(Consumer<Entry<K, R>> change) {
        Entry<K, R> copy = new Entry<>(key);
        copy.record = record;
        copy.edits = edits;
        copy.submissions = submissions;
        copy.accepted = accepted;
        copy.left = left;
        copy.answers = answers;
        copy.messages = messages;
        copy.error = error;
        copy.tried = tried;
        copy.spent = spent;
        change.accept(copy);
        return copy;
    }

    /** Returns a map with another value under a name, or for null with none. */
    static <V> Map<String, V> put(Map<String, V> map, String name, @Nullable V value) {
        Map<String, V> copy = new LinkedHashMap<>(map);
        if (value == null) {
            copy.remove(name);
        } else {
            copy.put(name, value);
        }
        return Collections.unmodifiableMap(copy);
    }

    static Map<String, Edit> only(Map<String, Edit> edits, Predicate<Edit> kept) {
        Map<String, Edit> copy = new LinkedHashMap<>(edits);
        copy.values().removeIf(kept.negate());
        return Collections.unmodifiableMap(copy);
    }

    /** A new record's queued values are another record's by now. */
    FieldState.Layers layersOf(String field, boolean isNew) {
        Edit submitted = accepted.get(field);
        boolean sending = false;
        for (Submission one : submissions) {
            if (one.edits().containsKey(field) && (one.stage() == Stage.SENDING || !isNew)) {
                submitted = one.edits().get(field);
                sending = one.stage() == Stage.SENDING;
            }
        }
        return new FieldState.Layers(edits.get(field), submitted, sending);
    }

    Optional<Submission> first(Stage stage) {
        return submissions.stream().filter(one -> one.stage() == stage).findFirst();
    }

    boolean holdsTyping() {
        return edits.values().stream().anyMatch(edit -> edit.kind() != Edit.Kind.SPELLING)
                || first(Stage.SENDING).isPresent();
    }

    boolean isEmpty() {
        return edits.isEmpty() && submissions.isEmpty() && messages.isEmpty();
    }

    Entry<K, R> edited(String field, @Nullable Edit edit) {
        return with(it -> {
            it.edits = put(edits, field, edit);
            it.messages = messages.containsKey(field) ? put(messages, field, null) : messages;
            it.spent = false;
        });
    }

    Entry<K, R> replacing(Submission old, @Nullable Submission next) {
        return with(it -> it.submissions = submissions.stream()
                .flatMap(one -> Stream.ofNullable(one == old ? next : one))
                .toList());
    }

    /** As before the user began, but for the edits. */
    Entry<K, R> fresh() {
        return with(it -> {
            it.left = Set.of();
            it.answers = Map.of();
            it.messages = Map.of();
            it.error = Optional.empty();
            it.tried = false;
        });
    }

    /** Puts a submission's edits back, beneath those that were made since. */
    Entry<K, R> takingBack(Submission sent, Map<String, Message> why, Optional<Throwable> failure) {
        List<Submission> later = submissions.subList(submissions.indexOf(sent) + 1, submissions.size());
        return replacing(sent, null).with(it -> {
            it.messages = why;
            edits.forEach((field, since) ->
                    it.messages = since.kind() == Edit.Kind.SPELLING ? it.messages : put(it.messages, field, null));
            sent.edits().forEach((field, edit) -> {
                Edit since = edits.get(field);
                if (later.stream()
                                .noneMatch(one -> one.stage() != Stage.REFUSED
                                        && one.edits().containsKey(field))
                        || sent.stage() == Stage.REFUSED) {
                    it.edits = put(it.edits, field, since == null ? edit : since.over(edit.base()));
                }
            });
            it.error = failure;
            it.tried = true;
            it.spent = false;
        });
    }

    /** Brings back a refused new record, if no other is being entered. */
    Entry<K, R> withNextRefused() {
        return first(Stage.REFUSED)
                .filter(unused -> !holdsTyping())
                .map(refused ->
                        with(it -> it.edits = Map.of()).takingBack(refused, refused.messages(), Optional.empty()))
                .orElse(this);
    }

    @Override
    public String toString() {
        return "Draft" + edits + (submissions.isEmpty() ? "" : ", " + submissions.size() + " submitted");
    }
}
