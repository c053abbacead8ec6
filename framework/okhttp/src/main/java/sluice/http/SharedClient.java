package sluice.http;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import okhttp3.Interceptor;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import sluice.async.internal.run.Job;
import sluice.async.internal.run.Loan;
import sluice.store.Store;

/** Takes the calls of other libraries through the store's adapters. On the calling thread. */
record SharedClient(Store store) implements Interceptor {
    static OkHttpClient of(Store store) {
        OkHttpClient.Builder client =
                Transport.of(store).clientFor(Endpoint.get("")).newBuilder();
        client.interceptors().add(0, new SharedClient(store));
        return client.build();
    }

    @Override
    public Response intercept(Chain chain) throws IOException {
        Optional<Job> worker = Job.current(store);
        if (worker.isEmpty() && store.isStoreThread()) {
            throw new IllegalStateException(
                    "A call would block the store's thread. Make it in a worker, or enqueue it.");
        }
        // OkHttp takes any other exception for a crash of its own thread.
        try {
            if (worker.isPresent()) {
                worker.get().onCancel(chain.call()::cancel); // Also while its body is read.
                return call(worker.get(), chain);
            }
            try (Loan loan = Loan.from(store)) {
                loan.context().onCancel(chain.call()::cancel);
                return call(Job.of(loan.context()), chain);
            }
        } catch (IOException failure) {
            throw failure;
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("The call was interrupted");
        } catch (Exception failure) {
            if (worker.isPresent() && failure instanceof RuntimeException unchecked) {
                throw unchecked;
            }
            throw new IOException(
                    failure instanceof CancellationException ? "The call was cancelled" : failure.getMessage(),
                    failure);
        }
    }

    private static Response call(Job job, Chain chain) throws Exception {
        Request given = chain.request();
        Endpoint endpoint = Endpoint.of(given.method(), "").movedTo(given.url().toString());
        return new Exchange(job, endpoint, Requests.completed(given, job, endpoint)).passOn((client, request) -> {
            Sending.attach(chain.call(), request);
            return chain.proceed(request);
        });
    }
}
