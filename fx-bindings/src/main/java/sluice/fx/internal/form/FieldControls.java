package sluice.fx.internal.form;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import javafx.beans.property.Property;
import javafx.scene.Node;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Control;
import javafx.scene.control.DatePicker;
import javafx.scene.control.Spinner;
import javafx.scene.control.SpinnerValueFactory;
import javafx.scene.control.TextField;
import javafx.scene.control.TextInputControl;
import javafx.scene.control.Toggle;
import javafx.scene.control.ToggleGroup;
import javafx.util.StringConverter;
import org.jspecify.annotations.Nullable;
import sluice.form.Field;
import sluice.form.Notation;
import sluice.form.OpenForm;
import sluice.fx.internal.input.PropertyBinding;
import sluice.fx.internal.input.TextBinding;
import sluice.fx.internal.input.ToggleBinding;
import sluice.store.Action;
import sluice.store.Selector;

/** Binds each kind of control to a field. FX thread only. */
@SuppressWarnings("NullAway") // JavaFX's properties carry no nullness.
public final class FieldControls<R> {
    private final FormTies<R> form;

    public FieldControls(FormTies<R> form) {
        this.form = form;
    }

    public void text(TextInputControl control, Field<R, String> field) {
        form.requireOwn(field);
        typing(
                control,
                open -> open.value(field).map(text -> requireNonNullElse(text, "")),
                (open, text) -> open.set(field, text));
        mark(control, field);
    }

    public <V> void text(TextInputControl control, Field<R, V> field, Notation<V> notation) {
        form.requireOwn(field);
        typing(control, open -> open.text(field, notation), (open, text) -> open.type(field, text, notation));
        mark(control, field);
    }

    private void typing(
            TextInputControl control,
            Function<OpenForm<R>, Selector<String>> text,
            BiFunction<OpenForm<R>, String, Action> typed) {
        TextBinding.ofDraft(
                form.ties,
                control,
                form.current,
                open -> FormTies.partOf(open, text, ""),
                (open, now) -> form.input(open, it -> typed.apply(it, now)));
    }

    public <V> void value(Node control, Property<V> value, Field<R, V> field, @Nullable V ifEmpty) {
        form.requireOwn(field);
        new PropertyBinding<V>(
                        form.ties,
                        value,
                        valueOf(field).map(now -> now == null ? ifEmpty : now),
                        now -> form.input(open -> open.set(field, now)))
                .start();
        mark(control, field);
    }

    public <V> void toggles(ToggleGroup group, Field<R, V> field, List<V> values) {
        form.requireOwn(field);
        List<Toggle> toggles = List.copyOf(group.getToggles());
        if (toggles.size() != values.size()) {
            throw new IllegalArgumentException(
                    "The group has " + toggles.size() + " toggles, and the values are " + values);
        }
        Map<Toggle, V> byToggle = new HashMap<>();
        toggles.forEach(toggle -> byToggle.put(toggle, values.get(toggles.indexOf(toggle))));
        new ToggleBinding<V>(
                        form.ties, group, byToggle, valueOf(field), now -> form.input(open -> open.set(field, now)))
                .start();
        List<Node> nodes = toggles.stream()
                .filter(Node.class::isInstance)
                .map(Node.class::cast)
                .toList();
        if (!nodes.isEmpty()) {
            form.add(field, nodes, () -> group.getSelectedToggle() instanceof Node selected ? selected : nodes.get(0));
        }
    }

    public void date(DatePicker picker, Field<R, LocalDate> field, Notation<LocalDate> notation) {
        editor(
                picker,
                picker.getEditor(),
                picker.valueProperty(),
                picker.converterProperty(),
                field,
                () -> notation,
                null);
    }

    public <V> void combo(ComboBox<V> box, Field<R, V> field) {
        if (!box.isEditable()) {
            value(box, box.valueProperty(), field, null);
            return;
        }
        Notation<V> notation = notationOf(box.getConverter(), box::getItems, true);
        editor(box, box.getEditor(), box.valueProperty(), box.converterProperty(), field, () -> notation, null);
    }

    @SuppressWarnings("unchecked") // The factory's class says what V is.
    public <V> void spinner(Spinner<V> spinner, Field<R, V> field) {
        SpinnerValueFactory<V> factory = spinner.getValueFactory();
        if (factory == null) {
            throw new IllegalArgumentException(
                    "The spinner of '" + field + "' has no value factory. Give it a min and a max.");
        }
        // A factory of a list would add whatever else it is given.
        Notation<V> own = factory instanceof SpinnerValueFactory.ListSpinnerValueFactory<V> list
                ? notationOf(factory.getConverter(), list::getItems, false)
                : notationOf(factory.getConverter(), List::of, true);
        editor(
                spinner,
                spinner.getEditor(),
                factory.valueProperty(),
                factory.converterProperty(),
                field,
                () -> {
                    if (factory instanceof SpinnerValueFactory.IntegerSpinnerValueFactory whole) {
                        return (Notation<V>) Notation.between(Notation.INTEGER, whole.getMin(), whole.getMax());
                    }
                    return factory instanceof SpinnerValueFactory.DoubleSpinnerValueFactory real
                            ? (Notation<V>) Notation.between(Notation.DOUBLE, real.getMin(), real.getMax())
                            : own;
                },
                text -> nearest(factory, text));
    }

    @SuppressWarnings("unchecked") // The factory's class says what V is.
    private static <V> V nearest(SpinnerValueFactory<V> factory, String text) {
        String plain = text.strip().replace(',', '.');
        double typed = plain.matches("-?\\d+(\\.\\d*)?") ? Double.parseDouble(plain) : 0;
        if (factory instanceof SpinnerValueFactory.IntegerSpinnerValueFactory whole) {
            return (V) Integer.valueOf((int) Math.max(whole.getMin(), Math.min(whole.getMax(), typed)));
        }
        return factory instanceof SpinnerValueFactory.DoubleSpinnerValueFactory real
                ? (V) Double.valueOf(Math.max(real.getMin(), Math.min(real.getMax(), typed)))
                : factory.getValue();
    }

    private static <V> Notation<V> notationOf(
            @Nullable StringConverter<V> converter, Supplier<List<V>> items, boolean takesOthers) {
        Function<V, String> print = value -> converter == null ? value.toString() : converter.toString(value);
        return Notation.of(
                (text, locale) -> items.get().stream()
                        .filter(item -> text.equals(print.apply(item)))
                        .findFirst()
                        .orElseGet(() -> takesOthers ? converter.fromString(text) : null),
                (value, locale) -> print.apply(value),
                "sluice.form.invalid");
    }

    private <V> void editor(
            Control control,
            TextField editor,
            Property<V> value,
            Property<StringConverter<V>> converter,
            Field<R, V> field,
            Supplier<Notation<V>> notation,
            @Nullable Function<String, V> start) {
        form.requireOwn(field);
        // A combo box also labels its items by the converter.
        StringConverter<V> labels = control instanceof ComboBox ? converter.getValue() : null;
        EditorValue<V> picks = new EditorValue<>(
                editor,
                value,
                labels,
                start,
                now -> form.ties.dispatchQuietly(form.input(open -> open.set(field, now))));
        converter.setValue(picks);
        picks.follow(form.ties, control, valueOf(field));
        typing(
                editor,
                open -> open.text(field, notation.get()),
                (open, text) -> open.type(field, text, notation.get()));
        mark(control, field);
    }

    private <V> Selector<V> valueOf(Field<R, V> field) {
        return form.select(open -> open.value(field), null);
    }

    private void mark(Node control, Field<R, ?> field) {
        form.add(field, List.of(control), () -> control);
    }
}
