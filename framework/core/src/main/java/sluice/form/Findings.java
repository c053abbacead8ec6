package sluice.form;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.Message;

/** What the checks across the fields of one group say, by the path that shows it. Immutable. */
final class Findings {
    static final Findings NONE = new Findings();

    /**
     * Either a message or a question.
     *
     * @param reads the paths that it is about
     */
    record Finding(
            List<String> reads,
            @Nullable Message message,
            boolean isSlow,
            @Nullable Question question) {
        /** The lower, the more it has to say. */
        int rank() {
            return message == null ? 2 : isSlow ? 1 : 0;
        }
    }

    /** So that a rule is not asked again about the same nodes. */
    private record Verdict(List<Node> reads, boolean isRight) {}

    private final Map<String, Finding> byPath = new LinkedHashMap<>();
    private final Map<Integer, Verdict> verdicts = new HashMap<>();

    /** All of them, also those that wait behind another finding of their path. */
    final List<Question> questions = new ArrayList<>(0);

    private Findings() {}

    static Findings in(GroupNode group, Node.Tally within, Layers layers, Findings before) {
        List<FieldGroup.Rule> rules = group.fields.rules;
        if (rules.isEmpty() && group.fields.recordChecks.isEmpty()) {
            return NONE;
        }
        Findings now = new Findings();
        for (int at = 0; at < rules.size(); at++) {
            now.apply(rules.get(at), at, group, layers, before.verdicts.get(at));
        }
        if (!group.fields.recordChecks.isEmpty()) {
            now.checkRecord(group, within.broken() + now.tally().broken() > 0);
        }
        return now;
    }

    private void apply(FieldGroup.Rule rule, int number, GroupNode group, Layers layers, @Nullable Verdict earlier) {
        List<Node> reads = new ArrayList<>();
        for (Field<?, ?> field : rule.reads()) {
            Place place = Place.in(group, Paths.joined(group.path, field.path));
            if (place == null
                    || !place.applies()
                    || (!place.isMuted() && place.node().tally.broken() > 0)) {
                return;
            }
            reads.add(place.node());
        }
        List<String> paths = reads.stream().map(node -> node.path).toList();
        String shownAt = paths.get(paths.size() - 1);
        Draft<?> draft = new Draft<>(group, rule.reads());
        Predicate<Draft<?>> quick = rule.isRight();
        if (quick != null) {
            Verdict verdict =
                    earlier != null && earlier.reads.equals(reads) ? earlier : new Verdict(reads, quick.test(draft));
            verdicts.put(number, verdict);
            if (!verdict.isRight) {
                add(shownAt, new Finding(paths, rule.message(), false, null));
            }
            return;
        }
        boolean isDirty = reads.stream().anyMatch(node -> node.tally.dirty() > 0);
        Question question = new Question(
                group.path + "#" + number,
                shownAt,
                reads.stream().map(node -> Optional.ofNullable(node.outline())).toList(),
                isDirty,
                Spec.USUAL_PAUSE,
                (none, context) -> requireNonNull(rule.isRightSlowly()).run(draft, context)
                        ? Optional.empty()
                        : Optional.of(rule.message()));
        Question.Answer answer = layers.answerTo(question);
        if (answer != null) {
            answer.problem().ifPresent(message -> add(shownAt, new Finding(paths, message, true, null)));
        } else if (isDirty || group.isFresh) {
            questions.add(question);
            add(shownAt, new Finding(paths, null, true, question));
        }
    }

    /** @param isBroken whether the record may be one that cannot be built, for a reason that is known */
    private void checkRecord(GroupNode group, boolean isBroken) {
        Map<String, String> problems;
        try {
            problems = group.fields.problemsOf(group.buildOver(group.beneath));
        } catch (RuntimeException refused) {
            if (!isBroken) {
                add(group.path, new Finding(List.of(), messageOf(refused), false, null));
            }
            return;
        }
        Refusals.byPath(problems, group.spec, group.path, list -> ListNode.keysAt(group, list))
                .forEach((path, text) -> {
                    Place place = Place.in(group, path);
                    String shownAt = place != null && place.applies() ? path : group.path;
                    add(
                            shownAt,
                            new Finding(
                                    List.of(shownAt),
                                    Message.of(shownAt.equals(path) ? text : path + ": " + text),
                                    false,
                                    null));
                });
    }

    static Message messageOf(RuntimeException refused) {
        return Message.of(requireNonNullElse(refused.getMessage(), Language.INVALID));
    }

    private void add(String path, Finding finding) {
        byPath.merge(path, finding, (first, next) -> next.rank() < first.rank() ? next : first);
    }

    @Nullable
    Finding at(String path) {
        return byPath.get(path);
    }

    void forEachPath(Consumer<String> found) {
        byPath.keySet().forEach(found);
    }

    Node.Tally tally() {
        return byPath.isEmpty() ? Node.Tally.NONE : new Node.Tally(count(0), count(1), 0, 0);
    }

    private int count(int rank) {
        return (int) byPath.values().stream()
                .filter(finding -> finding.rank() == rank)
                .count();
    }
}
