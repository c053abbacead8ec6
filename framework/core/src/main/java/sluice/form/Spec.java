package sluice.form;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncContext;
import sluice.async.Worker;
import sluice.form.internal.Message;
import sluice.store.internal.Settings;

/** All that is declared of a field, a row or a whole form, without its types. Immutable. */
final class Spec extends Settings<Spec> {
    static final Duration USUAL_PAUSE = Duration.ofMillis(300);

    record SlowCheck(Worker<Object, Boolean> isRight, Message message) {}

    record Condition(Field<?, ?> field, Predicate<Object> holds) {}

    final String name;
    final Function<Object, @Nullable Object> read;

    // Set only on a fresh copy.
    boolean isSecret;
    boolean isOptional;
    boolean isInOptional;
    boolean needsText;
    Duration pause = USUAL_PAUSE;
    List<Function<Object, Optional<Message>>> checks = List.of();
    List<SlowCheck> slowChecks = List.of();

    @Nullable
    Condition condition;

    /** For a nested record, a row or a form. */
    @Nullable
    FieldGroup<?> group;

    /** For a list: each of its rows. */
    @Nullable
    Spec row;

    @Nullable
    Function<Object, @Nullable Object> keyOf;

    @SuppressWarnings("unchecked") // It is only ever given its own record.
    Spec(String name, Function<?, ? extends @Nullable Object> read) {
        this.name = name;
        this.read = (Function<Object, @Nullable Object>) requireNonNull(read, "read");
    }

    static Spec of(FieldGroup<?> group) {
        return new Spec("", Function.identity()).with(it -> it.group = group);
    }

    static boolean same(@Nullable Object one, @Nullable Object other) {
        return (one instanceof BigDecimal a && other instanceof BigDecimal b)
                ? a.compareTo(b) == 0
                : Objects.deepEquals(one, other);
    }

    /** Returns the fields of a group, and nothing for any other. */
    List<Spec> parts() {
        return group == null ? List.of() : group.specs;
    }

    @Nullable
    Object valueIn(@Nullable Object record) {
        return record == null ? null : read.apply(record);
    }

    /** Returns whether it, or anything inside it, matches. */
    boolean has(Predicate<Spec> wanted) {
        return wanted.test(this)
                || (row != null && row.has(wanted))
                || parts().stream().anyMatch(part -> part.has(wanted));
    }

    /** Returns the rows of a list by their paths' keys. */
    Map<String, Object> rowsOf(@Nullable Object list) {
        Map<String, Object> rows = new LinkedHashMap<>();
        for (Object one : list == null ? List.of() : (List<?>) list) {
            if (rows.put(keyTextOf(one), one) != null) {
                throw new IllegalStateException("Two rows of '" + name + "' have the key " + keyOf(one));
            }
        }
        return rows;
    }

    Object keyOf(Object one) {
        return requireNonNull(requireNonNull(keyOf).apply(one), () -> "A row of '" + name + "' has no key");
    }

    String keyTextOf(Object one) {
        return Paths.textOf(keyOf(one));
    }

    /** Returns whether two values are the same in all that the form shows. */
    boolean areAlike(@Nullable Object one, @Nullable Object other) {
        if (row != null) {
            Map<String, Object> these = rowsOf(one);
            Map<String, Object> those = rowsOf(other);
            Spec each = row;
            return List.copyOf(these.keySet()).equals(List.copyOf(those.keySet()))
                    && these.entrySet().stream().allMatch(it -> each.areAlike(it.getValue(), those.get(it.getKey())));
        }
        return group == null
                ? same(one, other)
                : parts().stream().allMatch(part -> part.areAlike(part.valueIn(one), part.valueIn(other)));
    }

    @Nullable
    Message problemOf(@Nullable Object value) {
        if (value == null || isEmptyText(value)) {
            return isOptional ? null : Message.of(Language.REQUIRED);
        }
        return checks.stream()
                .flatMap(check -> check.apply(value).stream())
                .findFirst()
                .orElse(null);
    }

    boolean isEmptyText(@Nullable Object value) {
        return value instanceof String text && (isOptional ? text.isEmpty() : needsText && text.isBlank());
    }

    Optional<Message> slowProblemOf(Object value, AsyncContext context) throws Exception {
        for (SlowCheck check : slowChecks) {
            if (!check.isRight.run(value, context)) {
                return Optional.of(check.message);
            }
        }
        return Optional.empty();
    }

    /** Tells the path of each field that is not secret, with [] for a row. */
    void forEachSaved(String path, BiConsumer<String, Spec> found) {
        if (!path.isEmpty() && !isSecret) {
            found.accept(path, this);
        }
        if (row != null) {
            row.forEachSaved(Paths.ofRow(path, ""), found);
        }
        parts().forEach(part -> part.forEachSaved(Paths.joined(path, part.name), found));
    }
}
