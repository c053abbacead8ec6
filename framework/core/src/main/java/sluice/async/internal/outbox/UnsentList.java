package sluice.async.internal.outbox;

import java.util.List;
import sluice.async.Outbox;
import sluice.async.Outbox.Unsent;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.store.ActionCreator;
import sluice.store.Selector;
import sluice.store.Slice;
import sluice.store.Store;

/** The slice behind {@link Outbox#unsent}. */
public final class UnsentList {
    private static final Entities<String, Unsent> EMPTY = Entities.keyedBy(Unsent::id);
    private static final Slice<Entities<String, Unsent>> SLICE =
            Slice.of("sluice/outbox", EMPTY).automatic();
    private static final ActionCreator<Unsent> PUT = SLICE.action("put", (all, unsent) -> all.put(unsent));
    private static final ActionCreator<String> REMOVE = SLICE.action("remove", (all, id) -> all.remove(id));

    public static final EntitySelector<String, Unsent> ALL = EntitySelector.of(SLICE);
    public static final Selector<Integer> COUNT = ALL.count();

    private UnsentList() {}

    static void show(Store store, List<QueuedWrite> line) {
        Entities<String, Unsent> before = store.get(SLICE);

        Entities<String, Unsent> after = before.replaceAll(line.stream()
                .filter(QueuedWrite::isListed)
                .map(QueuedWrite::describe)
                .toList());
        if (!after.equals(before)) {
            store.dispatch(SLICE.set(after));
        }
    }

    static void update(Store store, QueuedWrite queued) {
        if (queued.isListed()) {
            store.dispatch(PUT.with(queued.describe()));
        } else if (store.get(SLICE).containsKey(queued.id)) {
            store.dispatch(REMOVE.with(queued.id));
        }
    }
}
