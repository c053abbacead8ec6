package sluice.form;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.Edit;
import sluice.form.internal.Message;
import sluice.form.internal.Submission;
import sluice.form.internal.Submission.Stage;
import sluice.store.internal.Presentable;
import sluice.store.internal.Settings;

/** All that a store holds for one key of a form. Not a record, so that no tool finds a secret inside. Immutable. */
final class Entry<K, R> extends Settings<Entry<K, R>> implements Presentable {
    /** The outcome of the slow checks of one value. */
    record Answer(Object value, Optional<Message> problem) {}

    final K key;

    /** As it was last seen, for when it is deleted. */
    Optional<R> record = Optional.empty();

    Map<String, Edit> edits = Map.of();
    List<Submission> submissions = List.of();

    /** Whether the source has had the record since the form was last closed. Otherwise it may still be loading. */
    boolean seen;

    /** What has succeeded. It shows for as long as the record still holds its base. */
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
        Edit submitted = null;
        boolean sending = false;
        for (Submission one : submissions) {
            if (one.edits().containsKey(field) && (one.stage() == Stage.SENDING || !isNew)) {
                submitted = one.edits().get(field);
                sending = one.stage() == Stage.SENDING;
            }
        }
        return new FieldState.Layers(edits.get(field), submitted, accepted.get(field), sending);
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
        Map<String, Edit> back = new LinkedHashMap<>(edits);
        Map<String, Message> shown = new LinkedHashMap<>(why);
        if (messages.isEmpty()) { // Or the edits are those of an earlier refusal.
            shown.keySet()
                    .removeAll(only(edits, since -> since.kind() != Edit.Kind.SPELLING)
                            .keySet());
        }
        List<Submission> rest = new ArrayList<>(submissions);
        int from = rest.indexOf(sent);
        rest.remove(from);
        sent.edits().forEach((field, edit) -> {
            for (int i = from; i < rest.size() && sent.stage() != Stage.REFUSED; i++) {
                Submission later = rest.get(i);
                Edit next = later.edits().get(field);
                if (next != null && later.stage() != Stage.REFUSED) {
                    rest.set(
                            i,
                            new Submission(
                                    later.stage(),
                                    later.writeId(),
                                    put(later.edits(), field, next.over(edit.base())),
                                    later.messages()));
                    shown.remove(field);
                    return;
                }
            }
            back.merge(field, edit, (since, first) -> since.over(first.base()));
        });
        messages.forEach(shown::putIfAbsent);
        return with(it -> {
            it.edits = Collections.unmodifiableMap(back);
            it.submissions = List.copyOf(rest);
            it.messages = Collections.unmodifiableMap(shown);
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

    @Override
    public Map<String, ?> facts() {
        Map<String, Object> facts = new LinkedHashMap<>();
        Map<String, String> changed = new LinkedHashMap<>();
        edits.forEach((field, edit) -> changed.put(field, edit.toString()));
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
