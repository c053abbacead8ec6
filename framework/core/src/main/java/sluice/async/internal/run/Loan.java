package sluice.async.internal.run;

import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Worker;
import sluice.store.Store;
import sluice.store.internal.threads.WorkerPool;

/** The context of a run, lent to a thread that is no worker's, so that a sign-out or a close stops its work too. */
public final class Loan implements AutoCloseable {
    private static final AsyncAction<Loan, None> LEND = Definition.ofSluice("sluice/lend", Worker.staged(Loan::lend));

    private final CompletableFuture<AsyncContext> lent = new CompletableFuture<>();
    private final CompletableFuture<None> returned = new CompletableFuture<>();

    private Loan() {}

    /**
     * Lends the job that has asked for the work, while that lasts. Close it on the same thread, which is not the
     * store's.
     */
    public static Loan from(Store store, Optional<Job> asking) {
        Loan loan = new Loan();
        WorkerPool.setGuest(true);
        try {
            asking.filter(job -> job.isCancelled() || !job.isDone)
                    .ifPresentOrElse(
                            loan.lent::complete,
                            () -> store.run(LEND.with(loan)).whenDone(() -> loan.lent.cancel(false)));
        } catch (RuntimeException closed) {
            loan.close();
            throw closed;
        }
        return loan;
    }

    private CompletionStage<None> lend(AsyncContext context) {
        lent.complete(context);
        return returned;
    }

    /** Throws a {@link CancellationException} if the run has ended before it began. */
    public AsyncContext context() {
        return lent.join();
    }

    @Override
    public void close() {
        WorkerPool.setGuest(false);
        returned.complete(None.NONE);
    }

    @Override
    public String toString() {
        return "to a thread";
    }
}
