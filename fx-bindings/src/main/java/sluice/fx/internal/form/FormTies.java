package sluice.fx.internal.form;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import javafx.scene.Node;
import org.jspecify.annotations.Nullable;
import sluice.form.Field;
import sluice.form.Form;
import sluice.form.OpenForm;
import sluice.fx.internal.scope.Follower;
import sluice.fx.internal.scope.Ties;
import sluice.store.Action;
import sluice.store.Command;
import sluice.store.Selector;

/** The draft that a view shows, which may change with a selection, and the controls of its fields. FX thread only. */
public final class FormTies<R> {
    public final Ties ties;
    final Selector<Optional<OpenForm<R>>> current;
    private final List<Field<R, ?>> fields;
    private final Map<Field<R, ?>, Supplier<? extends Node>> controls = new HashMap<>();
    private final Set<Field<R, ?>> withMessage = new HashSet<>();
    private final List<Runnable> onSubmitted = new ArrayList<>();
    private Optional<OpenForm<R>> submittedLast = Optional.empty();

    public <K> FormTies(Ties ties, Form<K, R> form, Selector<Optional<K>> key) {
        ties.requireOpen();
        this.ties = ties;
        this.fields = form.fields();
        this.current = key.map(now -> now.map(form::at));
        // Also keeps the draft shown while nothing is bound.
        ties.add(Follower.of(ties, select(OpenForm::isDirty, false), dirty -> {}));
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

    public Selector<String> message(Field<R, ?> field) {
        requireOwn(field);
        withMessage.add(field);
        return select(open -> open.message(field), "");
    }

    void requireOwn(Field<R, ?> field) {
        if (!fields.contains(field)) {
            throw new IllegalArgumentException("The form has the fields " + fields + ", and not this '" + field
                    + "'. List it, as the finished constant.");
        }
    }

    /** @param toFocus the one of the nodes that gets the focus if the field is wrong */
    void add(Field<R, ?> field, List<? extends Node> nodes, Supplier<? extends Node> toFocus) {
        controls.putIfAbsent(field, toFocus);
        new Marks<>(this, field, nodes).start();
    }

    public void onSubmitted(Runnable handler) {
        onSubmitted.add(requireNonNull(handler, "handler"));
    }

    public boolean isDirty() {
        ties.commitHeldInput();
        return ties.store.get(select(OpenForm::isDirty, false));
    }

    public CompletableFuture<Boolean> submit() {
        ties.commit();
        Optional<OpenForm<R>> open = ties.store.get(current);
        if (open.isEmpty()) {
            return CompletableFuture.completedFuture(false);
        }
        Command<Boolean> submit = open.get().submit();
        // A second click shares the first one's outcome, which is told once.
        boolean repeats = ties.store.get(open.get().isSubmitting()) || (open.equals(submittedLast) && !isDirty());
        return ties.store.run(submit).thenApply(done -> {
            submittedLast = done ? open : Optional.empty();
            if (!ties.isClosed() && !repeats) {
                try {
                    if (done) {
                        List.copyOf(onSubmitted).forEach(Runnable::run);
                    } else if (open.equals(ties.store.get(current))) {
                        showFirstWrong(open.get());
                    }
                } catch (RuntimeException failure) {
                    ties.store.report(failure);
                }
            }
            return done;
        });
    }

    private void showFirstWrong(OpenForm<R> open) {
        List<Field<R, ?>> wrong = fields.stream()
                .filter(field -> ties.store.get(open.isWrong(field)))
                .toList();
        wrong.stream()
                .map(controls::get)
                .filter(Objects::nonNull)
                .map(Supplier::get)
                .filter(node -> !node.isDisabled())
                .findFirst()
                .ifPresent(Reveal::andFocus);
        for (Field<R, ?> field : wrong) {
            if (!withMessage.contains(field)) {
                throw new IllegalStateException("The field '" + field + "' is wrong, but nothing in the view shows it: "
                        + ties.store.get(open.message(field)));
            }
        }
    }
}
