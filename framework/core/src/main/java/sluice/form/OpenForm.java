package sluice.form;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.form.internal.Edit;
import sluice.store.Action;
import sluice.store.Command;
import sluice.store.Selector;
import sluice.store.internal.Checks;
import sluice.store.internal.Instruction;

/**
 * The selectors and actions of one draft, from {@link Form#at}. It holds no state, and is usable on any thread and with
 * any store. While a selector is observed, the form counts as shown. Its selectors share their work, so keep one for a
 * form with many rows. A method that is given a field of another form throws {@link IllegalArgumentException}.
 *
 * @param <R> the record
 */
public final class OpenForm<R> {
    private final Sheet<?, R> sheet;

    OpenForm(Sheet<?, R> sheet) {
        this.sheet = sheet;
    }

    /**
     * Selects a field's value. It is null while the field is empty, its text is no value, or there is no record or row;
     * and for a field with parts, while one is wrong.
     */
    @SuppressWarnings("unchecked") // It is this field's own value.
    public <V> Selector<@Nullable V> value(Field<R, V> field) {
        return sheet.look(field).map(look -> (V) look.value());
    }

    /** Selects a field's text: as it was typed, and once it has been left, as its value is printed. */
    @SuppressWarnings("unchecked") // It is this field's own value.
    public <V> Selector<String> text(Field<R, V> field, Notation<V> notation) {
        return Selector.combine(
                sheet.look(field),
                Language.CURRENT,
                (look, language) -> Optional.ofNullable(look.place())
                        .map(place -> place.node().edit)
                        .map(Edit::text)
                        .orElseGet(() -> notation.print((V) look.value(), language)));
    }

    /** Selects what a field would hold without the user's edit: in a conflict, the other side's value. */
    @SuppressWarnings("unchecked") // It is this field's own value.
    public <V> Selector<@Nullable V> theirs(Field<R, V> field) {
        return sheet.look(field)
                .map(look ->
                        look.place() == null ? null : (V) look.place().node().theirs());
    }

    /** Selects the keys of a list's rows, in their order. */
    @SuppressWarnings("unchecked") // They are this list's keys.
    public <K> Selector<List<K>> keys(FieldRows<R, K, ?> rows) {
        return sheet.look(rows)
                .map(look -> look.place() == null
                        ? List.of()
                        : (List<K>) ((ListNode) look.place().node()).keys);
    }

    /**
     * Selects the rows of a list that are right, as they would be submitted. Its {@code sum} is a total that costs
     * O(log n) an edit.
     */
    @SuppressWarnings("unchecked") // They are this list's rows.
    public <K, L> EntitySelector<K, L> rows(FieldRows<R, K, L> rows) {
        Entities<Object, Object> none = Entities.keyedBy(rows.spec::keyOf);
        return EntitySelector.of(sheet.look(rows).map(look -> (Entities<K, L>)
                (look.place() == null || !look.place().applies()
                        ? none
                        : ((ListNode) look.place().node()).right)));
    }

    /**
     * Selects what to tell the user about a field, or "": a failed check, once the field was left or a submit was
     * tried, or at once if the user has not caused it; else the server's message, until the field is edited; else a
     * conflict.
     */
    public Selector<String> message(Field<R, ?> field) {
        return Selector.combine(
                sheet.look(field),
                Language.CURRENT,
                (look, language) ->
                        Optional.ofNullable(look.message()).map(language::text).orElse(""));
    }

    /** Selects each field that has a {@link #message(Field)}, with that, in the form's order. */
    public Selector<Map<Field<R, ?>, String>> messages() {
        return Selector.combine(sheet.shown, Language.CURRENT, (draft, language) -> {
            Set<String> paths = new HashSet<>(draft.entry.messages.keySet());
            draft.root.forEachTroubled(paths::add);
            paths.remove("");
            Map<Field<R, ?>, String> all = new LinkedHashMap<>();
            draft.inOrder(paths)
                    .forEach(place -> Optional.ofNullable(Look.at(draft, place).message())
                            .ifPresent(message -> all.put(fieldOf(place), language.text(message))));
            return Collections.unmodifiableMap(all);
        });
    }

    private Field<R, ?> fieldOf(Place place) {
        return place.node().spec == place.first()
                ? sheet.form.group.fields.get(sheet.form.group.specs.indexOf(place.first()))
                : new Field<R, Object>(place.first(), place.node().spec, place.node().path);
    }

    /** Selects whether a field's message is that of a check or of the server. */
    public Selector<Boolean> isWrong(Field<R, ?> field) {
        return sheet.look(field).map(look -> look.problem() != null);
    }

    /** Selects whether a field holds a change that has not been saved or queued. */
    public Selector<Boolean> isDirty(Field<R, ?> field) {
        return is(field, Place::isDirty);
    }

    /**
     * Selects whether a field is there, and its {@link Field#onlyIf} holds, as do those of the fields that it is in.
     */
    public Selector<Boolean> applies(Field<R, ?> field) {
        return is(field, Place::applies);
    }

    /**
     * Selects whether both the user and someone else have changed a field, also while the user's write waits. A row has
     * a conflict if one has removed it and the other has changed it, and a list if both have reordered it. Unless the
     * form {@linkplain Form#blockOnConflict blocks}, a submit sends what it shows.
     */
    public Selector<Boolean> hasConflict(Field<R, ?> field) {
        return is(field, Place::hasConflict);
    }

    /** Selects the fields that are in a conflict, in the form's order. */
    public Selector<List<Field<R, ?>>> conflicts() {
        return sheet.shown.map(draft ->
                draft.conflicts().stream().<Field<R, ?>>map(this::fieldOf).toList());
    }

    /** Selects whether the slow checks of a changed field have yet to answer. */
    public Selector<Boolean> isChecking(Field<R, ?> field) {
        return is(
                field,
                place -> Optional.ofNullable(place.question())
                        .filter(open -> open.isEager)
                        .isPresent());
    }

    private Selector<Boolean> is(Field<R, ?> field, Predicate<Place> test) {
        return sheet.look(field).map(look -> look.is(test));
    }

    /** Selects whether any field is dirty, or the form shows a write that was refused. */
    public Selector<Boolean> isDirty() {
        return sheet.shown.map(Snapshot::isDirty);
    }

    /** Selects whether there is a record and no check has failed. The server's messages do not count. */
    public Selector<Boolean> isValid() {
        return sheet.shown.map(Snapshot::isValid);
    }

    /** Selects whether a submit is waiting for slow checks or for its action. */
    public Selector<Boolean> isSubmitting() {
        return sheet.shown.map(draft -> draft.entry.sending().isPresent());
    }

    /**
     * Selects whether the form is valid, not submitting and not blocked by a conflict, and is dirty or for a new record
     * that was not just submitted.
     */
    public Selector<Boolean> canSubmit() {
        return sheet.shown.map(draft -> draft.isValid()
                && !draft.isBlocked()
                && draft.entry.sending().isEmpty()
                && (draft.isDirty() || draft.entry.revives || (sheet.form.isNew && !draft.entry.spent)));
    }

    /**
     * Selects whether the source has lost the record while the form was shown, or its table knows it as deleted. The
     * form goes on showing it as it was last seen.
     */
    public Selector<Boolean> isGone() {
        return sheet.shown.map(Snapshot::isGone);
    }

    /**
     * Selects what to tell the user about the whole form, or "": why it was refused or is blocked, or that its record
     * is gone.
     */
    public Selector<String> message() {
        return Selector.combine(
                sheet.shown.map(Look::messagesOfWhole),
                Language.CURRENT,
                (all, language) -> all.stream().map(language::text).collect(Collectors.joining("\n")));
    }

    /**
     * Selects the failure of the last submit. A saved draft keeps only its message across a restart, and a table keeps
     * none.
     */
    public Selector<Optional<Throwable>> error() {
        return sheet.shown.map(draft -> draft.entry.error);
    }

    /**
     * Returns the action that gives a field a value, or with null empties it. A field with parts passes it on to those.
     * It fails, and is reported, for a row that is not there.
     */
    public <V> Action set(Field<R, V> field, @Nullable V value) {
        return about(field, "set", draft -> draft.edit(field, (entering, node) -> entering.set(node, value)));
    }

    /** Returns the action that gives a field the text that the user has typed. */
    public <V> Action type(Field<R, V> field, String text, Notation<V> notation) {
        requireNonNull(text, "text");
        requireNonNull(notation, "notation");
        Checks.that(field.spec.group == null && field.spec.row == null, "'" + field + "' has parts. Type into those.");
        return about(field, "type", draft -> draft.type(field, text, notation));
    }

    /** Returns the action that says the user has left a field, from when on its message shows. */
    public Action leave(Field<R, ?> field) {
        return about(field, "leave", draft -> draft.leave(field));
    }

    /** Returns the action that adds a row at the end. It fails, and is reported, if the key is taken. */
    public <L> Action add(FieldRows<R, ?, L> rows, L row) {
        requireNonNull(row, "row");
        return about(rows, "add", draft -> draft.edit(rows, (entering, list) -> entering.add((ListNode) list, row)));
    }

    /** Returns the action that removes a row, if it is there. */
    public <K> Action remove(FieldRows<R, K, ?> rows, K key) {
        String text = Paths.textOf(key);
        return about(
                rows, "remove", draft -> draft.edit(rows, (entering, list) -> entering.remove((ListNode) list, text)));
    }

    /** Returns the action that moves a row, if it is there, to an index or the nearest that there is. */
    public <K> Action move(FieldRows<R, K, ?> rows, K key, int index) {
        String text = Paths.textOf(key);
        return about(
                rows,
                "move",
                draft -> draft.edit(rows, (entering, list) -> entering.move((ListNode) list, text, index)));
    }

    /** Returns the action that ends the conflicts in a field with the user's values. */
    public Action keepMine(Field<R, ?> field) {
        return about(field, "keepMine", draft -> draft.keepMine(field.path));
    }

    /**
     * Returns the action that ends all conflicts with the user's values, and lets a submit bring a deleted record back.
     */
    public Action keepMine() {
        return about("keepMine", draft -> draft.keepMine(""));
    }

    /** Returns the action that drops the user's edits of a field, in a conflict or not. */
    public Action takeTheirs(Field<R, ?> field) {
        return about(field, "takeTheirs", draft -> draft.takeTheirs(field));
    }

    /** Returns the action that drops the edits that are in a conflict, and all if the record is gone. */
    public Action takeTheirs() {
        return about("takeTheirs", Editing::takeTheirs);
    }

    /**
     * Returns the action that takes back the last of up to 100 steps. One is what was typed into a field before leaving
     * it, any other change, or a batch of them. Steps are not saved, and end with a submit, a refusal or a discard.
     */
    public Action undo() {
        return about("undo", editing -> editing.travel(true));
    }

    /** Returns the action that repeats the last step taken back, unless there has been another since. */
    public Action redo() {
        return about("redo", editing -> editing.travel(false));
    }

    /** Selects whether there is a step to take back. */
    public Selector<Boolean> canUndo() {
        return sheet.shown.map(draft -> !draft.entry.steps.past.isEmpty());
    }

    /** Selects whether there is a step to repeat. */
    public Selector<Boolean> canRedo() {
        return sheet.shown.map(draft -> !draft.entry.steps.future.isEmpty());
    }

    /**
     * Returns the action that drops the draft, with a refused write that it shows. What has been sent goes on, and
     * comes back if it is refused.
     */
    public Action discard() {
        return about("discard", Editing::discard);
    }

    /** Like {@link #discard}, with the refused new records that wait to come back after it. */
    public Action discardAll() {
        return about("discardAll", Editing::discardAll);
    }

    /**
     * Returns the command that checks some fields, as for a step of a wizard: it waits for their slow checks, shows
     * their messages, and gives whether a submit would pass them.
     */
    public Command<Boolean> check(List<? extends Field<R, ?>> step) {
        step.forEach(sheet.form.group::requireOwn);
        List<String> paths = step.stream().map(Field::name).toList();
        return new Instruction<>(
                sheet.form + "/checkStep",
                sheet.key,
                (store, reply) -> Editing.of(store, sheet).check(paths, reply));
    }

    /**
     * Returns the command that checks the draft, waits for slow checks, and runs the form's action. Its result is true
     * once that has succeeded, a durable one is on disk, or a table has the edit; and false after a failed check or a
     * refusal, which keep the draft. While a submit is under way, or nothing was entered since one succeeded, it shares
     * that one's result; but changes to an existing record that were entered since are submitted after it.
     *
     * @throws IllegalStateException if the form has neither a table nor a {@link Form#submitsTo}
     */
    public Command<Boolean> submit() {
        if (sheet.form.action == null && sheet.form.table == null) {
            throw new IllegalStateException(
                    "The form '" + sheet.form + "' has no action. Declare it with submitsTo(...).");
        }
        return new Instruction<>(
                sheet.form + "/submit",
                sheet.key,
                (store, reply) -> Editing.of(store, sheet).submit(reply));
    }

    /** Returns whether the other is the same key of the same form. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof OpenForm<?> open && open.sheet.form == sheet.form && open.sheet.key.equals(sheet.key);
    }

    @Override
    public int hashCode() {
        return sheet.key.hashCode();
    }

    private Action about(String verb, Consumer<Editing<?, R>> work) {
        return Instruction.of(sheet.form + "/" + verb, sheet.key, store -> work.accept(Editing.of(store, sheet)));
    }

    private Action about(Field<R, ?> field, String verb, Consumer<Editing<?, R>> work) {
        sheet.form.group.requireOwn(field);
        return Instruction.of(
                sheet.form + "/" + verb, sheet.key + ", " + field, store -> work.accept(Editing.of(store, sheet)));
    }
}
