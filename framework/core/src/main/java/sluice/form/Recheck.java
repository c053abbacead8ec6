package sluice.form;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sluice.form.internal.Message;

/** What a form's checks say of a record that no user has seen, since it was merged on its way. Immutable. */
final class Recheck {
    private final Set<List<Object>> problems = new HashSet<>();
    private final Map<String, Question> questions = new HashMap<>();

    private Recheck(Spec form, Object record) {
        Node root = Node.of(new Node.Input(form, "", record, true, Layers.NONE, List.of()), null);
        root.forEachPath(path -> {
            Place place = Place.in((GroupNode) root, path);
            Message problem = place == null ? null : place.problem();
            Question question = place == null ? null : place.question();
            if (problem != null) {
                problems.add(List.of(path, problem));
            } else if (question != null) {
                questions.put(question.id, question);
            }
        });
    }

    /** Returns whether values that are each right can be wrong together. */
    static boolean isNeededBy(Spec form) {
        return form.has(part -> part.condition != null
                || (part.row != null && !(part.checks.isEmpty() && part.slowChecks.isEmpty()))
                || (part.group != null && !(part.group.rules.isEmpty() && part.group.recordChecks.isEmpty())));
    }

    /** What the other side has got wrong by itself does not count. A slow check is not asked again. */
    static boolean passes(Spec form, Object mine, Object theirs, Object merged) {
        Recheck now = new Recheck(form, merged);
        if (now.problems.isEmpty() && now.questions.isEmpty()) {
            return true;
        }
        Recheck own = new Recheck(form, mine);
        Recheck other = new Recheck(form, theirs);
        return other.problems.containsAll(now.problems)
                && now.questions.values().stream().allMatch(one -> own.asks(one) || other.asks(one));
    }

    private boolean asks(Question question) {
        return question.isSameAs(questions.get(question.id));
    }
}
