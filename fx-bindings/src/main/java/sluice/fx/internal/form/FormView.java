package sluice.fx.internal.form;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.IntegerProperty;
import javafx.beans.property.SimpleIntegerProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.AccessibleAttribute;
import javafx.scene.Node;
import javafx.scene.control.Labeled;
import sluice.form.Field;
import sluice.form.OpenForm;
import sluice.fx.internal.scope.SelectedValue;
import sluice.fx.internal.scope.Ties;
import sluice.store.Command;
import sluice.store.Selector;
import sluice.store.Store;

/**
 * Knows where a view shows each field of its form, and sees that the user learns why a submit fails. FX thread only.
 */
public final class FormView<R> {
    private static final int MOST_LINES = 5;

    /** Where the user finds a field. Revealing it gives the node that has got the focus. */
    record Spot(String name, boolean isInSight, Supplier<Node> reveal) {}

    private record Messages<R>(String ofWhole, Map<Field<R, ?>, String> ofFields, List<Field<R, ?>> conflicts) {}

    final FormTies<R> whole;

    /** For fields that have a control only at times, as in a table. */
    final List<Function<Field<R, ?>, Optional<Spot>>> finders = new ArrayList<>();

    private final Map<Field<R, ?>, Supplier<? extends Node>> controls = new HashMap<>();
    private final Map<Field<R, ?>, Integer> labels = new HashMap<>();
    private final List<Runnable> onSubmitted = new ArrayList<>();
    private final IntegerProperty failures = new SimpleIntegerProperty();
    private Optional<OpenForm<R>> submittedLast = Optional.empty();
    private boolean hasLabelOfWhole;
    private boolean checksAStep;

    FormView(FormTies<R> whole) {
        this.whole = whole;
    }

    /** Returns what takes it away again. */
    Runnable addControl(Field<R, ?> field, Supplier<? extends Node> control) {
        controls.putIfAbsent(field, control);
        return () -> controls.remove(field, control);
    }

    Set<Field<R, ?>> boundFields() {
        return controls.keySet();
    }

    /** Returns what takes it away again. */
    Runnable addLabel(Field<R, ?> field) {
        labels.merge(field, 1, Integer::sum);
        return () -> labels.computeIfPresent(field, (unused, count) -> count == 1 ? null : count - 1);
    }

    /** Returns the message of the whole form, with those of wrong fields that the user cannot see. */
    public ObservableValue<String> message(Ties ties) {
        hasLabelOfWhole = true;
        Selector<Messages<R>> all = whole.select(
                open -> Selector.combine(open.message(), open.messages(), open.conflicts(), Messages::new),
                new Messages<R>("", Map.of(), List.of()));
        return new SelectedValue<>(ties, all, null).flatMap(now -> failures.map(unused -> textOf(now)));
    }

    private String textOf(Messages<R> now) {
        List<String> lines = now.ofFields.entrySet().stream()
                .filter(one -> !now.conflicts.contains(one.getKey()))
                .filter(one -> !labels.containsKey(one.getKey())
                        || !spotOf(one.getKey()).map(Spot::isInSight).orElse(true))
                .limit(MOST_LINES + 1L)
                .map(one ->
                        spotOf(one.getKey()).map(Spot::name).orElse(lastStepOf(one.getKey())) + ": " + one.getValue())
                .collect(Collectors.toCollection(ArrayList::new));
        if (lines.size() > MOST_LINES) {
            lines.set(MOST_LINES, "…");
        }
        return Stream.concat(Stream.of(now.ofWhole), lines.stream())
                .filter(line -> !line.isEmpty())
                .collect(Collectors.joining("\n"));
    }

    private static String lastStepOf(Field<?, ?> field) {
        return field.name().replaceAll("\\[[^]]*]", "").replaceFirst(".*\\.", "");
    }

    private Optional<Spot> spotOf(Field<R, ?> field) {
        return finders.stream()
                .flatMap(finder -> finder.apply(field).stream())
                .findFirst()
                .or(() -> Optional.ofNullable(controls.get(field))
                        .map(Supplier::get)
                        .filter(node -> !node.isDisabled())
                        .map(node -> new Spot(
                                node.queryAccessibleAttribute(AccessibleAttribute.LABELED_BY) instanceof Labeled label
                                        ? requireNonNullElse(label.getText(), "")
                                                .replaceFirst(":\\s*$", "")
                                        : lastStepOf(field),
                                node.getScene() != null
                                        && Stream.<Node>iterate(node, Objects::nonNull, Node::getParent)
                                                .allMatch(Node::isVisible),
                                () -> Reveal.andFocus(node))));
    }

    public void onSubmitted(Runnable handler) {
        onSubmitted.add(requireNonNull(handler, "handler"));
    }

    public CompletableFuture<Boolean> submit() {
        Store store = whole.ties.store;
        whole.ties.commit();
        Optional<OpenForm<R>> open = store.get(whole.current);
        if (open.isEmpty()) {
            return CompletableFuture.completedFuture(false);
        }
        Command<Boolean> submit = open.get().submit();
        // A second click shares the first one's outcome, which is told once.
        boolean repeats = store.get(open.get().isSubmitting()) || (open.equals(submittedLast) && !whole.isDirty());
        return store.run(submit).thenApply(done -> {
            submittedLast = done ? open : Optional.empty();
            if (!repeats) {
                tell(open.get(), done, () -> List.copyOf(onSubmitted).forEach(Runnable::run), field -> true);
            }
            return done;
        });
    }

    public void check(List<? extends Field<R, ?>> step, Runnable next) {
        whole.ties.commit();
        Optional<OpenForm<R>> open = whole.ties.store.get(whole.current);
        if (open.isPresent() && !checksAStep) {
            Command<Boolean> check = open.get().check(step);
            checksAStep = true;
            whole.ties.store.run(check).whenComplete((passed, failure) -> {
                checksAStep = false;
                if (failure == null && open.equals(whole.ties.store.get(whole.current))) {
                    tell(open.get(), passed, next, field -> step.stream().anyMatch(one -> isWithin(field, one)));
                }
            });
        }
    }

    static boolean isWithin(Field<?, ?> field, Field<?, ?> outer) {
        return field.equals(outer)
                || field.name().startsWith(outer.name() + ".")
                || field.name().startsWith(outer.name() + "[");
    }

    private void tell(OpenForm<R> open, boolean passed, Runnable then, Predicate<Field<R, ?>> counts) {
        try {
            if (whole.ties.isClosed()) {
                return;
            }
            if (passed) {
                then.run();
            } else if (Optional.of(open).equals(whole.ties.store.get(whole.current))) {
                showFirstWrong(open, counts);
            }
        } catch (RuntimeException failure) {
            whole.ties.store.report(failure);
        }
    }

    private void showFirstWrong(OpenForm<R> open, Predicate<Field<R, ?>> counts) {
        Store store = whole.ties.store;
        Map<Field<R, ?>, String> messages = store.get(open.messages());
        List<Field<R, ?>> conflicts = store.get(open.conflicts());
        List<Field<R, ?>> wrong = messages.keySet().stream()
                .filter(field -> counts.test(field) && (!conflicts.contains(field) || store.get(open.isWrong(field))))
                .toList();
        Stream.concat(wrong.stream(), conflicts.stream().filter(counts))
                .filter(field -> spotOf(field).isPresent())
                .findFirst()
                .ifPresent(field -> {
                    Node shown = spotOf(field).orElseThrow().reveal.get();
                    if (!hasLabelOfWhole && !labels.containsKey(field)) {
                        Reveal.explain(shown, requireNonNull(messages.get(field)));
                    }
                });
        failures.set(failures.get() + 1);
        for (Field<R, ?> field : hasLabelOfWhole ? List.<Field<R, ?>>of() : wrong) {
            if (!labels.containsKey(field)
                    && !controls.containsKey(field)
                    && spotOf(field).isEmpty()) {
                throw new IllegalStateException(
                        "The field '" + field + "' is wrong, but nothing in the view shows it: " + messages.get(field));
            }
        }
    }
}
