package sluice.store;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.store.internal.SlowWork;
import sluice.store.internal.SlowWork.Fit;

/**
 * The definition of a selector that is computed in the background. Its {@link #progress} is an ordinary selector, of
 * the input and of what a worker has last delivered; while it is observed, a {@link CatchUp} keeps workers going.
 */
final class Background<I extends @Nullable Object, R> implements Function<Store, Subscription> {
    private static final Selector<Boolean> NEVER = Derived.of(none -> false);

    /** What a worker made of an input, or nothing if it failed. Not a record, so that each one is news. */
    static final class Delivery<I extends @Nullable Object, R> {
        final int era;
        final I input;
        final @Nullable R result;

        Delivery(int era, I input, @Nullable R result) {
            this.era = era;
            this.input = input;
            this.result = result;
        }
    }

    /** Not a record, since comparing results is for those who use them. */
    static final class Progress<I extends @Nullable Object, R> {
        final int era;
        final I input;
        final R shown;
        final boolean behind;

        Progress(int era, I input, R shown, boolean behind) {
            this.era = era;
            this.input = input;
            this.shown = shown;
            this.behind = behind;
        }
    }

    final SlowWork<I, R> work;
    final Signal<Optional<?>> delivered = new Signal<>(state -> state.slices.memories.deliveries.getOrDefault(this, Optional.empty()));
final Selector<Progress<I, R>> progress;
    final Selector<R> result;
    private final Selector<Boolean> behind;

    Background(Selector<I> input, SlowWork<I, R> work) {
        this.work = work;
        this.progress = Derived.incremental(this::advance, input, Signal.ERA, delivered);
        Selector<Progress<I, R>> observed = progress.whileObserved(this);
        this.result = observed.map(now -> now.shown);
        this.behind = observed.map(now -> now.behind);
    }

    @Override
    public Subscription apply(Store store) {
        return new CatchUp<>(store, this);
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // The memo and the values are this selector's own.
    private Progress<I, R> advance(Derived.@Nullable Memo memo, @Nullable Object[] values) {
        I input = (I) values[0];
        int era = (Integer) values[1];
        // Nothing that was made before a Reset or sign-out is shown after it.
        Progress<I, R> last = memo == null ? null : (Progress<I, R>) memo.result();
        R shown = work.keepUp(input, last == null || last.era != era ? null : last.shown);
        Fit fit = work.fit(shown, input);
        Delivery<I, R> delivery = ((Optional<Delivery<I, R>>) values[2]).orElse(null);
        if (fit == Fit.EXACT || delivery == null || delivery.era != era) {
            return new Progress<>(era, input, shown, fit != Fit.EXACT);
        }
        if (delivery.result == null) {
            return new Progress<>(era, input, shown, delivery.input != input);
        }
        if ((memo == null || memo.inputs()[2] != values[2]) && !work.outdates(delivery.input, input)) {
            R fresh = work.keepUp(input, delivery.result);
            Fit freshFit = work.fit(fresh, input);
            // A result that lacks edits which are already on show waits until it has them too.
            if (freshFit == Fit.EXACT || fit == Fit.STALE) {
                return new Progress<>(era, input, fresh, freshFit != Fit.EXACT);
            }
        }
        return new Progress<>(era, input, shown, true);
    }

    static Selector<Boolean> isAnyBehindIn(Selector<?> selector) {
        List<Selector<Boolean>> each = new ArrayList<>();
        selector.forEachRead(read -> {
            if (read instanceof Observed<?> observed && observed.start instanceof Background<?, ?> background) {
                each.add(background.behind);
            } else if (read instanceof Switched<?> switched) {
                each.add(
                        switched.choice.flatMap(chosen -> requireNonNull(chosen).isCatchingUp()));
            }
        });
        return each.isEmpty() ? NEVER : Selector.all(each).map(behind -> behind.contains(true));
    }
}
