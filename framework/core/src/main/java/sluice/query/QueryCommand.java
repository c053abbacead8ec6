package sluice.query;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.internal.Instruction;

/** An instruction about one argument of a query, or about all that are cached. */
final class QueryCommand<A, R> implements Instruction<R> {
    private final Query<A, R> query;
    private final String verb;
    private final Optional<A> argument;
    private final BiConsumer<Item<A, R>, Reply<R>> work;

    QueryCommand(Query<A, R> query, String verb, Optional<A> argument, BiConsumer<Item<A, R>, Reply<R>> work) {
        this.query = query;
        this.verb = verb;
        this.argument = argument;
        this.work = work;
    }

    @Override
    public String actionType() {
        return query.name() + "/" + verb;
    }

    @Override
    public void execute(Store store, Reply<R> reply) {
        for (Item<A, R> item : argument.map(one -> List.of(query.item(store, one)))
                .orElseGet(() -> Items.of(store).all(query))) {
            try {
                work.accept(item, reply);
            } finally {
                item.settle();
            }
        }
    }

    @Override
    public String toString() {
        return actionType() + argument.map(one -> "(" + one + ")").orElse("");
    }
}
