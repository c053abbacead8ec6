package sluice.store;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Another selector's result, with work that lasts as long as anyone subscribes. */
final class Observed<T extends @Nullable Object> extends Selector<T> {
    final Selector<T> input;
    final Function<Store, Subscription> start;

    Observed(Selector<T> input, Function<Store, Subscription> start) {
        this.input = input;
        this.start = start;
    }

    @Override
    Selector<?>[] inputs() {
        return new Selector<?>[] {input};
    }

    /** A background selector has no result without its work. */
    @Override
    Selector<T> withoutWork() {
        return start instanceof Background ? this : input.withoutWork();
    }

    static boolean isReadBy(Selector<?> selector) {
        boolean[] found = {false};
        selector.forEachRead(read -> {
            found[0] |= read instanceof Observed<?> observed && !(observed.start instanceof Background);
            return !found[0];
        });
        return found[0];
    }
}
