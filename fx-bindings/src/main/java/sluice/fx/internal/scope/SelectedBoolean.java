package sluice.fx.internal.scope;

import java.util.function.BooleanSupplier;
import javafx.beans.InvalidationListener;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.binding.BooleanExpression;
import javafx.beans.value.ChangeListener;
import javafx.beans.value.ObservableBooleanValue;
import sluice.store.Selector;
import sluice.store.Subscription;

/**
 * A boolean selector whose {@code not}, {@code and} and {@code or} the scope holds, where JavaFX would hold them
 * weakly.
 */
public final class SelectedBoolean extends BooleanExpression {
    private final Ties ties;
    private final SelectedValue<Boolean> value;

    public SelectedBoolean(Ties ties, Selector<Boolean> selector) {
        this.ties = ties;
        this.value = new SelectedValue<>(ties, selector, this);
    }

    @Override
    public boolean get() {
        return Boolean.TRUE.equals(value.getValue());
    }

    @Override
    public BooleanBinding not() {
        return new Held(ties, () -> !get(), this);
    }

    @Override
    public BooleanBinding and(ObservableBooleanValue other) {
        return new Held(ties, () -> get() && other.get(), this, other);
    }

    @Override
    public BooleanBinding or(ObservableBooleanValue other) {
        return new Held(ties, () -> get() || other.get(), this, other);
    }

    @Override
    public void addListener(ChangeListener<? super Boolean> listener) {
        value.addListener(listener);
    }

    @Override
    public void removeListener(ChangeListener<? super Boolean> listener) {
        value.removeListener(listener);
    }

    @Override
    public void addListener(InvalidationListener listener) {
        value.addListener(listener);
    }

    @Override
    public void removeListener(InvalidationListener listener) {
        value.removeListener(listener);
    }

    private static final class Held extends BooleanBinding {
        private final Ties ties;
        private final BooleanSupplier compute;
        private final ObservableBooleanValue[] inputs;

        Held(Ties ties, BooleanSupplier compute, ObservableBooleanValue... inputs) {
            this.ties = ties;
            this.compute = compute;
            this.inputs = inputs;
            bind(inputs);
            ties.add(Tie.of(this::held));
        }

        private Subscription held() {
            return () -> {};
        }

        @Override
        protected boolean computeValue() {
            // An input that a short circuit leaves unread stays invalid, and would report no further change.
            for (ObservableBooleanValue input : inputs) {
                input.get();
            }
            return compute.getAsBoolean();
        }

        @Override
        public BooleanBinding not() {
            return new Held(ties, () -> !get(), this);
        }

        @Override
        public BooleanBinding and(ObservableBooleanValue other) {
            return new Held(ties, () -> get() && other.get(), this, other);
        }

        @Override
        public BooleanBinding or(ObservableBooleanValue other) {
            return new Held(ties, () -> get() || other.get(), this, other);
        }
    }
}
