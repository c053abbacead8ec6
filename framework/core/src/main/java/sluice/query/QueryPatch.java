package sluice.query;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import sluice.async.Patch;
import sluice.store.Action;

/** A patch of one argument's data, or of every cached argument's if none is given. */
record QueryPatch<A, R>(Query<A, R> query, Optional<A> argument, Optional<R> empty, UnaryOperator<R> change)
        implements Patch {
    @Override
    public Action show(long runId) {
        return toEach("patch", item -> item.edit(entry -> entry.with(new Layer<>(runId, empty, change, false))));
    }

    @Override
    public Action withdraw(long runId) {
        return toEach("unpatch", item -> item.edit(entry -> entry.without(runId)));
    }

    @Override
    public Action confirm(long runId) {
        return toEach("confirm", item -> item.overtake(entry -> entry.with(new Layer<>(runId, empty, change, true))));
    }

    private Action toEach(String verb, Consumer<Item<A, R>> work) {
        return new QueryCommand<>(query, verb, argument, (item, reply) -> work.accept(item));
    }
}
