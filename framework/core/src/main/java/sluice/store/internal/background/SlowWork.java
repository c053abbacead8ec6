package sluice.store.internal.background;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.store.Selector;

/**
 * The work of a background selector, where it can build on earlier results. All methods are pure and called on any
 * thread, and all but {@link #compute} and {@link #chase} are quick.
 *
 * @param <R> a result, which knows the input that it was made from
 */
public interface SlowWork<I extends @Nullable Object, R> extends Function<I, R> {
    /** How well a result answers an input. */
    enum Fit {
        EXACT,
        /** It has the input's data, under an earlier rule such as the last search text. */
        SAME_DATA,
        STALE
    }

    /** Returns the exact result, however long that takes. */
    R compute(I input, @Nullable R earlier);

    /** Like {@link #compute}, from a result that came too late. It must be quicker, or it will be late again. */
    default R chase(I input, R late) {
        return compute(input, late);
    }

    /** Returns what to show before the first result. */
    R placeholder(I input);

    /** Returns the best result that can be had at once. */
    default R keepUp(I input, R earlier) {
        return earlier;
    }

    /** Like {@link #keepUp}, but it takes only the data from the input, and stays with the earlier rule. */
    default R keepUpWithData(I input, R earlier) {
        return earlier;
    }

    /** Returns how well {@code result} answers {@code input}. */
    Fit fit(R result, I input);

    /** Returns whether work on the older input is of no use for the newer. */
    boolean outdates(I older, I newer);

    @Override
    default R apply(I input) {
        return compute(input, null);
    }

    /** Returns a selector that does this work in the background. */
    @SuppressWarnings("NullAway") // It has a placeholder of its own.
    default Selector<R> inBackgroundOf(Selector<I> input) {
        return input.mapInBackground(this, null);
    }
}
