package sluice.fx;

import static java.util.Objects.requireNonNull;

import java.util.Objects;
import java.util.function.Function;
import javafx.beans.property.Property;
import org.jspecify.annotations.Nullable;
import sluice.store.Action;
import sluice.store.Selector;

/** Keeps a property and a selector equal, in both directions. FX thread only. */
class PropertyBinding<T extends @Nullable Object> {
    final Ties ties;
    private final Property<T> property;
    private final Selector<? extends T> selector;
    private final Function<? super T, ? extends Action> toAction;
    private boolean writing;

    PropertyBinding(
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

    final void start() {
        ties.add(Follower.of(ties, selector, value -> stateChanged()));
        ties.add(Tie.listening(property, () -> {
            if (!writing) {
                edited();
            }
        }));
        ties.add(Tie.of(() -> {
            showState();
            return this::suspended;
        }));
    }

    void stateChanged() {
        showState();
    }

    void edited() {
        commit();
    }

    void suspended() {}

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
