package sluice.form;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.ByPath;
import sluice.form.internal.Edit;
import sluice.form.internal.Message;
import sluice.store.internal.values.Same;

/**
 * One field as it is shown: its value in the record, with what waits and what is typed on top, and what its checks say.
 * A tree of them shares all that an edit has left alone with the one before. Immutable once it is made.
 */
abstract sealed class Node permits Leaf, GroupNode, ListNode {
    /**
     * What a node is made of.
     *
     * @param original its value in the record
     * @param isFresh whether it is in a record or row that the server does not have
     * @param touched the paths within it that have other edits or answers than for the node before
     */
    record Input(
            Spec spec, String path, @Nullable Object original, boolean isFresh, Layers layers, List<String> touched) {}

    /** How many fields within a node are in some state. */
    record Tally(int broken, int doubted, int conflicts, int dirty) {
        static final Tally NONE = new Tally(0, 0, 0, 0);

        Tally plus(Tally other, int sign) {
            return new Tally(
                    broken + sign * other.broken,
                    doubted + sign * other.doubted,
                    conflicts + sign * other.conflicts,
                    dirty + sign * other.dirty);
        }

        boolean isWrong() {
            return broken + doubted > 0;
        }

        boolean needsAttention() {
            return isWrong() || conflicts > 0;
        }
    }

    final Spec spec;
    final String path;
    final @Nullable Object original;
    final boolean isFresh;

    /** What it would hold without the user's edit. */
    @Nullable
    Object beneath;

    /** Null while it is empty, or while no value can be made of it. */
    @Nullable
    Object value;

    @Nullable
    Edit edit;

    @Nullable
    Message problem;

    @Nullable
    Message slowProblem;

    @Nullable
    Question question;

    /** Whether its own edit changes anything. */
    boolean isChanged;

    boolean hasConflict;

    /** Whether someone else has changed it since the user's write was queued. */
    boolean isOvertaken;

    /** Whether neither an edit nor a waiting write makes it other than the record has it. */
    boolean isAsInRecord;

    Tally tally = Tally.NONE;

    Node(Input input) {
        this.spec = input.spec;
        this.path = input.path;
        this.original = input.original;
        this.isFresh = input.isFresh;
    }

    /** @param before the node of that path over the same waiting writes, if there is one */
    static Node of(Input input, @Nullable Node before) {
        if (before != null && before.standsFor(input)) {
            return before;
        }
        return input.spec.row != null
                ? new ListNode(input, (ListNode) before)
                : input.spec.group != null ? new GroupNode(input, null, (GroupNode) before) : new Leaf(input);
    }

    final boolean standsFor(Input input) {
        return input.touched.isEmpty() && isFresh == input.isFresh && Same.as(original, input.original);
    }

    /** Ends the making of a node: looks up the answer of its slow checks, and counts. */
    final void finish(Tally within, Layers layers) {
        boolean isDirty = within.dirty > 0 || isChanged || layers.isSending(path);
        Object asked = value;
        if (asked != null && problem == null && !spec.slowChecks.isEmpty() && !spec.isEmptyText(asked)) {
            Question open = new Question(
                    path,
                    path,
                    requireNonNull(outline()),
                    isDirty,
                    spec.pause,
                    (none, context) -> spec.slowProblemOf(asked, context));
            Question.Answer answer = layers.answerTo(open);
            slowProblem = answer == null ? null : answer.problem().orElse(null);
            question = answer == null && (isFresh || isDirty) ? open : null;
        }
        tally = within.plus(
                new Tally(problem == null ? 0 : 1, slowProblem == null ? 0 : 1, hasConflict ? 1 : 0, isDirty ? 1 : 0),
                1);
    }

    /** Returns the other side's value. */
    @Nullable
    Object theirs() {
        return beneath;
    }

    /** Returns what a write that is overtaken has been a change from, once the user has seen that. */
    @Nullable
    Object overtakenBy() {
        return theirs();
    }

    /** Returns its value as something that can be compared, whatever the classes of its groups. */
    final @Nullable Object outline() {
        return this instanceof Leaf
                ? value
                : children().stream()
                        .map(child -> Arrays.asList(child.path, child.outline()))
                        .toList();
    }

    abstract boolean isEmpty();

    /** Returns its value, with the old one wherever that is wrong. */
    abstract @Nullable Object toBuildWith();

    abstract List<Node> children();

    /** Returns the child that a path is or leads into. */
    abstract @Nullable Node childOn(String inner);

    /** Tells the path of this and of all within it. */
    final void forEachPath(Consumer<String> found) {
        found.accept(path);
        children().forEach(child -> child.forEachPath(found));
    }

    /** Tells at least each path whose {@link Place} differs from that in another tree. */
    abstract void forEachChanged(Node before, Consumer<String> changed);

    /** @param forSubmit whether to tell only the edits that a submit takes, and not all that mean something */
    abstract void forEachLive(boolean forSubmit, BiConsumer<String, Edit> found);

    final ByPath<Edit> liveEdits(boolean forSubmit) {
        List<Map.Entry<String, Edit>> live = new ArrayList<>();
        forEachLive(forSubmit, (inner, one) -> live.add(Map.entry(inner, one)));
        return ByPath.of(live);
    }

    /** Tells at least each path within it that has a problem or a conflict. */
    final void forEachTroubled(Consumer<String> found) {
        if (tally.needsAttention()) {
            found.accept(path);
            if (this instanceof GroupNode group) {
                group.findings.forEachPath(found);
            }
            (this instanceof ListNode list ? list.needingAttention.asList() : children())
                    .forEach(child -> child.forEachTroubled(found));
        }
    }

    @Override
    public String toString() {
        return "a field's state";
    }
}
