package sluice.store;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.store.internal.background.SlowWork;
import sluice.store.internal.background.SlowWork.Fit;

/**
 * The definition of a selector that is computed in the background. Its {@link #progress} is the best that can be made
 * at once of the input and of the store's {@link Standing}. Only a {@link CatchUp} changes that, so readers on other
 * threads and views of the past leave no trace.
 */
final class Background<I extends @Nullable Object, R> implements Function<Store, Subscription> {
    private static final Selector<Boolean> NEVER = Selector.constant(false);

    /** What one store last showed. It is replaced when a worker has brought news, and changed in place otherwise. */
    static final class Standing<R> {
        final int era;
        /** The input on which the work failed, which is not tried again, or this. */
        final @Nullable Object failedOn;

        volatile @Nullable R shown;

        Standing(int era, @Nullable R shown) {
            this.era = era;
            this.shown = shown;
            this.failedOn = this;
        }

        Standing(int era, R shown, @Nullable Object failedOn) {
            this.era = era;
            this.shown = shown;
            this.failedOn = failedOn;
        }
    }

    /** Not a record, since comparing results is for those who use them. */
    static final class Progress<I extends @Nullable Object, R> {
        final int era;
        final I input;
        final R shown;
        final boolean behind;
        /** Its input is itself catching up, so work on it would mix two states. */
        final boolean waiting;

        Progress(int era, I input, R shown, boolean behind, boolean waiting) {
            this.era = era;
            this.input = input;
            this.shown = shown;
            this.behind = behind;
            this.waiting = waiting;
        }
    }

    final SlowWork<I, R> work;
    final Signal<Standing<R>> standing = new Signal<>(this::standingIn);
    final Derived<Progress<I, R>> progress;
    final Selector<R> result;
    private final Standing<R> none = new Standing<>(-1, null);
    private final Selector<Boolean> behind;

    Background(Selector<I> input, SlowWork<I, R> work) {
        this.work = work;
        this.progress =
                Derived.incremental(this::advance, input, input.isCatchingUp(), standing, Signal.ERA, Signal.IS_PAST);
        Selector<Progress<I, R>> observed = progress.whileObserved(this);
        this.result = observed.map(now -> now.shown);
        this.behind = observed.map(now -> now.behind || now.waiting);
    }

    @SuppressWarnings("unchecked") // Only its own is kept there.
    private Standing<R> standingIn(State state) {
        Object kept = state.slices.memories.keptFor(progress);
        return kept == null ? none : (Standing<R>) kept;
    }

    @Override
    public Subscription apply(Store store) {
        return new CatchUp<>(store, this);
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // The memo and the values are this selector's own.
    private Progress<I, R> advance(Derived.@Nullable Memo memo, @Nullable Object[] values) {
        I input = (I) values[0];
        boolean waiting = (Boolean) values[1];
        Standing<R> last = (Standing<R>) values[2];
        int era = (Integer) values[3];
        if ((Boolean) values[4]) {
            // Time travel starts no work, so the past is computed on the spot.
            R earlier = memo == null ? null : ((Progress<I, R>) memo.result()).shown;
            boolean isKnown = earlier != null && work.fit(earlier, input) == Fit.EXACT;
            return new Progress<>(era, input, isKnown ? earlier : work.compute(input, earlier), false, false);
        }
        // Nothing that was made before a Reset or sign-out is shown after it.
        R earlier = last.era == era ? last.shown : null;
        R shown = keptUp(input, earlier == null ? work.placeholder(input) : earlier, waiting);
        boolean isBehind = work.fit(shown, input) != Fit.EXACT && (last.era != era || last.failedOn != input);
        return new Progress<>(era, input, shown, isBehind, waiting);
    }

    R keptUp(I input, R earlier, boolean waiting) {
        try {
            return waiting ? work.keepUpWithData(input, earlier) : work.keepUp(input, earlier);
        } catch (RuntimeException leftToTheWorker) {
            return earlier;
        }
    }

    static Selector<Boolean> isAnyBehindIn(Selector<?> selector) {
        List<Selector<Boolean>> each = new ArrayList<>();
        selector.forEachRead(read -> {
            if (read instanceof Observed<?> observed && observed.start instanceof Background<?, ?> background) {
                each.add(background.behind);

                return false;
            }
            if (read instanceof Switched<?> switched) {
                each.add(
                        switched.choice.flatMap(chosen -> requireNonNull(chosen).isCatchingUp()));
            }
            return true;
        });
        return each.isEmpty() ? NEVER : Selector.all(each).map(behind -> behind.contains(true));
    }
}
