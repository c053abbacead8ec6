package sluice.live.internal;

import java.util.concurrent.CompletionStage;
import sluice.async.AsyncContext;
import sluice.live.Feed;

/** What a {@link Feed.Source} really is. */
@FunctionalInterface
public interface Connector<A, M> extends Feed.Source<A, M> {
    /**
     * Connects, on a worker's thread. The stage fails when the connection is lost, and completes if there will never be
     * another message. Cancelling the run has to end the connection.
     */
    CompletionStage<?> connect(A argument, Line<M> line, AsyncContext context) throws Exception;
}
