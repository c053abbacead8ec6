package sluice.async.internal.status;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.internal.run.Definition;
import sluice.async.internal.run.Run;
import sluice.store.Selector;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.Subscription;

/** Who looks at the actions of one store. Store's thread only, but for {@link #onIdle}. */
public final class Audience {
    private static final System.Logger LOG = System.getLogger("sluice.async");
    private static final Service<Audience> SERVICE = Service.of("audience of runs", store -> new Audience());

    private final Map<AsyncAction<?, ?>, Map<Optional<Object>, Integer>> watchers = new HashMap<>();
    private final List<Consumer<AsyncAction<?, ?>>> onIdle = new CopyOnWriteArrayList<>();

    public static Audience of(Store store) {
        return store.service(SERVICE);
    }

    /** Adds what is told when an action's state is returned to idle. */
    public void onIdle(Consumer<AsyncAction<?, ?>> listener) {
        onIdle.add(listener);
    }

    public void tellIdle(AsyncAction<?, ?> action) {
        onIdle.forEach(listener -> listener.accept(action));
    }

    /** Returns a selector whose observers are taken to show the errors of an action, or of one key of it. */
    public static <T> Selector<T> showing(AsyncAction<?, ?> action, @Nullable Object key, Selector<T> selector) {
        return selector.whileObserved(store -> of(store).watch(store, action, Optional.ofNullable(key)));
    }

    @SuppressWarnings("unchecked") // A topic of an action has one of its arguments.
    private Subscription watch(Store store, AsyncAction<?, ?> action, Optional<Object> key) {
        watchers.computeIfAbsent(action, unused -> new HashMap<>()).merge(key, 1, Integer::sum);
        Definition<@Nullable Object, ?> definition = (Definition<@Nullable Object, ?>) Definition.of(action);
        Unseen.of(store)
                .withdraw(topic -> topic.source() == action
                        && key.map(own -> topic.subject() != null && own.equals(definition.keyOf(topic.subject())))
                                .orElse(true));
        return () -> watchers.computeIfPresent(action, (unused, byKey) -> {
            byKey.computeIfPresent(key, (same, count) -> count == 1 ? null : count - 1);
            return byKey.isEmpty() ? null : byKey;
        });
    }

    /** Returns whether a view or a handler of the application's gets the errors of an action with a key. */
    public boolean attends(Store store, AsyncAction<?, ?> action, @Nullable Object key) {
        Map<Optional<Object>, Integer> byKey = watchers.getOrDefault(action, Map.of());
        return byKey.containsKey(Optional.empty())
                || byKey.containsKey(Optional.ofNullable(key))
                || store.isHandled(action.rejected());
    }

    <A extends @Nullable Object> void failed(Run<A, ?> run, Throwable error) {
        Store store = run.store();
        if (run.isObserved() || attends(store, run.action(), run.key())) {
            return;
        }
        Definition<A, ?> definition = run.definition();
        // A definition with a setting of its own tells of its failures itself.
        if (!definition.isSluices && definition.ownSetting == null) {
            boolean isSecret = run.isConfidential();
            Unseen.of(store)
                    .add(
                            topicOf(run),
                            error,
                            isSecret
                                    ? Optional.empty()
                                    : Optional.of(run.action().with(run.argument())));
        }
        if (!watchers.containsKey(run.action())
                && !Unseen.of(store).isWatched()
                && (definition.isSluices || !store.isHandled(AsyncAction.anyRejected()))) {
            LOG.log(
                    System.Logger.Level.WARNING,
                    "'" + run.action() + "' failed, and nothing observes its failure",
                    error);
        }
    }

    public static Unseen.Topic topicOf(Run<?, ?> run) {
        return new Unseen.Topic(run.action(), run.isConfidential() ? null : run.argument());
    }
}
