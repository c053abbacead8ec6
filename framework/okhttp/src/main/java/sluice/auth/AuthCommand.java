package sluice.auth;

import static java.util.Objects.requireNonNullElse;
import static sluice.async.None.NONE;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import sluice.async.None;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.internal.Instruction;

/** Not a record, so that no tool finds the tokens inside. */
final class AuthCommand implements Instruction<None> {
    private final String name;
    private final Function<Store, CompletableFuture<?>> work;

    AuthCommand(String name, Function<Store, CompletableFuture<?>> work) {
        this.name = name;
        this.work = work;
    }

    @Override
    public String actionType() {
        return name;
    }

    @Override
    public void execute(Store store, Reply<None> reply) {
        work.apply(store).whenComplete((unused, failure) -> {
            if (failure == null) {
                reply.succeed(NONE);
            } else {
                reply.fail(
                        failure instanceof CompletionException
                                ? requireNonNullElse(failure.getCause(), failure)
                                : failure);
            }
        });
    }

    @Override
    public String toString() {
        return name;
    }
}
