package sluice.fx.internal.form;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import javafx.scene.Node;
import org.jspecify.annotations.Nullable;
import sluice.form.Field;
import sluice.form.Form;
import sluice.form.OpenForm;
import sluice.form.internal.SavedDrafts;
import sluice.fx.internal.scope.Follower;
import sluice.fx.internal.scope.Ties;
import sluice.store.Action;
import sluice.store.Selector;

/** The draft that a view shows, which may change with a selection, or one row of that. FX thread only. */
public final class FormTies<R> {
    public final Ties ties;
    public final FormView<R> view;
    final Selector<Optional<OpenForm<R>>> current;
    private final Form<?, R> form;

    /** The row that it is for, if it is for one. */
    private final @Nullable Field<R, ?> row;

    public <K> FormTies(Ties ties, Form<K, R> form, Selector<Optional<K>> key) {
        ties.requireOpen();
        this.ties = ties;
        this.form = form;
        this.row = null;
        this.current = key.map(now -> now.map(form::at));
        this.view = new FormView<>(this);
        // Also keeps the draft shown while nothing is bound.
        ties.add(Follower.of(ties, select(OpenForm::isDirty, false), dirty -> {}));
    }

    /** Makes those of a row, whose bindings last as long as its own ties. */
    public FormTies(FormTies<R> whole, Ties ties, Field<R, ?> row) {
        this.ties = ties;
        this.form = whole.form;
        this.row = row;
        this.current = whole.current;
        this.view = whole.view;
    }

    public <T extends @Nullable Object> Selector<T> select(
            Function<OpenForm<R>, ? extends Selector<? extends T>> part, T otherwise) {
        return current.flatMap(open -> partOf(open, part, otherwise));
    }

    static <R, T extends @Nullable Object> Selector<T> partOf(
            Optional<OpenForm<R>> open, Function<OpenForm<R>, ? extends Selector<? extends T>> part, T otherwise) {
        return open.isPresent() ? part.apply(open.get()).map(value -> value) : Selector.constant(otherwise);
    }

    public Action action(Function<OpenForm<R>, ? extends Action> action) {
        return ties.store.get(current).<Action>map(action).orElse(Action.batch());
    }

    /** Returns the action for what a control has taken in. That of a row which has gone has nowhere to go. */
    Action input(Optional<OpenForm<R>> open, Function<OpenForm<R>, ? extends Action> action) {
        return open.filter(it -> row == null || ties.store.get(it.applies(row)))
                .<Action>map(action)
                .orElse(Action.batch());
    }

    Action input(Function<OpenForm<R>, ? extends Action> action) {
        return input(ties.store.get(current), action);
    }

    public Selector<String> message(Field<R, ?> field) {
        requireOwn(field);
        ties.onClose(view.addLabel(field));
        return select(open -> open.message(field), "");
    }

    public void requireOwn(Field<R, ?> field) {
        SavedDrafts.requireOwn(form, field);
    }

    /** Marks a field's nodes. {@code toFocus} gives the one that gets the focus if it is wrong. */
    public void add(Field<R, ?> field, List<? extends Node> nodes, Supplier<? extends Node> toFocus) {
        ties.onClose(view.addControl(field, toFocus));
        new Marks<>(this, field, nodes).start();
    }

    public boolean isDirty() {
        view.whole.ties.commitHeldInput();
        return ties.store.get(select(OpenForm::isDirty, false));
    }
}
