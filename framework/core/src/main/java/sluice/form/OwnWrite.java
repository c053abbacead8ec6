package sluice.form;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.ByPath;
import sluice.form.internal.Edit;
import sluice.form.internal.Submission;

/**
 * What the server has made of the user's own write is no conflict with what was typed or submitted since: neither other
 * values, nor other keys for new rows.
 */
final class OwnWrite {
    private OwnWrite() {}

    /** @param stored the record as the write has left it, without what was typed since */
    static Entry followed(Entry entry, Submission sent, GroupNode stored) {
        Map<String, String> renamed = renamedRows(entry, sent, stored);
        return entry.with(it -> {
            it.edits = followed(entry.edits, sent, stored, renamed);
            it.steps = it.edits.entries().equals(entry.edits.entries()) ? entry.steps : DraftSteps.NONE;
            it.submissions = entry.submissions.stream()
                    .map(later -> later.stage() == Submission.Stage.ADOPTED
                            ? later
                            : later.with(followed(later.edits(), sent, stored, renamed)))
                    .toList();
        });
    }

    private static ByPath<Edit> followed(
            ByPath<Edit> later, Submission sent, GroupNode stored, Map<String, String> renamed) {
        List<Map.Entry<String, Edit>> edits = new ArrayList<>();
        for (Map.Entry<String, Edit> one : later.entries()) {
            String path = renamed(one.getKey(), renamed);
            Edit since = one.getValue();
            Edit first = sent.edits().get(one.getKey());
            Place place = Place.in(stored, path);
            Object now = place == null ? null : place.node().beneath;
            boolean follows = place != null && (first != null || !path.equals(one.getKey()));
            edits.add(Map.entry(
                    path,
                    switch (since.kind()) {
                        case ORDER ->
                            Edit.of(
                                    since.kind(),
                                    renamedKeys(path, since.value(), renamed),
                                    renamedKeys(path, since.base(), renamed));
                        case ROW ->
                            follows && since.base() != null
                                    ? Edit.of(since.kind(), since.value() == null ? null : now, now)
                                    : since;
                        case CHANGE ->
                            follows && (first == null || Spec.same(since.base(), first.value()))
                                    ? since.over(now)
                                    : since;
                        case BLIND, SPELLING -> since;
                    }));
        }
        return ByPath.of(edits);
    }

    /** A row that was added is gone, and in its place stands one that the user has not added since. */
    private static Map<String, String> renamedRows(Entry entry, Submission sent, GroupNode stored) {
        Map<String, String> renamed = new HashMap<>();
        sent.rows().forEach((list, keys) -> {
            List<String> now = ListNode.keysAt(stored, list);
            Set<String> kept = Set.copyOf(now);
            Set<String> known = new HashSet<>(keys);
            Optional.ofNullable(sent.edits().get(list)).ifPresent(order -> known.addAll(ListNode.keysIn(order.base())));
            Stream.concat(entry.submissions.stream().map(Submission::edits), Stream.of(entry.edits))
                    .flatMap(later -> Stream.ofNullable(later.get(list)))
                    .forEach(order -> known.addAll(ListNode.keysIn(order.value())));
            for (int at = 0; at < keys.size() && keys.size() == now.size(); at++) {
                Edit row = sent.edits().get(Paths.ofRow(list, keys.get(at)));
                if (row != null && row.base() == null && !kept.contains(keys.get(at)) && !known.contains(now.get(at))) {
                    renamed.put(Paths.ofRow(list, keys.get(at)), Paths.ofRow(list, now.get(at)));
                }
            }
        });
        return renamed;
    }

    private static String renamed(String path, Map<String, String> rows) {
        String row = path.substring(0, path.indexOf(']') + 1);
        return rows.getOrDefault(row, row) + path.substring(row.length());
    }

    private static List<String> renamedKeys(String list, @Nullable Object order, Map<String, String> rows) {
        return ListNode.keysIn(order).stream()
                .map(key -> Paths.keyIn(renamed(Paths.ofRow(list, key), rows), list))
                .toList();
    }
}
