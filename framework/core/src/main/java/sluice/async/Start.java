package sluice.async;

import org.jspecify.annotations.Nullable;
import sluice.store.Command;
import sluice.store.Reply;
import sluice.store.Store;

/** Asks for a run. */
record Start<A extends @Nullable Object, R extends @Nullable Object>(AsyncAction<A, R> action, A argument)
        implements Command<R> {
    @Override
    public String actionType() {
        return action.name();
    }

    @Override
    public void execute(Store store, Reply<R> reply) {
        Runner.of(store).start(action, argument, reply);
    }

    @Override
    public String toString() {
        return action + "(" + argument + ")";
    }
}
