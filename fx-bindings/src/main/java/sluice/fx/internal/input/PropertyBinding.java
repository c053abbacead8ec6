package sluice.fx.internal.input;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import javafx.beans.property.Property;
import javafx.scene.control.Toggle;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.scope.Follower;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.store.Subscription;

/** Keeps a property and a selector equal, in both directions. FX thread only. */
public class PropertyBinding<T extends @Nullable Object> {
    final Ties ties;
    private final Property<T> property;
    private final Selector<? extends T> selector;
    private final Function<? super T, ? extends Action> toAction;
    private final List<Tie> held = new ArrayList<>();
    private boolean writing;

    public PropertyBinding(
            Ties ties,
            Property<T> property,
            Selector<? extends T> selector,
            Function<? super T, ? extends Action> toAction) {
        if (property.isBound()) {
            throw new IllegalArgumentException("The property is already bound, so it cannot be bound both ways");
        }
        this.ties = ties;
        this.property = property;
        this.selector = selector;
        this.toAction = requireNonNull(toAction, "toAction");
    }

    public final Subscription start() {
        hold(Follower.of(ties, selector, value -> stateChanged()));
        hold(Tie.listening(property, () -> {
            if (!writing && !gaveWayInItsGroup()) {
                edited();
            }
        }));
        hold(new Tie() {
            @Override
            protected void attach(boolean resuming) {
                showState();
            }

            @Override
            protected void detach() {
                flush();
            }

            @Override
            protected void commit() {
                flush();
            }
        });
        return ties.handle(held);
    }

    final void hold(Tie tie) {
        held.add(ties.add(tie));
    }

    /** A radio button that is deselected because another was selected is not a second edit. */
    private boolean gaveWayInItsGroup() {
        return property.getBean() instanceof Toggle toggle
                && toggle.selectedProperty() == (Object) property
                && !toggle.isSelected()
                && toggle.getToggleGroup() != null
                && toggle.getToggleGroup().getToggles().stream().anyMatch(Toggle::isSelected);
    }

    void stateChanged() {
        showState();
    }

    void edited() {
        commit();
    }

    /** Commits an edit that is being held back. */
    void flush() {}

    /** The state gets the last word, even where it did not change: that is how a refused value snaps back. */
    final void commit() {
        try {
            ties.dispatchQuietly(toAction.apply(property.getValue()));
        } finally {
            ties.store.execute(this::stateChanged);
        }
    }

    final void showState() {
        T value = ties.store.shown().get(selector);
        if (!Objects.equals(property.getValue(), value)) {
            writing = true;
            try {
                write(value);
            } finally {
                writing = false;
            }
        }
    }

    void write(T value) {
        property.setValue(value);
    }
}
