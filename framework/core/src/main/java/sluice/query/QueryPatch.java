package sluice.query;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import sluice.async.Patch;
import sluice.query.Layer.Edit;
import sluice.store.Action;

/** A patch of one argument's data, or of every argument's if none is given. */
record QueryPatch<A, R>(Query<A, R> query, Optional<A> argument, Optional<R> empty, BiFunction<? super A, R, R> change)
        implements Patch {
    /** A patch is replayed over data that it has never seen; one that no longer fits must not block the reload. */
    Edit<R> editFor(CachedArgument<A, R> cached) {
        A target = cached.argument;
        FailedPatches failed = cached.failedPatches();
        return new Edit<>(
                change,
                empty,
                data -> {
                    try {
                        return requireNonNull(change.apply(target, data), "The patch returned null");
                    } catch (RuntimeException failure) {
                        failed.report(change, query, failure);
                        return data;
                    }
                },
                0);
    }

    @Override
    public Action show(long runId) {
        return toEach(
                "patch",
                all -> all.addPatch(runId, this),
                cached -> cached.show(runId, editFor(cached), argument.isPresent()));
    }

    @Override
    public Action withdraw(long runId) {
        return toEach("unpatch", all -> all.removePatches(runId), cached -> cached.withdraw(runId));
    }

    @Override
    public Action confirm(long runId) {
        return toEach("confirm", all -> all.wasChanged = true, cached -> cached.confirm(runId, editFor(cached)));
    }

    private Action toEach(String verb, Consumer<CachedQuery<A, R>> forAll, Consumer<CachedArgument<A, R>> work) {
        return query.command(verb, argument, forAll, (cached, reply) -> work.accept(cached));
    }
}
