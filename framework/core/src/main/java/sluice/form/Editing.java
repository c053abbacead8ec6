package sluice.form;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.ByPath;
import sluice.form.internal.Edit;
import sluice.form.internal.FormTable.Held;
import sluice.form.internal.Message;
import sluice.form.internal.Submission;
import sluice.form.internal.Submission.Stage;
import sluice.store.Reply;
import sluice.store.Store;

/** One thing that the user does to one draft. Store's thread only. */
final class Editing<K, R> {
    private final Editor<K, R> editor;
    private final Store store;
    private final Sheet<K, R> sheet;
    private final Snapshot draft;

    private Editing(Store store, Sheet<K, R> given) {
        this.editor = given.form.in(store);
        this.store = store;
        this.sheet = editor.keys.follow(given);
        this.draft = store.get(sheet.snapshot);
    }

    static <K, R> Editing<K, R> of(Store store, Sheet<K, R> sheet) {
        return new Editing<>(store, sheet);
    }

    void edit(Field<R, ?> field, BiConsumer<Entering, Node> change) {
        edit(field, false, change);
    }

    private void edit(Field<R, ?> field, boolean isText, BiConsumer<Entering, Node> change) {
        Place place = draft.placeOf(field.path);
        if (place == null) {
            throw new IllegalArgumentException("The form '" + sheet.form + "' has no row with '" + field + "'");
        }
        Entering entering = new Entering(draft.root, draft.layers);
        change.accept(entering, place.node());
        // A user who empties a field to type it again has not finished.
        boolean isTyping = sheet.form.isNew && place.node() instanceof Leaf;
        Edit entered = entering.edits.get(field.path);
        boolean hasText = isText
                || place.node().value instanceof String
                || (entered != null && entered.value() instanceof String);
        put(asStep(draft.entry.edited(entering), hasText ? field.path : null).with(it -> it.defersRefused = isTyping));
        if (!isTyping) {
            editor.outcomes.bringBack(sheet);
        }
    }

    private Entry asStep(Entry next, @Nullable String typedInto) {
        DraftSteps steps = draft.entry.steps;
        boolean goesOn = typedInto != null && typedInto.equals(steps.typedInto);
        return goesOn
                        || next.edits.changedFrom(draft.entry.edits).isEmpty()
                        || !(editor.beginsStep(sheet.key) || steps.past.isEmpty() || !steps.future.isEmpty())
                ? next
                : next.with(it -> it.steps = steps.adding(draft.entry.edits, typedInto));
    }

    void travel(boolean back) {
        ByPath<Edit> edits = draft.entry.steps.next(back);
        if (edits != null) {
            Entering entering = new Entering(draft.root, draft.layers);
            entering.replaceAll(edits);
            put(draft.entry.edited(entering).with(it -> it.steps = it.steps.moved(back, draft.entry.edits)));
        }
    }

    private void put(Entry next) {
        editor.put(sheet, Editor.remembering(draft, next));
        Snapshot now = store.get(sheet.snapshot);
        if (now.stored.isIdle != Editor.isIdle(now)) {
            editor.put(sheet, now.stored.with(it -> it.isIdle = Editor.isIdle(now)));
        }
        if (!editor.isShown(sheet.key)) {
            editor.slowChecks.follow(sheet, draft);
        }
    }

    <V> void type(Field<R, V> field, String text, Notation<V> notation) {
        edit(field, true, (entering, node) -> entering.put(node, typed((Leaf) node, text, notation)));
    }

    @SuppressWarnings("unchecked") // It is this field's own value.
    private <V> @Nullable Edit typed(Leaf leaf, String text, Notation<V> notation) {
        Locale locale = store.get(Language.CURRENT).locale;
        V value;
        try {
            value = text.isBlank() ? null : notation.parse(text, locale);
        } catch (Unreadable noValue) {
            // Its details may be the text in other words.
            return leaf.after(null, text, leaf.spec.isSecret ? Message.of(Language.INVALID) : noValue.reason);
        }
        // An equal number may be printed with other places.
        V shown = Spec.same(value, leaf.beneath) ? (V) leaf.beneath : value;
        return leaf.after(value, notation.format(shown, locale).equals(text) ? null : text, null);
    }

    void leave(Field<R, ?> field) {
        Edit edit = draft.stored.edits.get(field.path);
        boolean respells = edit != null && edit.text() != null && edit.problem() == null;
        Entry next = draft.stored.spent || draft.stored.left.has(field.path) || draft.placeOf(field.path) == null
                ? draft.stored
                : draft.stored.leaving(List.of(field.path));
        if (edit != null && respells) {
            Edit printed = edit.kind() == Edit.Kind.SPELLING
                    ? null
                    : new Edit(edit.value(), edit.base(), edit.kind(), null, null, edit.secret());
            next = next.with(it -> it.edits = it.edits.put(field.path, printed));
        }
        if (field.path.equals(next.steps.typedInto)) {
            next = next.with(it -> it.steps = it.steps.ended());
        }
        if (next != draft.stored) {
            editor.put(sheet, next);
        }
        if (!next.spent && !next.holdsTyping()) {
            editor.outcomes.bringBack(sheet);
        }
    }

    void keepMine(String path) {
        Entering entering = new Entering(draft.root, draft.layers);
        List<Node> clashing = clashingIn(path);
        clashing.forEach(entering::keepMine);
        put(asStep(seen(clashing, draft.entry.edited(entering)), null)
                .with(it -> it.revives |= path.isEmpty() && draft.isGone()));
    }

    void takeTheirs(Field<R, ?> field) {
        Place place = draft.placeOf(field.path);
        if (place != null) {
            Entering entering = new Entering(draft.root, draft.layers);
            List<Node> clashing = clashingIn(field.path);
            entering.revert(place.node());
            clashing.stream().filter(node -> node.isOvertaken).forEach(entering::takeTheirs);
            yielded(seen(clashing, draft.entry.edited(entering)));
        }
    }

    void takeTheirs() {
        if (draft.isGone()) {
            discard();
            return;
        }
        Entering entering = new Entering(draft.root, draft.layers);
        List<Node> clashing = clashingIn("");
        clashing.forEach(entering::takeTheirs);
        yielded(seen(clashing, draft.entry.edited(entering)));
    }

    private List<Node> clashingIn(String path) {
        return draft.conflicts().stream()
                .map(Place::node)
                .filter(node -> Paths.isWithin(node.path, path))
                .toList();
    }

    /** The writes that wait are now changes from the values that the user has decided on. */
    private static Entry seen(List<Node> clashing, Entry entry) {
        Entry result = entry;
        for (Node node : clashing) {
            for (Submission one : result.submissions) {
                Edit edit = one.edits().get(node.path);
                if (edit != null && node.isOvertaken) {
                    result = result.replacing(one, one.with(one.edits().put(node.path, edit.over(node.overtakenBy()))));
                }
            }
        }
        return result;
    }

    /** With nothing left to submit, why the last submit failed is of no use. */
    private void yielded(Entry next) {
        put(asStep(next, null));
        Entry now = store.get(sheet.snapshot).stored;
        if (!now.holdsTyping()) {
            List<Held> updates =
                    draft.held.stream().filter(one -> one.before() != null).toList();
            editor.target.discard(updates);
            editor.put(sheet, now.withoutRefusal());
            editor.settle(sheet);
        }
    }

    void discardAll() {
        editor.put(sheet, draft.stored.withOnly(one -> one.stage() != Stage.REFUSED));
        discard(sheet.form.isNew ? HeldEdits.submittedFrom(draft.stored, draft.row.held()) : draft.held);
    }

    void discard() {
        discard(draft.held);
    }

    private void discard(List<Held> held) {
        editor.submits.abandonChecking(sheet.key);
        editor.attendTo(sheet);
        editor.target.discard(held);
        editor.change(
                sheet,
                entry -> entry.fresh()
                        .withOnly(one -> one.stage() != Stage.ADOPTED)
                        .with(it -> {
                            it.edits = ByPath.empty();
                            it.accepted = ByPath.empty();
                            it.defersRefused = false;
                        })
                        .withNextRefused());
        editor.tidy(sheet);
    }

    void check(List<String> step, Reply<Boolean> reply) {
        List<Node> nodes = step.stream()
                .map(draft::placeOf)
                .filter(Objects::nonNull)
                .map(Place::node)
                .toList();
        List<String> wrong = nodes.stream()
                .flatMap(node -> draft.troubled(node).stream())
                .filter(place -> place.problem() != null || sheet.form.blocksOnConflict)
                .map(place -> place.node().path)
                .toList();
        List<Question> open = nodes.stream()
                .flatMap(node -> draft.questions(node).stream())
                .distinct()
                .toList();
        if (!wrong.isEmpty() || !draft.isLoaded) {
            editor.put(sheet, draft.stored.leaving(wrong).with(it -> it.tried |= !draft.isLoaded));
            reply.succeed(false);
        } else if (open.isEmpty()) {
            reply.succeed(true);
        } else {
            editor.slowChecks.ask(sheet, open, answers -> {
                if (answers.isPresent()) {
                    of(store, sheet).check(step, reply);
                } else {
                    reply.succeed(false);
                }
            });
        }
    }

    void submit(Reply<Boolean> reply) {
        editor.submits.submit(sheet, draft, reply);
    }
}
