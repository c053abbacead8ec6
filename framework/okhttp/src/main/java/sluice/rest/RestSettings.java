package sluice.rest;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncContext;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.http.internal.Wire;
import sluice.store.internal.Settings;

/** What a {@link Rest} stands for. */
final class RestSettings<V> extends Settings<RestSettings<V>> {
    final String path;
    final Class<V> type;
    boolean puts;
    boolean hasETags;
    List<String> envelope = List.of();

    @Nullable
    String pageParameter;

    @Nullable
    Function<? super V, Endpoint> insert;

    int firstPage;
    Map<String, Integer> pageSize = Map.of();

    RestSettings(String path, Class<V> type) {
        this.path = path;
        this.type = requireNonNull(type, "type");
    }

    Endpoint one(String method, Object key) {
        return Endpoint.of(method, path.endsWith("/") ? path + "{key}/" : path + "/{key}", key);
    }

    Wire wire(AsyncContext context) {
        Http.resolve(context, Endpoint.get(path)); // It tells what to do if the store has no Http.
        return context.service(Wire.SERVICE);
    }
}
