package sluice.query.internal;

import java.util.HashMap;
import java.util.Map;
import sluice.query.Query;
import sluice.store.Service;

/** The queries that a store has used, for the inspector. */
public final class KnownQueries {
    /** By name. Store's thread only. */
    public static final Service<Map<String, Query<?, ?>>> ALL = Service.of("known queries", store -> new HashMap<>());

    private KnownQueries() {}
}
