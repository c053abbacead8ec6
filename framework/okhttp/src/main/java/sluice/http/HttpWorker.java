package sluice.http;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncContext;
import sluice.async.Worker;
import sluice.async.internal.outbox.Uploader;
import sluice.async.internal.run.Job;
import sluice.http.internal.request.Body;
import sluice.store.State;

/** A worker that makes one call. */
final class HttpWorker<A extends @Nullable Object, R extends @Nullable Object>
        implements Worker.Staged<A, R>, Uploader<A> {
    private final Decoder<R> decoder;
    private final BiFunction<A, State, Endpoint> endpoint;

    HttpWorker(Decoder<R> decoder, BiFunction<A, State, Endpoint> endpoint) {
        this.decoder = decoder;
        this.endpoint = endpoint;
    }

    @Override
    public CompletionStage<R> start(A argument, AsyncContext context) throws Exception {
        return new Exchange(context, endpoint.apply(argument, Job.of(context).stateForRequest()), decoder)
                .start(decoder);
    }

    @Override
    public List<Path> filesOf(A argument, State state) {
        Body body = endpoint.apply(argument, state).body;
        return body == null ? List.of() : body.files();
    }
}
