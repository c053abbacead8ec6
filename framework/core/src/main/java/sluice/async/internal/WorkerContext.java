package sluice.async.internal;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncContext;
import sluice.store.State;

/** What Sluice's own workers can reach beyond {@link AsyncContext}. Any thread. */
public interface WorkerContext {
    /** Returns the inside of a context. */
    static WorkerContext of(AsyncContext context) {
        return (WorkerContext) context;
    }

    /** Returns the delivery of the write that the worker serves, itself or through the runs that wait for it. */
    @Nullable
    Delivery delivery();

    /** Tells the steps of a run apart. It is empty for the worker. */
    String step();

    /** Returns the state of the moment when this attempt got its turn, until it waits or acts, and then the present. */
    State stateAtTurn();

    /** Like {@link #stateAtTurn}, for a request, which counts as acting. */
    State stateForRequest();

    /** Returns what the run keeps under a key from one attempt to the next. */
    <T> T remembered(Object key, Supplier<T> first);

    /** Marks the run, and those that it waits for, as an exchange of secrets, of which nothing may be quoted. */
    void keepConfidential();

    /** Returns whether that was done. */
    boolean isConfidential();

    /** Returns whether what a transport has cached may be out of date for this attempt. */
    boolean needsFreshData();

    /** Returns the run's argument with real ids. A query's loader gets it with those that its cache knows. */
    @Nullable
    Object serverArgument();
}
