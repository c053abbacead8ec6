package sluice.http.internal;

import java.util.function.BiFunction;
import sluice.http.Endpoint;
import sluice.json.Json;
import sluice.store.Service;

/**
 * What a store's HTTP client shares with the back ends that stand on it.
 *
 * @param moved gives the same request for another URL, which has its own query
 */
public record Wire(Json json, Json whole, BiFunction<Endpoint, String, Endpoint> moved) {
    public static final Service<Wire> SERVICE = Service.of("Http's wire");
}
