package sluice.form;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.ByPath;
import sluice.form.internal.Edit;
import sluice.form.internal.Edit.Kind;
import sluice.form.internal.KeyOrder;
import sluice.form.internal.Message;
import sluice.form.internal.Submission;
import sluice.form.internal.Submission.Stage;

/**
 * Where the edits of a submission go that has failed: to a later one that has changed the same, or else into the draft.
 */
final class TakingBack {
    final List<Submission> others;
    final Map<String, Message> messages;
    ByPath<Edit> edits;

    private final Submission sent;
    private final int firstLater;

    TakingBack(Entry entry, Submission sent, Map<String, Message> why) {
        this.sent = sent;
        this.edits = entry.edits;
        this.others = new ArrayList<>(entry.submissions);
        int place = others.indexOf(sent);
        others.remove(place);
        this.firstLater = sent.stage() == Stage.REFUSED ? others.size() : place;
        this.messages = new LinkedHashMap<>(why);
        messages.keySet().removeIf(this::hasChangedSince);
        Map<String, Integer> rowsTakenOver = new HashMap<>();
        for (Map.Entry<String, Edit> one : sent.edits().entries()) {
            if (one.getValue().kind() == Kind.ROW) {
                nextWith(one.getKey(), later -> takesOver(later, one.getValue()))
                        .ifPresent(at -> rowsTakenOver.put(one.getKey(), at));
            }
        }
        for (Map.Entry<String, Edit> one : sent.edits().entries()) {
            String path = one.getKey();
            Edit edit = one.getValue();
            IntStream.range(0, path.length())
                    .filter(at -> path.charAt(at) == ']')
                    .mapToObj(at -> rowsTakenOver.get(path.substring(0, at + 1)))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .or(() -> nextWith(path, later -> isChange(edit)))
                    .ifPresentOrElse(
                            at -> handOn(at, path, edit),
                            () -> edits = edits.put(path, beneath(edits.get(path), edit)));
        }
        entry.messages.forEach(messages::putIfAbsent);
    }

    private boolean hasChangedSince(String path) {
        Edit own = sent.edits().get(path);
        return Stream.concat(
                        others.stream()
                                .skip(firstLater)
                                .filter(later -> later.stage() != Stage.REFUSED)
                                .map(Submission::edits),
                        Stream.of(edits))
                .map(later -> later.get(path))
                .anyMatch(since ->
                        since != null && isChange(since) && (own == null || !Spec.same(own.value(), since.value())));
    }

    /** The cells of a new row cannot go without it, and those of a removed one are of no use. */
    private static boolean takesOver(Edit later, Edit row) {
        return row.base() == null || row.value() == null || later.value() == null;
    }

    private Optional<Integer> nextWith(String path, Predicate<Edit> wanted) {
        return IntStream.range(firstLater, others.size())
                .filter(at -> others.get(at).stage() != Stage.REFUSED)
                .filter(at -> Optional.ofNullable(others.get(at).edits().get(path))
                        .filter(wanted)
                        .isPresent())
                .boxed()
                .findFirst();
    }

    private void handOn(int at, String path, Edit edit) {
        Submission later = others.get(at);
        Edit own = later.edits().get(path);
        others.set(at, later.with(later.edits().put(path, own == null ? edit : own.over(edit.base()))));
    }

    private static boolean isChange(Edit edit) {
        return edit.kind() == Kind.CHANGE || edit.kind() == Kind.BLIND;
    }

    /** Returns one edit for two. The second may have typed the old value again. */
    private static @Nullable Edit beneath(@Nullable Edit since, Edit first) {
        if (since == null) {
            return first;
        }
        if (since.kind() == Kind.ORDER) {
            List<String> both = KeyOrder.merged(
                    ListNode.keysIn(since.base()), ListNode.keysIn(since.value()), ListNode.keysIn(first.value()));
            return Edit.of(Kind.ORDER, both, first.base());
        }
        if (since.kind() == Kind.ROW) {
            boolean isAdded = since.base() == null && first.value() != null;
            return since.value() == null && first.base() == null ? null : isAdded ? since : since.over(first.base());
        }
        return since.problem() == null && Spec.same(since.value(), first.base())
                ? since.asSpelling()
                : since.over(first.base());
    }
}
