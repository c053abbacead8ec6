package sluice.async;

import org.jspecify.annotations.Nullable;
import sluice.store.Command;
import sluice.store.Reply;
import sluice.store.Store;

/** Starts a command on behalf of a run's worker, so that the runs it leads to know their parent. */
final class ChildCommand<R extends @Nullable Object> implements Command<R> {
    private final Run<?, ?> parent;
    private final Command<R> command;

    ChildCommand(Run<?, ?> parent, Command<R> command) {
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
        parent.runner.sendFrom(parent, () -> {
            Reply<R> inner = store.run(command);
            reply.whenDone(() -> inner.cancel(true));
            inner.whenComplete((result, error) -> {
                if (error == null) {
                    reply.complete(result);
                } else {
                    reply.completeExceptionally(error);
                }
            });
        });
    }

    @Override
    public String toString() {
        return actionType() + "(" + command.actionType() + ")";
    }
}
