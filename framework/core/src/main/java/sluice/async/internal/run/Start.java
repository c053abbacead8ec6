package sluice.async.internal.run;

import org.jspecify.annotations.Nullable;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.internal.SparingCommand;

/** Asks for a run. */
public record Start<A extends @Nullable Object, R extends @Nullable Object>(Definition<A, R> action, A argument)
        implements SparingCommand<R> {
    @Override
    public String actionType() {
        return action.name;
    }

    @Override
    public void execute(Store store, Reply<R> reply) {
        Runner.of(store).start(action, argument, reply, true);
    }

    @Override
    public void executeUnheld(Store store, Reply<R> reply) {
        Runner.of(store).start(action, argument, reply, false);
    }

    @Override
    public String toString() {
        return action + "(" + (action.isSecret ? "***" : argument) + ")";
    }
}
