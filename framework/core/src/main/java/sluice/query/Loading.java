package sluice.query;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import sluice.async.AsyncContext;
import sluice.async.internal.ids.IdTable;
import sluice.async.internal.run.Call;
import sluice.async.internal.run.Job;
import sluice.async.internal.run.Run;
import sluice.async.internal.run.RunPart;

/** Ties the run that loads an argument of a query to the cache. Store's thread only. */
record Loading<A, R>(Run<A, R> run, boolean isPaged) implements RunPart<A, R> {
    /** Returns the argument by which the cache knows a load. Its worker gets the one with real ids. Any thread. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    static <A> A keyOf(AsyncContext context) {
        return (A) requireNonNull(Job.of(context).run.argument());
    }

    private @Nullable CachedArgument<?, ?> cached() {
        return QueryCache.of(run.store()).find(run.action(), run.argument());
    }

    /** A paged load keeps the pages of its earlier attempts. */
    @Override
    public boolean mayAttempt() {
        CachedArgument<?, ?> cached = cached();
        if (cached != null
                && !isPaged
                && run.attempts().atWorker()
                && run.attempts().number() > 1) {
            cached.edit(CacheEntry::askedAgain);
        }
        return true;
    }

    @Override
    public void outgoing(Call<A> call) {
        CachedArgument<?, ?> cached = cached();
        call.needsFreshData = cached != null && cached.loads.needsFreshData();
    }

    /** The step after the worker compares it with the cached data. */
    @Override
    public R incoming(R result, boolean isFinal) {
        return isFinal || result == null ? result : IdTable.of(run.store()).fromServer(result);
    }
}
