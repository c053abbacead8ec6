package sluice.form;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.Message;
import sluice.form.internal.Submission.Stage;
import sluice.store.Action;
import sluice.store.Command;
import sluice.store.Selector;
import sluice.store.internal.Instruction;

/**
 * The selectors and actions of one draft, from {@link Form#at}. It holds no state, and is usable on any thread and with
 * any store. While a selector is observed, the form counts as shown. A method that is given a field of another form
 * throws {@link IllegalArgumentException}.
 *
 * @param <R> the record
 */
public final class OpenForm<R> {
    private final Sheet<?, R> sheet;

    OpenForm(Sheet<?, R> sheet) {
        this.sheet = sheet;
    }

    /**
     * Selects a field's value. It is null while the field is empty, its text is no value, or there is no record yet.
     */
    @SuppressWarnings("unchecked") // It is this field's own value.
    public <V> Selector<@Nullable V> value(Field<R, V> field) {
        return sheet.of(field).state.map(state -> (V) state.value());
    }

    /** Selects a field's text: as it was typed, and once it has been left, as its value is printed. */
    @SuppressWarnings("unchecked") // It is this field's own value.
    public <V> Selector<String> text(Field<R, V> field, Notation<V> notation) {
        return Selector.combine(sheet.of(field).state, Language.CURRENT, (state, language) -> {
            String typed = state.edit() == null ? null : state.edit().text();
            return typed != null ? typed : notation.print((V) state.value(), language.locale);
        });
    }

    /** Selects what a field would hold without the user's edit: in a conflict, the other side's value. */
    @SuppressWarnings("unchecked") // It is this field's own value.
    public <V> Selector<@Nullable V> theirs(Field<R, V> field) {
        return sheet.of(field).state.map(state -> (V) state.beneath());
    }

    /**
     * Selects what to tell the user about a field, or "": a failed check, once the field was left or a submit was
     * tried; else the server's message, until the field is edited; else a conflict.
     */
    public Selector<String> message(Field<R, ?> field) {
        return Selector.combine(
                shownProblem(field),
                hasConflict(field),
                Language.CURRENT,
                (problem, conflict, language) -> problem.map(language::text)
                        .orElse(conflict ? language.text(Message.of(Language.CONFLICT)) : ""));
    }

    /** Selects whether a field's message is that of a check or of the server. */
    public Selector<Boolean> isWrong(Field<R, ?> field) {
        return shownProblem(field).map(Optional::isPresent);
    }

    private Selector<Optional<Message>> shownProblem(Field<R, ?> field) {
        return Selector.combine(
                sheet.problem(field),
                sheet.of(field).slot,
                (problem, slot) ->
                        problem.filter(unused -> slot.showsProblems()).or(() -> Optional.ofNullable(slot.refusal())));
    }

    /** Selects whether a field holds a change that has not been saved or queued. */
    public Selector<Boolean> isDirty(Field<R, ?> field) {
        return sheet.of(field).state.map(FieldState::dirty);
    }

    /** Selects whether both the user and someone else have changed a field. A submit sends the user's value. */
    public Selector<Boolean> hasConflict(Field<R, ?> field) {
        return sheet.of(field).state.map(state -> !sheet.form.isNew && state.hasConflict());
    }

    /** Selects the fields that are in a conflict, in the form's order. */
    public Selector<List<Field<R, ?>>> conflicts() {
        List<Field<R, ?>> fields = sheet.form.fields;
        return Selector.all(fields.stream().map(this::hasConflict).toList())
                .map(each -> IntStream.range(0, fields.size())
                        .filter(each::get)
                        .<Field<R, ?>>mapToObj(fields::get)
                        .toList());
    }

    /** Selects whether the slow checks of a changed field have yet to answer. */
    public Selector<Boolean> isChecking(Field<R, ?> field) {
        return Selector.combine(sheet.unchecked(field), isDirty(field), (value, dirty) -> value.isPresent() && dirty);
    }

    /** Selects whether any field is dirty. */
    public Selector<Boolean> isDirty() {
        return sheet.ofEach(this::isDirty).map(each -> each.contains(true));
    }

    /** Selects whether there is a record and no check has failed. The server's messages do not count. */
    public Selector<Boolean> isValid() {
        return Selector.combine(
                sheet.ofEach(sheet::problem),
                sheet.isLoaded,
                (each, loaded) -> loaded && each.stream().allMatch(Optional::isEmpty));
    }

    /** Selects whether a submit is waiting for slow checks or for its action. */
    public Selector<Boolean> isSubmitting() {
        return sheet.entry.map(entry -> entry.first(Stage.SENDING).isPresent());
    }

    /**
     * Selects whether the form is valid and not submitting, and is dirty or for a new record that was not just
     * submitted.
     */
    public Selector<Boolean> canSubmit() {
        return Selector.combine(
                isValid(),
                isSubmitting(),
                isDirty(),
                sheet.entry.map(entry -> sheet.form.isNew && !entry.spent),
                (valid, submitting, dirty, unsent) -> valid && !submitting && (dirty || unsent));
    }

    /**
     * Selects whether the source has lost the record while the form was shown. The form goes on showing it as it was
     * last seen.
     */
    public Selector<Boolean> isGone() {
        return Selector.combine(sheet.source, sheet.isLoaded, (present, loaded) -> present.isEmpty() && loaded);
    }

    /** Selects what to tell the user about the whole form, or "": why it was refused, or that its record is gone. */
    public Selector<String> message() {
        Selector<Optional<Message>> refusal = sheet.entry.map(entry -> Optional.ofNullable(entry.messages.get(""))
                .or(() -> entry.first(Stage.REFUSED).map(earlier -> Message.of(Language.EARLIER))));
        return Selector.combine(
                refusal,
                isGone(),
                Language.CURRENT,
                (why, gone, language) ->
                        why.map(language::text).orElse(gone ? language.text(Message.of(Language.GONE)) : ""));
    }

    /** Selects the failure of the last submit. A saved draft keeps only its message across a restart. */
    public Selector<Optional<Throwable>> error() {
        return sheet.entry.map(entry -> entry.error);
    }

    /** Returns the action that gives a field a value, or with null empties it. */
    public <V> Action set(Field<R, V> field, @Nullable V value) {
        return about(field, "set", editor -> editor.enter(field, value, null, null));
    }

    /** Returns the action that gives a field the text that the user has typed. */
    public <V> Action type(Field<R, V> field, String text, Notation<V> notation) {
        requireNonNull(text, "text");
        requireNonNull(notation, "notation");
        return about(field, "type", editor -> editor.type(field, text, notation));
    }

    /** Returns the action that says the user has left a field, from when on its message shows. */
    public Action leave(Field<R, ?> field) {
        return about(field, "leave", editor -> editor.leave(field));
    }

    /** Returns the action that ends a conflict with the user's value. */
    public Action keepMine(Field<R, ?> field) {
        return about(field, "keepMine", editor -> editor.keepMine(field));
    }

    /** Returns the action that drops the user's edit of a field, in a conflict or not. */
    public Action takeTheirs(Field<R, ?> field) {
        return about(field, "takeTheirs", editor -> editor.takeTheirs(field));
    }

    /** Returns the action that drops the draft. What has been sent goes on, and comes back if it is refused. */
    public Action discard() {
        return Instruction.of(
                sheet.form + "/discard",
                sheet.key,
                store -> Editor.at(store, sheet).discard());
    }

    /** Like {@link #discard}, with the refused new records that wait to come back after it. */
    public Action discardAll() {
        return Instruction.of(
                sheet.form + "/discardAll",
                sheet.key,
                store -> Editor.at(store, sheet).discardAll());
    }

    /**
     * Returns the command that checks the draft, waits for slow checks, and runs the form's action. Its result is true
     * once that has succeeded, or a durable one is on disk; and false after a failed check or a refusal, which keep the
     * draft. While a submit is under way, or nothing was entered since one succeeded, it shares that one's result; but
     * changes to an existing record that were entered since are submitted after it.
     *
     * @throws IllegalStateException if the form has no {@link Form#submitsTo}
     */
    public Command<Boolean> submit() {
        if (sheet.form.target() == null) {
            throw new IllegalStateException(
                    "The form '" + sheet.form + "' has no action. Declare it with submitsTo(...).");
        }
        return new Instruction<>(
                sheet.form + "/submit",
                sheet.key,
                (store, reply) -> Editor.at(store, sheet).submit(reply));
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

    private Action about(Field<R, ?> field, String verb, Consumer<Editor<?, R>.At> work) {
        sheet.form.requireOwn(field);
        return Instruction.of(
                sheet.form + "/" + verb, sheet.key + ", " + field, store -> work.accept(Editor.at(store, sheet)));
    }
}
