package sluice.fx.internal.input;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import javafx.beans.InvalidationListener;
import javafx.beans.Observable;
import javafx.beans.property.Property;
import javafx.beans.value.ChangeListener;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Control;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.scope.Follower;
import sluice.fx.internal.scope.HeldInput;
import sluice.fx.internal.scope.NextInput;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.store.Subscription;
import sluice.store.internal.Checks;
import sluice.store.internal.values.Same;

/** Keeps a property and a selector equal, in both directions. FX thread only. */
public class PropertyBinding<T extends @Nullable Object> {
    private static final int MOST_ATTEMPTS = 3;

    final Ties ties;
    final Saving<T> saving = new Saving<>();
    final Property<T> property;
    private final Selector<? extends T> selector;
    private final Function<? super T, ? extends Action> toAction;
    private final List<Tie> held = new ArrayList<>();
    private final NextInput correction = new NextInput(this::correct);
    private final InvalidationListener onLeaving = this::left;
    private boolean answering;
    private boolean writing;
    private boolean active;
    private final @Nullable ObservableValue<?> resets;
    private @Nullable Object lastReset;
    /** How often in a row the property has not taken the state's value. */
    private int attempts;

    /** The value that the state has just refused, while whatever the property mirrors may still hold it. */
    private List<T> refused = List.of();

    public PropertyBinding(
            Ties ties,
            Property<T> property,
            Selector<? extends T> selector,
            Function<? super T, ? extends Action> toAction) {
        Checks.that(!property.isBound(), "The property is already bound, so it cannot be bound both ways");
        this.ties = ties;
        this.property = property;
        this.resets = SideEffects.resetBy(property);
        this.selector = selector;
        this.toAction = requireNonNull(toAction, "toAction");
    }

    public final Subscription start() {
        hold(Follower.of(ties, selector, value -> stateChanged()));
        ChangeListener<T> listener = (value, before, after) -> changed(before);
        hold(Tie.of(() -> {
            active = true;
            noteReset();
            property.addListener(listener);
            showState();
            return () -> {
                active = false;
                property.removeListener(listener);
            };
        }));
        SideEffects.limitsOf(property).forEach(limit -> hold(Tie.listening(limit, this::stateChanged)));
        if (resets != null) {
            hold(Tie.listening(resets, this::correctSoon));
        }
        hold(new HeldInput(ties, this::flush, this::discard));
        return ties.handle(held);
    }

    final void hold(Tie tie) {
        held.add(ties.add(tie));
    }

    private void changed(T before) {
        if (writing) {
            return;
        }
        if (SideEffects.explain(property, before)
                || (resets != null && !Objects.equals(lastReset, resets.getValue()))) {
            correctSoon();
        } else {
            edited();
        }
    }

    private void noteReset() {
        lastReset = resets == null ? null : resets.getValue();
    }

    final void correctSoon() {
        correction.request();
    }

    /** A bidirectional binding, such as {@code asObject()}, passes nothing back while it is passing something on. */
    private void correct() {
        if (!ties.store.isStoreThread()) {
            ties.store.execute(this::correct);
            return;
        }
        noteReset();
        List<T> stale = refused;
        refused = List.of();
        if (active && !stale.isEmpty()) {
            T shown = property.getValue();
            quietly(() -> {
                property.setValue(stale.get(0));
                property.setValue(shown);
            });
        }
        stateChanged();
    }

    void stateChanged() {
        if (!active || saving.hides(state(), isFocused())) {
            return;
        }
        if (answering && property.getBean() instanceof ComboBox<?> box && box.isShowing()) {
            correctSoon(); // Its list is still telling of the selection, and fails if that is cleared meanwhile.
            return;
        }
        Control typedInto = answering ? null : Editors.typedInto(property);
        if (typedInto == null || !typedInto.isFocused()) {
            showState();
        } else {
            typedInto.focusedProperty().removeListener(onLeaving);
            typedInto.focusedProperty().addListener(onLeaving);
        }
    }

    private void left(Observable focused) {
        focused.removeListener(onLeaving);
        correctSoon();
    }

    boolean isFocused() {
        return property.getBean() instanceof Node node && node.isFocusWithin();
    }

    void edited() {
        refused = List.of();
        // An editor shows a new value only after this listener, so its text is no news now.
        answering = true;
        try {
            commit();
        } finally {
            answering = false;
        }
    }

    /** Commits an edit that is being held back. */
    void flush() {
        Editors.commitTextFor(property);
    }

    void discard() {
        saving.forget();
        Editors.discardTextFor(property);
        correctSoon();
    }

    /** The state gets the last word, even where it did not change: that is how a refused value snaps back. */
    final void commit() {
        T value = property.getValue();
        try {
            saving.dispatch(ties, toAction.apply(value), state(), value, this::answered);
        } finally {
            ties.store.execute(() -> {
                answered();
                if (!(property.getBean() instanceof Node) && !Objects.equals(property.getValue(), value)) {
                    refused = Collections.singletonList(value);
                    correctSoon();
                }
            });
        }
    }

    /** The state has had its say on an edit. */
    void answered() {
        stateChanged();
    }

    final T state() {
        return ties.store.shown().get(selector);
    }

    final void showState() {
        T value = Pickers.toShow(property, state());
        if (!Same.as(property.getValue(), value)) {
            quietly(() -> write(value));
        }
        if (shows(value)) {
            attempts = 0;
        } else if (attempts < MOST_ATTEMPTS) {
            // It may be held back by another of its properties, whose new value has not arrived yet.
            attempts += correction.isDue() ? 0 : 1;
            correctSoon();
        } else if (attempts == MOST_ATTEMPTS && !correction.isDue()) {
            attempts++;
            ties.store.report(new IllegalStateException(mismatch(value)));
        }
    }

    boolean shows(T value) {
        T shown = property.getValue();
        if (shown instanceof Number number && value instanceof Number wanted && !shown.equals(value)) {
            return shown instanceof Float
                    ? number.floatValue() == wanted.floatValue()
                    : number.doubleValue() == wanted.doubleValue();
        }
        return value == null || value.equals(shown);
    }

    /** Only numbers are named, since a text may be a password. */
    private String mismatch(T value) {
        Object bean = property.getBean();
        return (bean == null
                        ? "A bound property"
                        : "The " + property.getName() + " of a "
                                + bean.getClass().getName())
                + (value instanceof Number
                        ? " shows " + property.getValue() + ", but the state holds " + value + ". Check its limits."
                        : " does not take what the state holds");
    }

    final void quietly(Runnable change) {
        boolean before = writing;
        writing = true;
        try {
            SideEffects.showState(property, change);
        } finally {
            writing = before;
        }
    }

    void write(T value) {
        Pickers.prepareFor(property, value);
        property.setValue(value);
    }
}
