package sluice.json.internal.choice;

import static java.util.Objects.requireNonNull;

import java.util.IdentityHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.json.Json;
import sluice.json.internal.foreign.ForeignMapper;
import sluice.json.internal.foreign.ForeignTypes;
import sluice.json.internal.stored.Recipe;
import sluice.json.internal.stored.StoredJson;
import sluice.store.Service;
import sluice.store.Store;

/** The mapping of a store's features that have none of their own. Any thread. */
public final class StoreJson {
    private static final Service<StoreJson> SERVICE = Service.of("Json", StoreJson::new);

    private final Consumer<String> warn;
    private final IdentityHashMap<Json, Json> reporting = new IdentityHashMap<>();
    private @Nullable Json shared;

    private StoreJson(Store store) {
        warn = Recipe.onceEach(warning -> store.report(new IllegalStateException(warning)));
    }

    public static StoreJson of(Store store) {
        return store.service(SERVICE);
    }

    public synchronized void share(Json json) {
        if (shared != null) {
            throw new IllegalStateException(
                    "The store has a JSON mapping already. Add just one, and no later than the features that use it.");
        }
        shared = json;
    }

    /** Returns a feature's own mapping or else the store's, with its warnings going to the store. */
    public synchronized Json orOwn(@Nullable Json own) {
        if (own == null && shared == null) {
            shared = Json.standard();
        }
        return reporting.computeIfAbsent(
                own != null ? own : shared, json -> StoredJson.changed(json, recipe -> recipe.warning(warn)));
    }

    /** Returns a mapping that leaves the application's classes to a library. */
    public static Json withForeign(Json rest, ForeignMapper.Factory library) {
        ForeignTypes types = new ForeignTypes(library);
        return StoredJson.changed(requireNonNull(rest, "rest"), recipe -> recipe.with(types));
    }

    /** Returns one that writes false, 0 and empty values even where another library has been told to leave them out. */
    public static Json leavingNothingOut(Json json) {
        return StoredJson.isForeign(json)
                ? StoredJson.changed(
                        json,
                        recipe -> recipe.with(requireNonNull(recipe.foreign()).leavingNothingOut()))
                : json;
    }
}
