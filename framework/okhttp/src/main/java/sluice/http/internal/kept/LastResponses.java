package sluice.http.internal.kept;

import java.util.Optional;
import okhttp3.Headers;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.http.ResponseInfo;
import sluice.store.Action;
import sluice.store.ActionCreator;
import sluice.store.Selector;
import sluice.store.Slice;
import sluice.store.Store;

/** The newest response of each async action. */
public final class LastResponses {
    record Last(String action, long runId, ResponseInfo info) {}

    private static final Entities<String, Last> EMPTY = Entities.keyedBy(Last::action);
    private static final Slice<Entities<String, Last>> SLICE =
            Slice.of("sluice/http", EMPTY).automatic();

    private static final EntitySelector<String, Last> ALL = EntitySelector.of(SLICE);
    private static final ActionCreator<Last> RESPONDED = SLICE.action(
            "responded",
            (all, last) -> all.get(last.action)
                            .filter(known -> known.runId > last.runId)
                            .isPresent()
                    ? all
                    : all.put(last));

    private static final ActionCreator<String> FORGET = SLICE.action("forget", Entities::remove);

    private LastResponses() {}

    public static Action clear() {
        return SLICE.reset();
    }

    public static void forget(Store store, AsyncAction<?, ?> action) {
        if (store.state().get(SLICE).get(action.name()).isPresent()) {
            store.dispatch(FORGET.with(action.name()));
        }
    }

    public static void record(AsyncContext context, int status, Headers headers) {
        context.dispatch(
                RESPONDED.with(new Last(context.action().name(), context.runId(), new ResponseInfo(status, headers))));
    }

    public static Selector<Optional<ResponseInfo>> of(AsyncAction<?, ?> action) {
        return ALL.byKey(action.name()).map(last -> last.map(Last::info));
    }
}
