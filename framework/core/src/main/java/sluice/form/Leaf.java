package sluice.form;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.Edit;
import sluice.form.internal.Message;

/** A field without parts. */
final class Leaf extends Node {
    private final @Nullable Object theirs;

    private final boolean isLoaded;

    Leaf(Input input) {
        super(input);
        Layers layers = input.layers();
        Object known = layers.known(path, original);
        List<Edit> submitted = layers.submitted(path);
        isLoaded = layers.isLoaded;
        beneath = submitted.isEmpty()
                ? known
                : submitted.get(submitted.size() - 1).value();
        Edit typed = layers.entry.edits.get(path);
        edit = typed != null && typed.kind() == Edit.Kind.SPELLING && !Spec.same(typed.value(), beneath) ? null : typed;
        value = edit != null ? edit.value() : beneath;
        isChanged = edit != null
                && (edit.problem() != null
                        || !Spec.same(value, beneath)
                        || (!isLoaded && edit.kind() == Edit.Kind.CHANGE));
        isOvertaken = !submitted.isEmpty() && layers.isOvertaken(path, known);
        theirs = isOvertaken ? known : beneath;
        hasConflict = !layers.isNew && isLoaded && (isOvertaken ? !Spec.same(value, known) : isChangeFromAnother());
        isAsInRecord = Spec.same(value, known);
        problem = edit != null && edit.problem() != null
                ? edit.problem()
                : isLoaded || edit != null ? spec.problemOf(value) : null;
        finish(Tally.NONE, layers);
    }

    private boolean isChangeFromAnother() {
        return edit != null && edit.kind() == Edit.Kind.CHANGE && isChanged && !Spec.same(edit.base(), beneath);
    }

    /** Returns the edit that an entry makes of this, or null if that leaves the field as it is beneath. */
    @Nullable
    Edit after(@Nullable Object entered, @Nullable String text, @Nullable Message unreadable) {
        // A text control cannot tell empty from null.
        Object now = "".equals(entered) && !"".equals(beneath) && (beneath == null || spec.isOptional) ? null : entered;
        if (unreadable == null && Spec.same(now, beneath)) {
            return text == null ? null : new Edit(now, beneath, Edit.Kind.SPELLING, text, null, spec.isSecret);
        }
        return edit != null && edit.kind() == Edit.Kind.CHANGE && isChanged
                ? new Edit(now, edit.base(), Edit.Kind.CHANGE, text, unreadable, spec.isSecret)
                : new Edit(
                        now, beneath, isLoaded ? Edit.Kind.CHANGE : Edit.Kind.BLIND, text, unreadable, spec.isSecret);
    }

    @Override
    @Nullable
    Object theirs() {
        return theirs;
    }

    @Override
    boolean isEmpty() {
        return (edit == null || edit.problem() == null)
                && (value == null || value.equals(false) || (value instanceof String text && text.isBlank()));
    }

    @Override
    @Nullable
    Object toBuildWith() {
        return problem == null ? value : beneath;
    }

    @Override
    List<Node> children() {
        return List.of();
    }

    @Override
    @Nullable
    Node childOn(String inner) {
        return null;
    }

    @Override
    void forEachChanged(Node before, Consumer<String> changed) {
        changed.accept(path);
    }

    @Override
    void forEachLive(boolean forSubmit, BiConsumer<String, Edit> found) {
        Edit live = edit == null
                ? null
                : !isChanged
                        ? edit.asSpelling()
                        : isLoaded && edit.kind() == Edit.Kind.BLIND && forSubmit ? edit.over(beneath) : edit;
        if (live != null) {
            found.accept(path, live);
        }
    }
}
