package sluice.form;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.Message;

/**
 * A node, with what the groups around it say of it.
 *
 * @param first the field of the outermost group that it is in
 * @param isMuted whether it is in an optional record that is empty
 * @param isStarting whether the user has yet to fill it in, so that it is no news that it is wrong
 */
record Place(
        Node node,
        Spec first,
        boolean applies,
        boolean isMuted,
        boolean isStarting,
        Findings.@Nullable Finding finding) {
    /** Returns null if the path is none, or leads into a row that is not there. */
    static @Nullable Place in(GroupNode outermost, String path) {
        List<Node> way = wayTo(outermost, path);
        if (way.isEmpty()) {
            return null;
        }
        boolean applies = true;
        boolean isMuted = false;
        boolean isStarting = false;
        Findings.Finding finding = null;
        for (int at = 0; at < way.size(); at++) {
            isStarting |= way.get(at).spec.condition != null;
            if (way.get(at) instanceof GroupNode group) {
                Findings.Finding own = isMuted ? null : group.findings.at(path);
                finding = own != null && (finding == null || own.rank() <= finding.rank()) ? own : finding;
                if (at + 1 < way.size()) {
                    applies &= group.applies(way.get(at + 1));
                    isMuted |= group.isBlank;
                    isStarting |= group.isStarting();
                }
            }
        }
        return new Place(
                way.get(way.size() - 1),
                way.get(Math.min(1, way.size() - 1)).spec,
                applies,
                isMuted,
                isStarting,
                finding);
    }

    /** Returns the nodes from the outermost to that of a path, or none. */
    static List<Node> wayTo(Node outermost, String path) {
        List<Node> way = new ArrayList<>(4);
        for (Node node = outermost; node != null; node = node.childOn(path)) {
            way.add(node);
            if (node.path.equals(path)) {
                return way;
            }
        }
        return List.of();
    }

    /** Returns what blocks a submit here, whether or not that is shown yet. */
    @Nullable
    Message problem() {
        Message across = finding == null || !applies ? null : finding.message();
        if (!applies || isMuted) {
            return across;
        }
        return node.problem != null ? node.problem : across != null ? across : node.slowProblem;
    }

    @Nullable
    Question question() {
        if (!applies || problem() != null) {
            return null;
        }
        Question across = finding == null ? null : finding.question();
        return isMuted || node.question == null || (across != null && across.isEager && !node.question.isEager)
                ? across
                : node.question;
    }

    boolean isDirty() {
        return applies && node.tally.dirty() > 0;
    }

    boolean hasConflict() {
        return applies && node.hasConflict;
    }
}
