package sluice.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** What a form's checks say of a record that no user has seen, since it was merged on its way. Immutable. */
final class Recheck {
    /** The paths whose own checks fail, each with its value. */
    private final Set<List<?>> wrong = new HashSet<>();

    private final List<Findings> across = new ArrayList<>();
    private final Map<String, Question> questions = new HashMap<>();

    private Recheck(Spec form, Object record) {
        visit(Node.of(new Node.Input(form, "", record, true, Layers.NONE, List.of()), null));
        across.forEach(findings -> findings.questions.forEach(one -> questions.put(one.id, one)));
    }

    private void visit(Node node) {
        if (node.problem != null) {
            wrong.add(Arrays.asList(node.path, node.outline()));
        } else if (node.question != null) {
            questions.put(node.question.id, node.question);
        }
        if (!(node instanceof GroupNode group)) {
            node.children().forEach(this::visit);
        } else if (!group.isBlank) {
            across.add(group.findings);
            group.children().stream().filter(group::applies).forEach(this::visit);
        }
    }

    /**
     * Returns whether values that are each right can be wrong together.
     *
     * @param isComponent otherwise a field of that name may be made of several
     */
    static boolean isNeededBy(Spec form, Predicate<String> isComponent) {
        return form.parts().stream().anyMatch(part -> !isComponent.test(part.name))
                || form.has(part -> part.condition != null
                        || (part.row != null && !(part.checks.isEmpty() && part.slowChecks.isEmpty()))
                        || (part.group != null && !(part.group.rules.isEmpty() && part.group.recordChecks.isEmpty())));
    }

    /** One field that the other side has got wrong by itself does not count. A slow check is not asked again. */
    static boolean passes(Spec form, Object mine, Object theirs, Object merged) {
        Recheck now = new Recheck(form, merged);
        if (now.across.stream().anyMatch(findings -> findings.tally().isWrong())) {
            return false;
        }
        if (now.wrong.isEmpty() && now.questions.isEmpty()) {
            return true;
        }
        Recheck own = new Recheck(form, mine);
        Recheck other = new Recheck(form, theirs);
        return other.wrong.containsAll(now.wrong)
                && now.questions.values().stream().allMatch(one -> own.asks(one) || other.asks(one));
    }

    private boolean asks(Question question) {
        return question.isSameAs(questions.get(question.id));
    }
}
