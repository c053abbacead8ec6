package sluice.async.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.store.Service;
import sluice.store.Store;

/** Tells the moment at which a retry begins, for which there is no event. Store's thread only. */
public final class AttemptListeners {
    private static final Service<AttemptListeners> SERVICE =
            Service.of("attempt listeners", store -> new AttemptListeners());

    private final Map<AsyncAction<?, ?>, Consumer<@Nullable Object>> byAction = new HashMap<>();

    private AttemptListeners() {}

    /** Returns a store's listeners. */
    public static AttemptListeners of(Store store) {
        return store.service(SERVICE);
    }

    /** Sets what is given the argument of each retry of an action. */
    public void listen(AsyncAction<?, ?> action, Consumer<@Nullable Object> listener) {
        byAction.put(action, listener);
    }

    /** Tells of a retry. */
    public void retryBegins(AsyncAction<?, ?> action, @Nullable Object argument) {
        byAction.getOrDefault(action, unused -> {}).accept(argument);
    }
}
