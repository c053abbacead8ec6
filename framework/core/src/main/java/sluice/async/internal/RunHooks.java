package sluice.async.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.RunEvent;
import sluice.store.Service;
import sluice.store.Store;

/** What queries, forms and transports need of runs, and no event tells. Store's thread only. */
public final class RunHooks {
    private static final Service<RunHooks> SERVICE = Service.of("run hooks", store -> new RunHooks());

    private final Map<AsyncAction<?, ?>, Consumer<@Nullable Object>> onRetry = new HashMap<>();
    private final Map<AsyncAction<?, ?>, Predicate<@Nullable Object>> needsFreshData = new HashMap<>();
    private final List<Consumer<AsyncAction<?, ?>>> onIdle = new CopyOnWriteArrayList<>();

    private final Map<AsyncAction<?, ?>, List<BiConsumer<RunEvent<?, ?>, @Nullable String>>> onEvent =
            new ConcurrentHashMap<>();

    private final List<Runnable> onSignedInAgain = new ArrayList<>();

    private RunHooks() {}

    /** Returns a store's hooks. */
    public static RunHooks of(Store store) {
        return store.service(SERVICE);
    }

    /** Sets what is given the argument of each retry of an action. */
    public void onRetry(AsyncAction<?, ?> action, Consumer<@Nullable Object> listener) {
        onRetry.put(action, listener);
    }

    /** Tells of a retry. */
    public void retryBegins(AsyncAction<?, ?> action, @Nullable Object argument) {
        onRetry.getOrDefault(action, unused -> {}).accept(argument);
    }

    /** Sets for which arguments of an action a transport's cache may be out of date. */
    public void needsFreshDataIf(AsyncAction<?, ?> action, Predicate<@Nullable Object> test) {
        needsFreshData.put(action, test);
    }

    /** Returns whether an action loads a query. */
    public boolean isLoader(AsyncAction<?, ?> action) {
        return needsFreshData.containsKey(action);
    }

    /** Returns whether an attempt that begins now has to ask the source itself. */
    public boolean needsFreshData(AsyncAction<?, ?> action, @Nullable Object argument) {
        return needsFreshData.getOrDefault(action, unused -> false).test(argument);
    }

    /** Adds what is told when an action's state is returned to idle. Any thread. */
    public void onIdle(Consumer<AsyncAction<?, ?>> listener) {
        onIdle.add(listener);
    }

    /** Tells of that. */
    public void idle(AsyncAction<?, ?> action) {
        onIdle.forEach(listener -> listener.accept(action));
    }

    /** Adds what is told of each event of an action, before any view is, with the id of a durable write. Any thread. */
    public void onEvent(AsyncAction<?, ?> action, BiConsumer<RunEvent<?, ?>, @Nullable String> listener) {
        onEvent.computeIfAbsent(action, unused -> new CopyOnWriteArrayList<>()).add(listener);
    }

    /** Tells of one. */
    public void happened(RunEvent<?, ?> event, @Nullable String writeId) {
        onEvent.getOrDefault(event.action(), List.of()).forEach(listener -> listener.accept(event, writeId));
    }

    /** Adds what is run when the user who is signed in signs in again, perhaps with better credentials. */
    public void onSignedInAgain(Runnable listener) {
        onSignedInAgain.add(listener);
    }

    /** Runs those. */
    public void signedInAgain() {
        List.copyOf(onSignedInAgain).forEach(Runnable::run);
    }
}
