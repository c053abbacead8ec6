package sluice.async.internal.run;

import org.jspecify.annotations.Nullable;

/** One call of a worker or step, as the parts shape it before it leaves the store's thread. */
public final class Call<A extends @Nullable Object> {
    /** Tells the steps of a run apart. It is empty for the worker. */
    public final String step;

    public final int attempt;
    public A argument;
    public @Nullable String idempotencyKey;
    public @Nullable String version;
    /** Whether what a transport has cached may be out of date. */
    public boolean needsFreshData;
    /** Runs in the background, just before the call. */
    public Runnable first = () -> {};
    /** Runs in the background, as soon as it has an outcome. */
    public Runnable last = () -> {};

    Call(String step, int attempt, A argument) {
        this.step = step;
        this.attempt = attempt;
        this.argument = argument;
    }
}
