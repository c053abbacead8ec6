package sluice.async;

import org.jspecify.annotations.Nullable;
import sluice.async.internal.IdTable;
import sluice.async.internal.run.Failures;
import sluice.store.Command;
import sluice.store.Reply;
import sluice.store.Store;

/** Starts a command on behalf of a run's worker, so that the runs it leads to know their parent. */
final class ChildCommand<R extends @Nullable Object> implements Command<R> {
    private final Run<?, ?> parent;
    private final Command<R> command;
    private final boolean awaited;

    ChildCommand(Run<?, ?> parent, Command<R> command, boolean awaited) {
        this.awaited = awaited;
        this.parent = parent;
        this.command = command;
    }

    @Override
    public String actionType() {
        return parent.action.name() + "/await";
    }

    @Override
    public void execute(Store store, Reply<R> reply) {
        if (parent.aborted) {
            reply.cancel(true);
            return;
        }
        if (!(command instanceof Start) && !parent.boundary.tryBind(parent)) {
            // It may be answered from a cache of the user's data, with no run of its own to say so.
            reply.cancel(true);
            return;
        }
        parent.isHandingOver = !awaited;
        try {
            parent.runner.sendFrom(parent, () -> store.run(command).forwardTo(withRealIds(reply)));
        } finally {
            parent.isHandingOver = false;
        }
    }

    /**
     * A worker deals in the server's ids. A reply that it may never look at stays unobserved, so that a failure is
     * logged.
     */
    private Reply<R> withRealIds(Reply<R> reply) {
        IdTable ids = parent.runner.ids;
        if (!awaited || !ids.isInUse()) {
            return reply;
        }
        Reply<R> raw = reply.newIncompleteFuture();
        raw.thenApply(result -> result == null ? result : ids.withRealIds(result))
                .whenComplete((result, failure) -> {
                    if (failure == null) {
                        reply.complete(result);
                    } else {
                        reply.completeExceptionally(Failures.unwrapped(failure));
                    }
                });
        reply.whenDone(() -> raw.cancel(true));
        return raw;
    }

    @Override
    public String toString() {
        return actionType() + "(" + command.actionType() + ")";
    }
}
