package sluice.form;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.Message;
import sluice.form.internal.Submission.Stage;
import sluice.store.Selector;
import sluice.store.internal.Settings;

/**
 * What a view shows of one field.
 *
 * @param place null in a row that is not there
 * @param problem the message of a check or of the server, if it is time to show that
 */
record Look(@Nullable Place place, @Nullable Message problem) {
    /** So that an edit wakes only those who observe its own field. */
    static final Selector.Partition<Snapshot, String, Look> BY_PATH = new Selector.Partition<>() {
        @Override
        public Look get(Snapshot whole, String path) {
            return at(whole, whole.placeOf(path));
        }

        @Override
        public void forEachChanged(Snapshot before, Snapshot after, Consumer<String> changed) {
            if (after.root != before.root) {
                after.root.forEachChanged(before.root, changed);
            }
            if (after.entry.tried != before.entry.tried
                    || after.isDirty() != before.isDirty()
                    || after.entry.left != before.entry.left) {
                after.root.forEachTroubled(changed);
            }
            if (after.entry.messages != before.entry.messages) {
                before.entry.messages.keySet().forEach(changed);
                after.entry.messages.keySet().forEach(changed);
            }
        }
    };

    static Look at(Snapshot draft, @Nullable Place place) {
        if (place == null || !place.applies()) {
            return new Look(place, null);
        }
        Message problem = place.problem();
        return new Look(
                place, problem != null && isDue(draft, place) ? problem : draft.entry.messages.get(place.node().path));
    }

    /** A problem is kept from a user who may still be typing, and told at once where it is none of their doing. */
    private static boolean isDue(Snapshot draft, Place place) {
        Node node = place.node();
        Findings.Finding finding = node.problem == null || place.isMuted() ? place.finding() : null;
        List<String> about = finding == null || finding.message() == null ? List.of(node.path) : finding.reads();
        if (draft.entry.tried || about.stream().anyMatch(draft.entry.left::has)) {
            return true;
        }
        return (!(node instanceof Leaf) && place.isDirty())
                || (draft.isDirty()
                        && !place.isStarting()
                        && about.stream().map(draft::placeOf).noneMatch(one -> one != null && one.isDirty()));
    }

    /** Returns what to tell the user about the whole form. */
    static List<Message> messagesOfWhole(Snapshot draft) {
        Entry entry = draft.entry;
        List<Message> all = new ArrayList<>();
        Optional.ofNullable(at(draft, draft.placeOf("")).problem).ifPresent(all::add);
        entry.messages.forEach((path, message) -> {
            Place place = draft.placeOf(path);
            if ((path.isEmpty() || place == null || !place.applies()) && !all.contains(message)) {
                all.add(message);
            }
        });
        if (draft.isGone()) {
            all.remove(Message.of(Language.CHANGED));
        }
        if (!all.isEmpty()) {
            return draft.isGone() && draft.isBlocked() ? Settings.plus(all, Message.of(Language.GONE)) : all;
        }
        if (entry.first(Stage.REFUSED).isPresent()
                || (draft.form.isNew
                        && HeldEdits.submittedFrom(entry, draft.row.held()).size() > draft.held.size())) {
            return List.of(Message.of(Language.EARLIER));
        }
        if (draft.isGone() || draft.isBlocked()) {
            return List.of(Message.of(draft.isGone() ? Language.GONE : Language.CHANGED));
        }
        return entry.tried && !draft.isLoaded ? List.of(Message.of(Language.LOADING)) : List.of();
    }

    @Nullable
    Message message() {
        if (problem != null || place == null || !place.hasConflict()) {
            return problem;
        }
        return Message.of(
                place.node() instanceof GroupNode row && row.presence != null && row.presence.known() == null
                        ? Language.DELETED
                        : Language.CONFLICT);
    }

    @Nullable
    Object value() {
        return place == null ? null : place.node().value;
    }

    boolean is(Predicate<Place> test) {
        return place != null && test.test(place);
    }
}
