package sluice.live;

import static sluice.async.None.NONE;

import java.util.concurrent.CompletionStage;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Worker;
import sluice.live.internal.Connector;
import sluice.store.Service;

/** The worker of a connection, whose run lasts as long as that does. */
record Connecting<A, M>(Service<Feed.Source<A, M>> source) implements Worker.Staged<Connection<A, M>.Attempt, None> {
    @Override
    public CompletionStage<None> start(Connection<A, M>.Attempt attempt, AsyncContext context) throws Exception {
        context.bindToSession();
        return ((Connector<A, M>) context.service(source))
                .connect(attempt.serverArgument, attempt, context)
                .thenApply(over -> NONE);
    }
}
