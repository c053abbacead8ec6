package sluice.http;

import static java.util.Objects.requireNonNullElseGet;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executors;
import okhttp3.Call;
import okhttp3.Dispatcher;
import okhttp3.Interceptor;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import sluice.async.internal.run.Job;
import sluice.async.internal.run.Loan;
import sluice.async.internal.session.Ownership;
import sluice.store.Store;

/** Takes the calls of other libraries through the store's adapters. On the calling thread. */
record SharedClient(Store store, Map<Call, Maker> makers) implements Interceptor {
    /** Who has made a call, which may then wait in OkHttp's queue for long. */
    record Maker(Optional<Job> worker, Ownership.Stamp session) {}

    static OkHttpClient of(Store store) {
        Transport transport = Transport.of(store);
        OkHttpClient own = transport.clientFor(Endpoint.get(""));
        SharedClient shared = new SharedClient(store, Collections.synchronizedMap(new WeakHashMap<>()));
        OkHttpClient.Builder client = own.newBuilder().eventListenerFactory(call -> {
            shared.makers.put(call, shared.maker()); // It takes no tag yet.
            return own.eventListenerFactory().create(call);
        });
        client.interceptors().add(0, shared);
        if (transport.http.client == null) {
            client.dispatcher(new Dispatcher(Executors.newCachedThreadPool(task -> {
                Thread thread = new Thread(task, "sluice-call");
                thread.setDaemon(true);
                return thread;
            })));
        }
        return client.build();
    }

    private Maker maker() {
        return new Maker(Job.current(store), store.state().get(Ownership.SLICE).stamp());
    }

    @Override
    public Response intercept(Chain chain) throws IOException {
        Optional<Job> onThisThread = Job.current(store);
        if (onThisThread.isEmpty() && store.isStoreThread()) {
            throw new IllegalStateException(
                    "A call would block the store's thread. Make it in a worker, or enqueue it.");
        }
        Maker maker = requireNonNullElseGet(makers.remove(chain.call()), this::maker);
        // OkHttp takes any other exception for a crash of its own thread.
        try {
            if (onThisThread.isPresent()) {
                return call(onThisThread.get(), maker, chain);
            }
            try (Loan loan = Loan.from(store, maker.worker)) {
                return call(Job.of(loan.context()), maker, chain);
            }
        } catch (IOException failure) {
            throw failure;
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("The call was interrupted");
        } catch (Exception failure) {
            if (onThisThread.isPresent() && failure instanceof RuntimeException unchecked) {
                throw unchecked;
            }
            throw new IOException(
                    failure instanceof CancellationException ? "The call was cancelled" : failure.getMessage(),
                    failure);
        }
    }

    private Response call(Job job, Maker maker, Chain chain) throws Exception {
        job.onCancel(chain.call()::cancel); // Also while its body is read.
        if (maker.session.owner().isPresent() && !maker.session.equals(maker().session)) {
            throw new CancellationException("Its user has signed out");
        }
        Request given = chain.request();
        Endpoint plain = Endpoint.of(given.method(), "").movedTo(given.url().toString());
        Endpoint endpoint = given.header("Authorization") == null ? plain : plain.withoutAuth();
        return new Exchange(job, endpoint, Requests.completed(given, job, endpoint)).passOn((client, request) -> {
            Sending.attach(chain.call(), request);
            return chain.proceed(request);
        });
    }
}
