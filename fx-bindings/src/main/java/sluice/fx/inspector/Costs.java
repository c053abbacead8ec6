package sluice.fx.inspector;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import sluice.store.Selector;
import sluice.store.Store;
import sluice.store.internal.Insight;

/** What the selectors have cost, each step under the nearest constant of the application's that it is part of. */
final class Costs {
    private static final String OWN = "Sluice's own";

    private record Row(String name, long count, long nanos, long worstNanos) {
        Row plus(Row other) {
            return new Row(name, count + other.count, nanos + other.nanos, Math.max(worstNanos, other.worstNanos));
        }
    }

    private record Constant(String name, int steps) {}

    private final Insight insight;
    private final Set<Class<?>> searched = new HashSet<>();
    private final Map<Selector<?>, Constant> constants = new HashMap<>();

    private Costs(Insight insight) {
        this.insight = insight;
    }

    static Listing<?> of(Store store) {
        Costs costs = new Costs(store.service(Insight.KEY));
        Button again = new Button("Start again");
        again.setOnAction(event -> costs.insight.measure(true));
        return new Listing<Row>("selectors", "No selector was computed yet", costs::rows, Row::name)
                .above(again)
                .above(new Label("Time on the store's thread since the inspector opened, costliest first"))
                .column("Selector", 520, Row::name)
                .column("Steps computed", 140, row -> String.format(Locale.ROOT, "%,d", row.count))
                .column("In all", 110, row -> Tables.text(Duration.ofNanos(row.nanos)))
                .column("Longest step", 120, row -> Tables.text(Duration.ofNanos(row.worstNanos)));
    }

    private List<Row> rows() {
        insight.functions()
                .forEach(function -> authorOf(function).filter(searched::add).ifPresent(this::findConstantsIn));
        Map<String, Row> byName = new HashMap<>();
        for (Insight.Cost cost : insight.costs()) {
            String name = nameOf(cost.selector());
            byName.merge(name, new Row(name, cost.count(), cost.nanos(), cost.worstNanos()), Row::plus);
        }
        return byName.values().stream()
                .sorted(Comparator.comparingLong(Row::nanos).reversed())
                .limit(100)
                .toList();
    }

    private String nameOf(Selector<?> step) {
        Constant constant = constants.get(step);
        if (constant != null) {
            return constant.name;
        }
        return authorOf(insight.functionOf(step))
                .map(type -> "In " + type.getSimpleName() + ": " + step)
                .orElse(OWN);
    }

    /** Returns the application's class in which a function was written. */
    private static Optional<Class<?>> authorOf(Class<?> function) {
        Class<?> host = function.getNestHost();
        boolean isLibrary = host.getName()
                        .matches(
                                "java\\..*|sluice\\.(store|collection|async|query|form|live|history|http|auth|persist)\\..*")
                || host.getName().matches("sluice\\.fx\\.(internal\\..*|ViewScope|Bound.*)");
        return isLibrary ? Optional.empty() : Optional.of(host);
    }

    private void findConstantsIn(Class<?> type) {
        for (Field field : type.getDeclaredFields()) {
            if (Modifier.isStatic(field.getModifiers())
                    && Selector.class.isAssignableFrom(field.getType())
                    && field.trySetAccessible()) {
                List<Selector<?>> steps = stepsIn(field);
                Constant constant = new Constant(type.getSimpleName() + "." + field.getName(), steps.size());
                steps.forEach(step ->
                        constants.merge(step, constant, (one, other) -> one.steps <= other.steps ? one : other));
            }
        }
    }

    private List<Selector<?>> stepsIn(Field field) {
        try {
            return field.get(null) instanceof Selector<?> selector ? insight.stepsOf(selector) : List.of();
        } catch (IllegalAccessException closed) {
            return List.of();
        }
    }
}
