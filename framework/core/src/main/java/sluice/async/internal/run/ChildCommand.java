package sluice.async.internal.run;

import org.jspecify.annotations.Nullable;
import sluice.store.Command;
import sluice.store.Reply;
import sluice.store.Store;

/** Starts a command on behalf of a run's worker, so that the runs it leads to know their parent. */
public final class ChildCommand<R extends @Nullable Object> implements Command<R> {
    private final Run<?, ?> parent;
    private final Command<R> command;
    private final boolean awaited;

    ChildCommand(Run<?, ?> parent, Command<R> command, boolean awaited) {
        this.parent = parent;
        this.command = command;
        this.awaited = awaited;
    }

    @Override
    public String actionType() {
        return parent.definition() + "/await";
    }

    @Override
    public void execute(Store store, Reply<R> reply) {
        // Any other command may be answered from a cache, with no run of its own to say so.
        if (parent.isAborted() || !(command instanceof Start || parent.mayShare())) {
            reply.cancel(true);
            return;
        }
        parent.family().isHandingOver = !awaited;
        try {
            // A reply that the worker may never look at stays unobserved, so that a failure is logged.
            parent.runner().sendFrom(parent, () -> store.run(command).forwardTo(awaited ? handingBack(reply) : reply));
        } finally {
            parent.family().isHandingOver = false;
        }
    }

    private Reply<R> handingBack(Reply<R> reply) {
        Reply<R> raw = reply.newIncompleteFuture();
        raw.thenApply(result -> result == null ? result : parent.through(result, RunPart::handedBack))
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
