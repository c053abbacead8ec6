package sluice.store.internal.background;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.store.internal.values.Same;

/** An application's own function as background work. It starts from nothing each time. */
public record PlainWork<I extends @Nullable Object, R extends @Nullable Object>(
        Function<? super I, ? extends R> function, R meanwhile) implements SlowWork<I, PlainWork.Result<R>> {
    private static final Object NO_INPUT = new Object();

    /** Not a record, so that only its value is ever compared. */
    public static final class Result<R extends @Nullable Object> {
        private final @Nullable Object input;
        public final R value;

        private Result(@Nullable Object input, R value) {
            this.input = input;
            this.value = value;
        }
    }

    @Override
    public Result<R> compute(I input, @Nullable Result<R> earlier) {
        return new Result<>(input, function.apply(input));
    }

    @Override
    public Result<R> placeholder(I input) {
        return new Result<>(NO_INPUT, meanwhile);
    }

    @Override
    public Fit fit(Result<R> result, I input) {
        return Same.as(result.input, input) ? Fit.EXACT : Fit.STALE;
    }

    @Override
    public boolean outdates(I older, I newer) {
        return !Same.as(older, newer);
    }
}
