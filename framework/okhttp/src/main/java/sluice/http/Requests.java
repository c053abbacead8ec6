package sluice.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.UUID;
import java.util.function.UnaryOperator;
import okhttp3.Headers;
import okhttp3.HttpUrl;
import okhttp3.MultipartBody;
import okhttp3.Request;
import okhttp3.RequestBody;
import sluice.async.AsyncContext;
import sluice.async.internal.outbox.Delivery;
import sluice.async.internal.run.Job;
import sluice.http.internal.HeaderKinds;
import sluice.http.internal.Origins;
import sluice.http.internal.request.Accepting;
import sluice.http.internal.request.Body;
import sluice.http.internal.request.Methods;

/** Makes the request that an endpoint stands for. On the worker's thread. */
final class Requests {
    private Requests() {}

    static Request of(AsyncContext context, Endpoint endpoint, Decoder<?> decoder) throws IOException {
        Transport transport = Transport.of(context);
        Http http = transport.http;
        HttpUrl url = resolve(http.baseUrl, endpoint);
        Request.Builder builder = new Request.Builder().url(url);
        boolean hasDefaults = Origins.same(url, http.baseUrl);
        if (hasDefaults) {
            builder.headers(http.headers);
        }
        if (endpoint.body != null && !(endpoint.body instanceof Body.OfJson)) {
            builder.removeHeader("Content-Type");
        }
        String accept = accepted(decoder, endpoint);
        if (!accept.isEmpty() && !(hasDefaults && http.headers.get("Accept") != null)) {
            builder.header("Accept", accept);
        }
        String method = endpoint.method;
        if (!Methods.reads(method)) {
            IfMatch.of(Job.of(context), endpoint, url, hasDefaults)
                    .ifPresent(version -> builder.header("If-Match", version));
            // One run may make several calls, and a server must not take the second for a repeat of the first.
            context.idempotencyKey()
                    .map(key -> Job.of(context)
                            .numbered(
                                    key + Job.of(context).call.step + method + url.encodedPath() + url.encodedQuery()))
                    .ifPresent(call -> builder.header(
                            HeaderKinds.IDEMPOTENCY_KEY,
                            UUID.nameUUIDFromBytes(call.getBytes(UTF_8)).toString()));
        }
        Headers.Builder headers = builder.build().headers().newBuilder();
        // The endpoint has checked them. An event's id may be any text.
        endpoint.headers.forEach(header ->
                headers.removeAll(header.getFirst()).addUnsafeNonAscii(header.getFirst(), header.getSecond()));
        builder.headers(headers.build());
        Delivery delivery = Delivery.of(context);
        UnaryOperator<Path> content = delivery == null ? UnaryOperator.identity() : delivery.uploads::contentOf;
        RequestBody body = endpoint.body != null
                ? endpoint.body.readingFrom(content).create(transport.json)
                : Methods.emptyBody(method);
        Request built = builder.method(method, body).build();
        String key = built.header(HeaderKinds.IDEMPOTENCY_KEY);
        return key != null && body instanceof MultipartBody parts
                ? builder.method(method, Body.withBoundaryFrom(key, parts)).build()
                : built;
    }

    /** Gives another library's request those headers of the endpoint's that it lacks. */
    static Request completed(Request given, AsyncContext context, Endpoint endpoint) throws IOException {
        Request.Builder whole = given.newBuilder();
        of(context, endpoint, response -> response).headers().forEach(header -> {
            if (given.header(header.getFirst()) == null && !header.getFirst().equalsIgnoreCase("Content-Type")) {
                whole.addHeader(header.getFirst(), header.getSecond());
            }
        });
        return whole.build();
    }

    static HttpUrl resolve(HttpUrl base, Endpoint endpoint) {
        HttpUrl url = base.resolve(endpoint.url);
        if (url == null) {
            throw new IllegalArgumentException(endpoint + " is not an http or https URL");
        }
        if (endpoint.query.isEmpty()) {
            return url;
        }
        HttpUrl.Builder builder = url.newBuilder();
        endpoint.query.forEach(parameter -> builder.addQueryParameter(parameter.getKey(), parameter.getValue()));
        return builder.build();
    }

    /** A call that sends JSON wants its errors as JSON, but its result may be anything. */
    private static String accepted(Decoder<?> decoder, Endpoint endpoint) {
        if (decoder instanceof Accepting<?> known) {
            return known.accept();
        }
        return endpoint.body instanceof Body.OfJson ? Accepting.JSON_FIRST : "";
    }
}
