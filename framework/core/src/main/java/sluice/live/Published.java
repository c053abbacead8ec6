package sluice.live;

import static java.util.Objects.requireNonNull;
import static sluice.async.None.NONE;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.live.internal.Connector;
import sluice.live.internal.Line;

/** A publisher as a source. */
record Published<A, M>(Function<A, Flow.Publisher<M>> publisher) implements Connector<A, M> {
    private static final int BATCH = 128;

    @Override
    public CompletionStage<?> connect(A argument, Line<M> line, AsyncContext context) {
        CompletableFuture<None> over = new CompletableFuture<>();
        publisher.apply(argument).subscribe(new Flow.Subscriber<M>() {
            private final AtomicLong taken = new AtomicLong();

            /** Calls on a subscription must not overlap. */
            private final Object requesting = new Object();

            private volatile Flow.@Nullable Subscription subscription;

            @Override
            public void onSubscribe(Flow.Subscription given) {
                subscription = given;
                context.onCancel(given::cancel);
                line.opened(null);
                request(2 * BATCH);
            }

            @Override
            public void onNext(M message) {
                line.deliver(requireNonNull(message, "A message is null"), sizeOf(message), () -> {
                    // Not on the store's thread, since a publisher may do its work inside the request.
                    if (taken.incrementAndGet() % BATCH == 0 && !context.isCancelled()) {
                        context.executor().execute(() -> request(BATCH));
                    }
                });
            }

            private void request(int count) {
                synchronized (requesting) {
                    requireNonNull(subscription).request(count);
                }
            }

            @Override
            public void onError(Throwable failure) {
                over.completeExceptionally(failure);
            }

            @Override
            public void onComplete() {
                over.complete(NONE);
            }
        });
        return over;
    }

    private static int sizeOf(Object message) {
        return message instanceof CharSequence text
                ? text.length()
                : message instanceof byte[] bytes ? bytes.length : 0;
    }
}
