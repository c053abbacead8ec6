package sluice.fx.internal.input;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.stream.Stream;
import javafx.beans.property.Property;
import javafx.beans.value.ObservableNumberValue;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Control;
import javafx.scene.control.Pagination;
import javafx.scene.control.Toggle;
import org.jspecify.annotations.Nullable;
import sluice.store.Subscription;

/** Tells the changes that a control makes to its own value from those that the user makes. FX thread only. */
public final class SideEffects {
    private static final Object ROWS_ARE_CHANGING = new Object();

    private static final Object SHOWING_STATE = new Object();

    private SideEffects() {}

    /** Makes a change that comes from the state. What a node does to its other properties meanwhile is no edit. */
    static void showState(Property<?> property, Runnable change) {
        if (!(property.getBean() instanceof Node node) || isShowingState(node)) {
            change.run();
            return;
        }
        node.getProperties().put(SHOWING_STATE, true);
        try {
            change.run();
        } finally {
            node.getProperties().remove(SHOWING_STATE);
        }
    }

    public static boolean isShowingState(Node node) {
        return node.hasProperties() && node.getProperties().containsKey(SHOWING_STATE);
    }

    /** Marks what happens to a control's value as not the user's act, until the subscription is closed. */
    public static Subscription ofRowsIn(Control control) {
        control.getProperties().put(ROWS_ARE_CHANGING, true);
        return () -> control.getProperties().remove(ROWS_ARE_CHANGING);
    }

    static boolean explain(Property<?> property, @Nullable Object before) {
        return (property.getBean() instanceof Node node && isShowingState(node))
                || gaveWayInItsGroup(property)
                || wasClamped(property, before)
                || rowsAreChanging(property);
    }

    /** Returns whether a picker's value is changing because its rows are. */
    public static boolean rowsAreChanging(Property<?> property) {
        return property.getBean() instanceof Control control
                && control.hasProperties()
                && control.getProperties().containsKey(ROWS_ARE_CHANGING);
    }

    private static boolean gaveWayInItsGroup(Property<?> property) {
        return property.getBean() instanceof Toggle toggle
                && toggle.selectedProperty() == property
                && !toggle.isSelected()
                && toggle.getToggleGroup() != null
                && toggle.getToggleGroup().getToggles().stream().anyMatch(Toggle::isSelected);
    }

    /** The old value was within the limits when it was set, so if it is not now, they have just moved. */
    private static boolean wasClamped(Property<?> property, @Nullable Object before) {
        List<ObservableValue<Number>> limits = limitsOf(property);
        return !limits.isEmpty()
                && before instanceof Number old
                && (old.doubleValue() < limits.get(0).getValue().doubleValue()
                        || old.doubleValue() > limits.get(1).getValue().doubleValue());
    }

    /** Returns what makes a control start over with a property when it changes, if anything. */
    static @Nullable ObservableValue<?> resetBy(Property<?> property) {
        return property.getBean() instanceof Pagination pages && pages.currentPageIndexProperty() == property
                ? pages.pageCountProperty()
                : null;
    }

    /** Returns the least and the greatest value, as a slider or a spinner's factory has them, or nothing. */
    @SuppressWarnings("unchecked") // Each holds a number.
    static List<ObservableValue<Number>> limitsOf(Property<?> property) {
        String name = requireNonNullElse(property.getName(), "");
        if (!name.equals("value") && !name.endsWith("Value")) {
            return List.of();
        }
        List<ObservableValue<Number>> limits = Stream.of("min", "max")
                .flatMap(limit -> Beans.property(property.getBean(), limit).stream())
                .filter(ObservableNumberValue.class::isInstance)
                .map(limit -> (ObservableValue<Number>) limit)
                .toList();
        return limits.size() == 2 ? limits : List.of();
    }
}
