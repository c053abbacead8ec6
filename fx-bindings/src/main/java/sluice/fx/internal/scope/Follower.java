package sluice.fx.internal.scope;

import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.store.Selector;
import sluice.store.Store;
import sluice.store.Watch;
import sluice.store.internal.Insight;
import sluice.store.internal.Mirror;
import sluice.store.internal.values.Same;

/** Follows a selector while its scope is active, and remembers the last value while it is not. FX thread only. */
public abstract class Follower<T extends @Nullable Object> extends Tie implements BiConsumer<T, T> {
    private @Nullable Watch<T> watch;
    private T last;

    /** Reads the selector first, so that one which cannot work fails at the call that binds it. */
    Follower(Ties ties, Selector<T> selector) {
        last = ties.store.shown().get(selector);
    }

    abstract Ties ties();

    abstract Selector<T> selector();

    abstract void changed(T before, T after);

    /** Holds its ties and selector itself. The listeners of a selected value, which are many, share theirs instead. */
    abstract static class Standalone<T extends @Nullable Object> extends Follower<T> {
        private final Ties ties;
        private final Selector<T> selector;

        Standalone(Ties ties, Selector<T> selector) {
            super(ties, selector);
            this.ties = ties;
            this.selector = selector;
        }

        @Override
        final Ties ties() {
            return ties;
        }

        @Override
        final Selector<T> selector() {
            return selector;
        }
    }

    public static <T extends @Nullable Object> Follower<T> of(
            Ties ties, Selector<T> selector, Consumer<? super T> listener) {
        return new Standalone<>(ties, selector) {
            @Override
            void changed(T before, T after) {
                listener.accept(after);
            }
        };
    }

    @Override
    final boolean keepsWorkGoing() {
        return ties().store.service(Insight.KEY).startsWork(selector());
    }

    /** Whether its listener has yet to hear of its first value. */
    boolean isOwed() {
        return false;
    }

    final T value() {
        return watch == null ? last : watch.value();
    }

    @Override
    protected final void attach(boolean resuming) {
        Store store = ties().store;
        if (resuming) {
            watch = store.subscribe(selector(), this instanceof Mirror ? new MirrorResumption() : new Resumption());
        } else {
            T read = last;
            watch = store.subscribe(selector(), (BiConsumer<T, T>) this);
            if (last == read) {
                last = watch.value();
            }
        }
    }

    private class Resumption implements Consumer<T> {
        @Override
        public void accept(T now) {
            if (isOwed() || !Same.as(last, now)) {
                Follower.this.accept(last, now);
            }
        }
    }

    private final class MirrorResumption extends Resumption implements Mirror {}

    @Override
    final void catchUpNow() {
        if (watch != null && (isOwed() || !Same.as(last, value()))) {
            catchUp();
        }
    }

    /** Takes its turn in the notification now. */
    final void catchUp() {
        T now = value();
        if (isOwed() || now != last) {
            accept(last, now);
        }
    }

    @Override
    protected final void detach() {
        Watch<T> open = watch;
        watch = null;
        if (open != null) {
            open.close();
        }
    }

    @Override
    public final void accept(T ignored, T now) {
        T before = last;
        last = now;
        changed(before, now);
    }
}
