package sluice.query;

import java.util.function.BiConsumer;
import sluice.store.Command;
import sluice.store.Reply;
import sluice.store.Store;

/** An instruction about one argument of a query. */
final class QueryCommand<A, R> implements Command<R> {
    private final Query<A, R> query;
    private final String verb;
    private final A argument;
    private final BiConsumer<Item<A, R>, Reply<R>> work;

    QueryCommand(Query<A, R> query, String verb, A argument, BiConsumer<Item<A, R>, Reply<R>> work) {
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
        Item<A, R> item = query.item(store, argument);
        try {
            work.accept(item, reply);
        } finally {
            item.settle();
        }
    }

    @Override
    public String toString() {
        return actionType() + "(" + argument + ")";
    }
}
