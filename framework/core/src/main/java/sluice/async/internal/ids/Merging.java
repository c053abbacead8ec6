package sluice.async.internal.ids;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.RetryHint;
import sluice.async.Worker;
import sluice.async.internal.run.Run;
import sluice.async.internal.run.RunPart;

/** Answers a conflict with the step that {@link AsyncAction#onConflict} was given. Store's thread only. */
public final class Merging<A extends @Nullable Object, R extends @Nullable Object> implements RunPart<A, R> {
    private static final int MOST_MERGES = 10;

    private final Run<A, R> run;
    private final Worker<A, Optional<A>> merge;
    private int merges;

    public Merging(Run<A, R> run, Worker<A, Optional<A>> merge) {
        this.run = run;
        this.merge = merge;
    }

    @Override
    public boolean failed(Throwable error, RetryHint hint) {
        boolean takes = run.attempts().atWorker() && hint.isConflict() && merges < MOST_MERGES;
        if (takes) {
            run.attempts().replaceArgument("merge", merge, IdTable.of(run.store())::fromServer, error);
        }
        return takes;
    }

    /** Only here, since a merge that an outage has stopped does not count. */
    @Override
    public void replaced(A argument) {
        merges++;
    }
}
