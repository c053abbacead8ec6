package sluice.store.internal;

import java.util.List;
import java.util.Set;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.store.Service;
import sluice.store.Slice;

/** What Sluice's own modules may know of how selectors and actions are made. Any thread, but for the costs. */
public interface Insight {
    /** Every store provides it. */
    Service<Insight> KEY = Service.of("insight");

    /** A value that carries one of the application's functions, such as a predicate. */
    interface Ruled {
        /** Returns the function. */
        Object rule();
    }

    /**
     * What one step of a selector has cost on the store's thread.
     *
     * @param count how often it was computed
     * @param nanos how long that took in all, comparing its results included
     * @param worstNanos the longest time
     */
    record Cost(Selector<?> selector, long count, long nanos, long worstNanos) {}

    /** Returns whether observing a selector keeps work going, as for a query. What a flatMap chooses does not count. */
    boolean startsWork(Selector<?> selector);

    /** Returns whether an action is that of an automatic slice. */
    boolean isBookkeeping(Action action);

    /** Returns the steps of a selector, its own first. */
    List<Selector<?>> stepsOf(Selector<?> selector);

    /** Returns the class of the function that a step was made with, or of the step. */
    Class<?> functionOf(Selector<?> step);

    /** Returns the classes of all functions that the observed selectors use. Store's thread only. */
    Set<Class<?>> functions();

    /** Starts timing selectors from zero, or stops. Store's thread only. */
    void measure(boolean on);

    /** Returns what the selectors that still exist have cost. Store's thread only. */
    List<Cost> costs();

    /** Returns the container that a slice was declared as, and then its type arguments; or nothing. */
    List<Class<?>> classesOf(Slice<?> slice);
}
