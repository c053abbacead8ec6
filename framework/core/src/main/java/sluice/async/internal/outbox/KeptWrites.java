package sluice.async.internal.outbox;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import sluice.async.AsyncAction;
import sluice.async.Outbox.Write;
import sluice.async.internal.outbox.QueuedWrite.Stage;
import sluice.async.internal.run.Definition;
import sluice.store.Store;

/**
 * The writes that have a {@link Keeper}. One that cannot go through may be kept: it stays on disk as its user's, holds
 * up no other, and is never sent. Store's thread only.
 */
public final class KeptWrites {
    private final Store store;
    private final WriteQueue queue;
    private final Map<String, QueuedWrite> byId = new LinkedHashMap<>();
    private final Set<QueuedWrite> told = new HashSet<>();

    KeptWrites(Store store, WriteQueue queue) {
        this.store = store;
        this.queue = queue;
    }

    static Optional<Keeper<?>> keeperOf(AsyncAction<?, ?> action) {
        return Definition.of(action).ownSetting instanceof Keeper<?> keeper ? Optional.of(keeper) : Optional.empty();
    }

    void note(QueuedWrite queued) {
        if (queued.hasKeeper()) {
            byId.put(queued.id, queued);
        }
    }

    Stream<QueuedWrite> all() {
        return byId.values().stream().filter(queued -> queued.stage == Stage.KEPT);
    }

    /** Takes a write out of line, as its run ends. Returns false if it was never queued. */
    public boolean keep(String id, Object argument) {
        QueuedWrite queued = byId.get(id);
        if (queued == null) {
            return false;
        }
        queued.sending = null;
        queued.neverStored = false;
        told.add(queued);
        become(queued, argument, true);
        queue.changed(queued);
        if (!queued.stored) {
            queue.leaveLine(queued);
        }
        return true;
    }

    /** Gives a write another argument. Its run keeps the first, and its idempotency key stays. */
    public void revise(String id, Object argument) {
        QueuedWrite queued = byId.get(id);
        if (queued != null) {
            become(queued, argument, queued.stage == Stage.KEPT);
            queue.changed(queued);
        }
    }

    private void become(QueuedWrite queued, Object argument, boolean kept) {
        queued.revise(argument, kept);
        queue.storage.commit(queued);
    }

    /** Gives up a write, whether it waits or is kept. */
    public void drop(String id) {
        QueuedWrite queued = byId.get(id);
        if (queued != null && queued.sending != null) {
            queued.sending.run.cancel();
        } else if (queued != null) {
            queue.leave(queued, false);
        }
    }

    void forget(QueuedWrite queued) {
        byId.remove(queued.id);
        told.remove(queued);
    }

    void park() {
        told.clear();
    }

    @SuppressWarnings("unchecked") // It is the keeper of that write's action.
    void resume() {
        for (QueuedWrite queued : all().toList()) {
            queue.adopt(queued);
            Write<?> write = requireNonNull(queued.write);
            if (queue.isShowing(queued) && told.add(queued)) {
                Keeper<Object> keeper =
                        (Keeper<Object>) keeperOf(write.action()).orElseThrow();
                store.execute(() -> keeper.found(store, write.id(), requireNonNull(write.argument())));
            }
        }
    }
}
