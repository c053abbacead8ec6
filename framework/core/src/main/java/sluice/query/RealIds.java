package sluice.query;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import sluice.async.AsyncContext;
import sluice.async.ServerIds;
import sluice.async.Worker;
import sluice.async.internal.IdTable;
import sluice.async.internal.WorkerContext;

/** Where queries meet the ids that a server assigns. */
@SuppressWarnings("unchecked") // Exchanging ids keeps the classes.
final class RealIds {
    private RealIds() {}

    @SuppressWarnings("TypeParameterUnusedInFormals")
    static <A> A argumentOf(AsyncContext context) {
        return (A) requireNonNull(WorkerContext.of(context).serverArgument());
    }

    /** Returns a worker that hands the application's the argument with real ids. */
    static <A, R> Worker<A, R> handedTo(Worker<A, R> worker) {
        return worker instanceof Worker.Staged<A, R> staged
                ? Worker.staged((known, context) -> staged.start(RealIds.<A>argumentOf(context), context))
                : (known, context) -> worker.run(RealIds.<A>argumentOf(context), context);
    }

    /** A push or a reload may have brought a record before the reply to its create. */
    static <A, R> void assigned(CachedArgument<A, R> cached, IdTable ids) {
        Optional<R> before = cached.entry().confirmed();
        Optional<R> after = before.map(ids::withKnownIds);
        if (after.isPresent() && after.get() != before.orElseThrow()) {
            cached.edit(entry -> entry.commit(new Layer.Edit<>(ids, Optional.empty(), ids::withKnownIds, 0), false));
        }
    }

    static void createDispatched(CachedArgument<?, ?> cached) {
        if (cached.entry().status().error().orElse(null) instanceof ServerIds.NotCreatedException) {
            cached.invalidate();
        }
    }
}
