package sluice.store;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.store.internal.Selectors;
import sluice.store.internal.background.PureCode;
import sluice.store.internal.values.Same;

/** A memoised function of other selectors. */
final class Derived<T extends @Nullable Object> extends Selector<T> implements Selectors.Source {
    private final Selector<?>[] inputs;
    private final Formula<T> formula;
    private final boolean incremental;

    /** By which a tool finds the code that has declared it. */
    Class<?> function = Derived.class;

    /** One for each store that has computed this. Kept here, since a result may refer to whatever holds this. */
    volatile Memories.@Nullable Cell cells;

    /** Kept, so that those who read it share its memo. A race makes two, which does no harm. */
    private @Nullable Derived<T> withoutWork;

    interface Formula<T extends @Nullable Object> {
        T compute(@Nullable Memo last, @Nullable Object[] inputs);
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared, never changed.
    record Memo(
            long version,
            @Nullable Object[] inputs,
            @Nullable Object result) {}

    private Derived(Formula<T> formula, boolean incremental, Selector<?>[] inputs) {
        this.formula = formula;
        this.incremental = incremental;
        this.inputs = new Selector<?>[inputs.length];
        for (int i = 0; i < inputs.length; i++) {
            this.inputs[i] =
                    requireNonNull(inputs[i], "An input selector is null. Is it declared further down?").definition;
        }
    }

    static <T extends @Nullable Object> Derived<T> of(Function<@Nullable Object[], T> function, Selector<?>... inputs) {
        return new Derived<>((last, values) -> function.apply(values), false, inputs);
    }

    static <T extends @Nullable Object> Derived<T> incremental(Formula<T> formula, Selector<?>... inputs) {
        return new Derived<>(formula, true, inputs);
    }

    Derived<T> by(Object given) {
        function = given.getClass();
        return this;
    }

    @Override
    Selector<?>[] inputs() {
        return inputs;
    }

    @Override
    Selector<T> withoutWork() {
        Derived<T> known = withoutWork;
        if (known == null) {
            Selector<?>[] plain = Stream.of(inputs).map(Selector::withoutWork).toArray(Selector<?>[]::new);
            known = Arrays.equals(plain, inputs) ? this : new Derived<>(formula, incremental, plain);
            withoutWork = known;
        }
        return known;
    }

    /** Computes for a reader, who does not know whether an input has changed. An older state leaves no memo. */
    @Nullable
    Object read(Memories.Cell cell, @Nullable Object[] values, long version) {
        Memo last = cell.memo;
        Memo next;
        if (last != null && Same.all(last.inputs, values)) {
            // An incremental result belongs to the very inputs that it came from, not to equal ones.
            next = new Memo(version, incremental ? last.inputs : values, last.result);
        } else {
            PureCode pure = PureCode.enter();
            try {
                next = new Memo(version, values, formula.compute(last, values));
            } finally {
                pure.exit();
            }
        }
        if (last == null || last.version < version) {
            cell.memo = next;
        }
        return next.result;
    }

    /** Computes for the store's graph, which knows that an input has changed. */
    @Nullable
    Object recompute(Memories.Cell cell, @Nullable Object[] values, long version) {
        Memo last = cell.memo;
        Object result = last != null && same(last.inputs, values) ? last.result : formula.compute(last, values);
        cell.memo = new Memo(version, values, result);
        return result;
    }

    private static boolean same(@Nullable Object[] a, @Nullable Object[] b) {
        for (int i = 0; i < a.length; i++) {
            if (a[i] != b[i]) {
                return false;
            }
        }
        return true;
    }

    @Override
    public Selectors maker() {
        return new OwnSelectors();
    }
}
