package sluice.fx;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import javafx.beans.binding.BooleanExpression;
import javafx.beans.property.Property;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.ButtonType;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ChoiceBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.DatePicker;
import javafx.scene.control.DialogPane;
import javafx.scene.control.Spinner;
import javafx.scene.control.Tab;
import javafx.scene.control.TextInputControl;
import javafx.scene.control.ToggleGroup;
import org.jspecify.annotations.Nullable;
import sluice.form.Field;
import sluice.form.Notation;
import sluice.form.OpenForm;
import sluice.fx.internal.form.Closing;
import sluice.fx.internal.form.FieldControls;
import sluice.fx.internal.form.FormTies;
import sluice.store.Action;
import sluice.store.Selector;

/**
 * A draft in a view, from {@link ViewScope#form}. Its bindings last as long as that scope. FX thread only.
 *
 * <p>A control whose field is wrong gets the CSS pseudo-class {@code invalid}, one in a conflict {@code conflict}, and
 * either the message as its accessible help. A method that is given a field of another form throws
 * {@link IllegalArgumentException}.
 *
 * @param <R> the record
 */
public final class BoundForm<R> {
    private final ViewScope scope;
    private final FormTies<R> form;
    private final FieldControls<R> controls;
    private final Closing closing;

    BoundForm(ViewScope scope, FormTies<R> form) {
        this.scope = scope;
        this.form = form;
        this.controls = new FieldControls<>(form);
        this.closing = new Closing(form);
    }

    /** Binds a text. */
    public void bind(TextInputControl control, Field<R, String> field) {
        controls.text(control, field);
    }

    /** Binds a value that is typed, such as a number. */
    public <V> void bind(TextInputControl control, Field<R, V> field, Notation<V> notation) {
        controls.text(control, field, requireNonNull(notation, "notation"));
    }

    /**
     * Binds a spinner, and takes over its converter. A number beyond its limits gets a message, and is not changed.
     *
     * @throws IllegalArgumentException if it has no value factory yet
     */
    public <V> void bind(Spinner<V> spinner, Field<R, V> field) {
        controls.spinner(spinner, field);
    }

    /** Binds a date picker by {@link Notation#DATE}, in place of its converter. */
    public void bind(DatePicker picker, Field<R, LocalDate> field) {
        bind(picker, field, Notation.DATE);
    }

    /** Binds a date picker by another notation. */
    public void bind(DatePicker picker, Field<R, LocalDate> field, Notation<LocalDate> notation) {
        controls.date(picker, field, requireNonNull(notation, "notation"));
    }

    /** Binds a combo box's value. Set its converter, and whether it is editable, before. */
    public <V> void bind(ComboBox<V> box, Field<R, V> field) {
        controls.combo(box, field);
    }

    /** Binds a choice box's value. */
    public <V> void bind(ChoiceBox<V> box, Field<R, V> field) {
        bind(box, box.valueProperty(), field);
    }

    /** Binds whether a check box is selected. An empty field shows as not. */
    public void bind(CheckBox box, Field<R, Boolean> field) {
        controls.value(box, box.selectedProperty(), field, false);
    }

    /**
     * Binds which toggle is selected.
     *
     * @param values what the toggles stand for, in their order
     * @throws IllegalArgumentException unless each toggle has a value of its own
     */
    public <V> void bind(ToggleGroup group, Field<R, V> field, List<V> values) {
        controls.toggles(group, field, values);
    }

    /** Binds the value of any other control. */
    public <V> void bind(Node control, Property<V> value, Field<R, V> field) {
        controls.value(control, value, field, null);
    }

    /** Returns what to tell the user about a field, or ""; see {@link OpenForm#message(Field)}. */
    public ObservableValue<String> message(Field<R, ?> field) {
        return scope.select(form.message(field));
    }

    /** Returns what to tell the user about the whole form, or "". */
    public ObservableValue<String> message() {
        return select(OpenForm::message, "");
    }

    /** Returns any of the draft's flags, such as {@code OpenForm::canSubmit}. It is false while there is no key. */
    public BooleanExpression is(Function<OpenForm<R>, Selector<Boolean>> flag) {
        return scope.selectBoolean(form.select(flag, false));
    }

    /** Returns any other of the draft's selectors, or {@code otherwise} while there is no key. */
    public <T extends @Nullable Object> ObservableValue<T> select(
            Function<OpenForm<R>, Selector<T>> part, T otherwise) {
        return scope.select(form.select(part, otherwise));
    }

    /**
     * Dispatches any of the draft's actions, such as {@code open -> open.takeTheirs(field)}, after what is being typed.
     */
    public void dispatch(Function<OpenForm<R>, Action> action) {
        scope.commitText();
        scope.dispatch(form.action(action));
    }

    /** Drops the draft, and what is being typed; see {@link OpenForm#discard}. */
    public void discard() {
        dispatch(OpenForm::discard);
    }

    /**
     * Commits what is being typed and submits, as {@link OpenForm#submit} describes. If a field is wrong, the first
     * such is brought into view and gets the focus. The result comes on the FX thread.
     */
    public CompletableFuture<Boolean> submit() {
        return form.submit();
    }

    /** Calls {@code handler} once for each {@link #submit} that succeeds, however often it was clicked. */
    public void onSubmitted(Runnable handler) {
        form.onSubmitted(handler);
    }

    /**
     * Makes a dialog's button submit. The dialog stays open until that has succeeded and nothing was typed since.
     *
     * @throws IllegalArgumentException if the pane has no such button
     */
    public void submitOn(DialogPane pane, ButtonType button) {
        closing.submitOn(pane, button);
    }

    /**
     * Asks before the user closes a node's window, or cancels it if it is a dialog pane, while the form is dirty. With
     * true the draft is discarded, and with false the window stays. The question may be a modal dialog.
     */
    public void askBeforeClosing(Node node, BooleanSupplier mayDiscard) {
        closing.askBefore(node, requireNonNull(mayDiscard, "mayDiscard"));
    }

    /** Asks before the user closes a tab, likewise. */
    public void askBeforeClosing(Tab tab, BooleanSupplier mayDiscard) {
        closing.askBefore(tab, requireNonNull(mayDiscard, "mayDiscard"));
    }
}
