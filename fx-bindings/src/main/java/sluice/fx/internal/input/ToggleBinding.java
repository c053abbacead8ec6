package sluice.fx.internal.input;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.control.Toggle;
import javafx.scene.control.ToggleGroup;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.scope.NextInput;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.store.Action;
import sluice.store.Selector;

/** Binds which toggle of a group is selected, through a property of the value that it stands for. FX thread only. */
public final class ToggleBinding<T> extends PropertyBinding<@Nullable T> {
    private final ToggleGroup group;
    private final Map<Toggle, T> values;
    private final ObjectProperty<@Nullable T> picked;
    /** A group selects and deselects its toggles in several steps, and must be left to end them. */
    private final NextInput byUser = new NextInput(this::takeSelection);

    public ToggleBinding(
            Ties ties,
            ToggleGroup group,
            Map<? extends Toggle, ? extends T> values,
            Selector<? extends @Nullable T> selector,
            Function<? super T, ? extends Action> toAction) {
        this(ties, group, values, new SimpleObjectProperty<>(group, "value"), selector, toAction);
    }

    private ToggleBinding(
            Ties ties,
            ToggleGroup group,
            Map<? extends Toggle, ? extends T> values,
            ObjectProperty<@Nullable T> picked,
            Selector<? extends @Nullable T> selector,
            Function<? super T, ? extends Action> toAction) {
        super(ties, picked, selector, value -> toAction.apply(requireNonNull(value)));
        this.group = group;
        this.values = Map.copyOf(values);
        this.picked = picked;
        if (!this.values.keySet().equals(Set.copyOf(group.getToggles()))
                || Set.copyOf(this.values.values()).size() != values.size()) {
            throw new IllegalArgumentException("Each toggle of the group needs a value of its own. The group has "
                    + group.getToggles().size() + ", and the values are " + values.values());
        }
        hold(Tie.listening(picked, this::showPicked));
        hold(Tie.listening(group.selectedToggleProperty(), byUser::request));
        showPicked();
    }

    private void takeSelection() {
        Toggle selected = group.getSelectedToggle();
        T value = selected == null ? null : values.get(selected);
        if (value != null && !ties.isClosed()) {
            picked.set(value);
        }
        showPicked();
    }

    private void showPicked() {
        group.selectToggle(values.keySet().stream()
                .filter(toggle -> Objects.equals(values.get(toggle), picked.get()))
                .findAny()
                .orElse(null));
        byUser.cancel();
    }

    @Override
    void flush() {
        byUser.runNow();
    }
}
