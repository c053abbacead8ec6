package sluice.query;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.internal.Instruction;

/** An instruction about one argument of a query, or about all that are cached. */
final class QueryCommand<A, R> implements Instruction<R> {
    private final Query<A, R> query;
    private final String verb;
    private final Optional<A> argument;
    private final Consumer<CachedQuery<A, R>> forAll;
    private final BiConsumer<CachedArgument<A, R>, Reply<R>> work;

    /** @param forAll what is to be done first if it is about all */
    QueryCommand(
            Query<A, R> query,
            String verb,
            Optional<A> argument,
            Consumer<CachedQuery<A, R>> forAll,
            BiConsumer<CachedArgument<A, R>, Reply<R>> work) {
        this.query = query;
        this.verb = verb;
        this.argument = argument;
        this.forAll = forAll;
        this.work = work;
    }

    @Override
    public String actionType() {
        return query.name() + "/" + verb;
    }

    @Override
    public void execute(Store store, Reply<R> reply) {
        QueryCache cache = QueryCache.of(store);
        if (argument.isEmpty()) {
            forAll.accept(cache.of(query));
        }
        for (CachedArgument<A, R> cached : argument.map(one -> List.of(cache.of(query, one)))
                .orElseGet(() -> List.copyOf(cache.of(query).arguments.values()))) {
            try {
                work.accept(cached, reply);
            } finally {
                cached.settle();
            }
        }
    }

    @Override
    public String toString() {
        return actionType() + argument.map(one -> "(" + one + ")").orElse("");
    }
}
