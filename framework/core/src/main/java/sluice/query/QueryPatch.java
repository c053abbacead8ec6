package sluice.query;

import java.util.Optional;
import java.util.function.UnaryOperator;
import sluice.async.Patch;
import sluice.store.Action;

record QueryPatch<A, R>(Query<A, R> query, A argument, Optional<R> empty, UnaryOperator<R> change) implements Patch {
    @Override
    public Action show(long runId) {
        return query.command(
                "patch",
                argument,
                (item, reply) -> item.edit(entry -> entry.with(new Layer<>(runId, empty, change, false))));
    }

    @Override
    public Action withdraw(long runId) {
        return query.command("unpatch", argument, (item, reply) -> item.edit(entry -> entry.without(runId)));
    }

    @Override
    public Action confirm(long runId) {
        return query.command(
                "confirm",
                argument,
                (item, reply) -> item.overtake(entry -> entry.with(new Layer<>(runId, empty, change, true))));
    }
}
