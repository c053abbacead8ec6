package sluice.http;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import okhttp3.HttpUrl;
import okhttp3.Request;
import okhttp3.Response;
import sluice.async.AsyncContext;
import sluice.store.Feature;
import sluice.store.Setup;

/**
 * Sees each call of an {@link Http}. Adapters get the request in the order they were added, and the response in the
 * reverse order. Redirects are followed below the last.
 */
@FunctionalInterface
public interface HttpAdapter {
    /**
     * Returns the response to a request, on the worker's thread. It may change the request, call {@code chain.proceed}
     * any number of times, or answer by itself. Close a response that you do not return.
     */
    Response intercept(Request request, Chain chain) throws Exception;

    /**
     * Returns a stage that completes once {@link #intercept} would not have to wait, as for a token. Until then
     * {@link Http#worker} holds no thread. Called on the worker's thread.
     */
    default CompletionStage<?> ready(Request request, Chain chain) {
        return CompletableFuture.completedFuture(null);
    }

    /** Adds what the adapter needs to a store, as {@link Feature#install} does. */
    default void install(Setup setup) {}

    /** The rest of one call's way. Use it on the worker's thread. */
    interface Chain {
        /** Hands a request to the next adapter, or to the network. */
        Response proceed(Request request) throws Exception;

        /** Returns the run's context, through which state and services are read. */
        AsyncContext context();

        /** Returns the endpoint that is called. */
        Endpoint endpoint();

        /** Returns the base URL. */
        HttpUrl baseUrl();
    }
}
