package sluice.async.internal.status;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.async.RetryHint;
import sluice.async.internal.run.Failures;
import sluice.store.Action;
import sluice.store.Selector;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.Selectors;

/** The failures of one store that nothing has shown. Store's thread only, but for making it. */
public final class Unseen {
    private static final int MOST = 100;
    private static final Selectors.PerStore<List<Notice>> LISTED = Selectors.perStore(List.of());
    private static final Service<Unseen> SERVICE = Service.of("unseen failures", Unseen::new);

    public static final Selector<List<Notice>> ALL = LISTED.selector().whileObserved(store -> {
        Unseen unseen = of(store);
        unseen.watchers++;
        return () -> unseen.watchers--;
    });

    /**
     * What has failed. It has one notice at most.
     *
     * @param source an action, a form, or the name of a table
     * @param subject its argument or key
     */
    public record Topic(Object source, @Nullable Object subject) {}

    /**
     * One failure.
     *
     * @param query the name of the one that was loading. That is repeated unasked, so dismissing it has to last.
     */
    public record Notice(
            long id,
            Topic topic,
            Throwable error,
            RetryHint hint,
            Optional<Action> retry,
            @Nullable String query) {
        public boolean isLoad() {
            return query != null;
        }

        @Override
        public String toString() {
            return "a failure of " + topic.source;
        }
    }

    private final Store store;
    private final Map<Topic, Notice> listed = new LinkedHashMap<>();
    private final List<Topic> silenced = new ArrayList<>();
    private final List<Predicate<Topic>> viewers = new CopyOnWriteArrayList<>();
    private long lastId;
    private int watchers;

    private Unseen(Store store) {
        this.store = store;
        Lifecycle.of(store)
                .join(
                        Lifecycle.Phase.CLEAR,
                        () -> withdraw(topic -> true),
                        Lifecycle.Change.RESET,
                        Lifecycle.Change.SIGN_OUT);
    }

    public static Unseen of(Store store) {
        return store.service(SERVICE);
    }

    boolean isWatched() {
        return watchers > 0;
    }

    /** Adds what is asked whether a view shows a failure. Any thread. */
    public void addViewer(Predicate<Topic> shows) {
        viewers.add(shows);
    }

    public void add(Topic topic, Throwable error, Optional<Action> retry) {
        add(topic, error, retry, null);
    }

    public void add(Topic topic, Throwable error, Optional<Action> retry, @Nullable String query) {
        if (silenced.contains(topic) || viewers.stream().anyMatch(shows -> shows.test(topic))) {
            return;
        }
        Notice earlier = listed.get(topic);
        listed.put(
                topic,
                new Notice(
                        earlier == null ? ++lastId : earlier.id,
                        topic,
                        error,
                        Failures.of(store).hintOf(error),
                        retry,
                        query));
        if (listed.size() > MOST) {
            listed.remove(listed.keySet().iterator().next());
        }
        publish();
    }

    /** Ends the failures that have been shown or made good. */
    public void withdraw(Predicate<Topic> over) {
        silenced.removeIf(over);
        if (!listed.isEmpty() && listed.keySet().removeIf(over)) {
            publish();
        }
    }

    public void withdraw(Topic topic) {
        if (!listed.isEmpty() || !silenced.isEmpty()) {
            withdraw(topic::equals);
        }
    }

    /** Takes a notice off the list, and returns whether it was there. */
    public boolean dismiss(Notice notice, boolean silences) {
        Notice now = listed.get(notice.topic);
        if (now == null || now.id != notice.id) {
            return false;
        }
        withdraw(notice.topic);
        if (silences && notice.isLoad()) {
            silenced.subList(0, silenced.size() / MOST).clear();
            silenced.add(notice.topic);
        }
        return true;
    }

    private void publish() {
        LISTED.set(store, List.copyOf(listed.values()));
    }
}
