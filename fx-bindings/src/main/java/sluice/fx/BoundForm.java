package sluice.fx;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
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
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.TextInputControl;
import javafx.scene.control.ToggleGroup;
import javafx.scene.layout.Pane;
import org.jspecify.annotations.Nullable;
import sluice.form.Field;
import sluice.form.FieldRows;
import sluice.form.Notation;
import sluice.form.OpenForm;
import sluice.fx.internal.form.Closing;
import sluice.fx.internal.form.FieldControls;
import sluice.fx.internal.form.FormColumn;
import sluice.fx.internal.form.FormTies;
import sluice.fx.internal.form.Spreadsheet;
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

    /**
     * Replaces the children of a pane with one node for each row. It is made once, from the row's key and a form whose
     * bindings last as long as the row. Bind its cells by {@link FieldRows#at(Object, Field)}.
     */
    public <K> void bindRows(Pane pane, FieldRows<R, K, ?> rows, BiFunction<BoundForm<R>, K, ? extends Node> make) {
        form.requireOwn(rows);
        requireNonNull(make, "make");
        scope.<K, K>bindChildren(pane, keysOf(rows), key -> key, (own, key) -> {
            FormTies<R> row = new FormTies<>(form, own.ties, rows.row(key.getValue()));
            Node node = make.apply(new BoundForm<>(own, row), key.getValue());
            row.add(rows.row(key.getValue()), List.of(node), () -> node);
            return node;
        });
        form.add(rows, List.of(pane), () -> pane);
    }

    /**
     * Makes a table edit the rows of a list, whose keys are its items. Give it its cells with {@code bindColumn}. As in
     * a spreadsheet, typing replaces a cell's text, F2 edits it, and Escape takes that back; Tab goes to the next cell,
     * and Enter down. A cell that is wrong or in conflict has its message as a tooltip.
     */
    public <K, L> void bindRows(TableView<K> table, FieldRows<R, K, L> rows) {
        bindTable(table, rows, null);
    }

    /**
     * Like {@link #bindRows(TableView, FieldRows)}, where Tab or Enter beyond the last row adds one, once that is
     * filled in. It goes again if it is left untouched, by Escape or for another control.
     */
    public <K, L> void bindRows(TableView<K> table, FieldRows<R, K, L> rows, Supplier<L> newRow) {
        bindTable(table, rows, requireNonNull(newRow, "newRow"));
    }

    private <K, L> void bindTable(TableView<K> table, FieldRows<R, K, L> rows, @Nullable Supplier<L> newRow) {
        form.requireOwn(rows);
        scope.bindItems(table, keysOf(rows), key -> key);
        new Spreadsheet<>(form, table, rows, newRow).start();
    }

    private <K> Selector<List<K>> keysOf(FieldRows<R, K, ?> rows) {
        return form.select(open -> open.keys(rows), List.of());
    }

    /**
     * Makes a column of such a table edit a text. It takes over the column's cells and values, and turns its sorting
     * off.
     */
    public <K, L> void bindColumn(TableColumn<K, ?> column, FieldRows<R, K, L> rows, Field<L, String> cell) {
        FormColumn.typed(form, column, rows, cell, null);
    }

    /** Likewise, for a value that is typed. */
    public <K, L, V> void bindColumn(
            TableColumn<K, ?> column, FieldRows<R, K, L> rows, Field<L, V> cell, Notation<V> notation) {
        FormColumn.typed(form, column, rows, cell, requireNonNull(notation, "notation"));
    }

    /**
     * Likewise, with a node in each cell that is made as for a pane: a check box, a sum, or a button that removes the
     * row.
     */
    public <K> void bindColumn(
            TableColumn<K, ?> column, FieldRows<R, K, ?> rows, BiFunction<BoundForm<R>, K, ? extends Node> make) {
        requireNonNull(make, "make");
        FormColumn.made(
                form, column, rows, (row, key) -> make.apply(new BoundForm<>(new ViewScope(row.ties), row), key));
    }

    /** Returns what to tell the user about a field, or ""; see {@link OpenForm#message(Field)}. */
    public ObservableValue<String> message(Field<R, ?> field) {
        return scope.select(form.message(field));
    }

    /**
     * Returns what to tell the user about the whole form, or "". It adds the messages of up to five wrong fields that
     * have no {@link #message(Field)} of their own or are out of sight, each after the text of its column or of the
     * label for its control.
     */
    public ObservableValue<String> message() {
        return form.view.message(form.ties);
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
        return form.view.submit();
    }

    /**
     * Commits what is being typed, checks some fields as {@link OpenForm#check} describes, and runs {@code next} if
     * they are right. Otherwise the first wrong one gets the focus. A call while another waits does nothing.
     */
    public void check(List<? extends Field<R, ?>> step, Runnable next) {
        form.view.check(step, requireNonNull(next, "next"));
    }

    /** Calls {@code handler} once for each {@link #submit} that succeeds, however often it was clicked. */
    public void onSubmitted(Runnable handler) {
        form.view.onSubmitted(handler);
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
     * Asks before the user closes a node's window, cancels it if it is a dialog pane, or leaves its
     * {@linkplain ViewScope#bindRoutes route}, while the form is dirty. With true the draft is discarded, and with
     * false the view stays. The question may be a modal dialog.
     */
    public void askBeforeClosing(Node node, BooleanSupplier mayDiscard) {
        closing.askBefore(node, requireNonNull(mayDiscard, "mayDiscard"));
    }

    /** Asks before the user closes a tab or its window, likewise. */
    public void askBeforeClosing(Tab tab, BooleanSupplier mayDiscard) {
        closing.askBefore(tab, requireNonNull(mayDiscard, "mayDiscard"));
    }
}
