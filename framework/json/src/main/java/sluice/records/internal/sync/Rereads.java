package sluice.records.internal.sync;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sluice.async.None;
import sluice.async.internal.run.Failures;
import sluice.async.internal.run.Runner;
import sluice.collection.Entities;
import sluice.records.internal.table.Doubt;
import sluice.records.internal.table.Word;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Lifecycle;

/** Reads the rows again that are in doubt, one at a time. Store's thread only, but for making it. */
final class Rereads<K, V> {
    private static final Duration PAUSE = Duration.ofSeconds(10);

    private final Replica<K, V> replica;
    private final Store store;

    /** The read under way, or the pause after one has failed. */
    private @Nullable Subscription busy;

    Rereads(Replica<K, V> replica) {
        this.replica = replica;
        this.store = replica.store;
    }

    void start() {
        Entities<K, Doubt<K, V>> doubts = replica.table().doubts();
        if (busy != null || doubts.isEmpty() || Lifecycle.of(store).isChanging()) {
            return;
        }
        Doubt<K, V> doubt = doubts.at(0);
        busy = () -> {};
        List<Reply<None>> read = new ArrayList<>(1);
        // It is not the work of whichever worker has brought the doubt up.
        Runner.of(store).sendFrom(null, () -> read.add(store.run(replica.wiring.reread.with(doubt.key()))));
        Subscription reading = () -> read.get(0).cancel(true);
        busy = reading;
        read.get(0)
                .whenComplete((none, failure) -> store.execute(() -> {
                    if (busy == reading) {
                        ended(doubt, failure);
                    }
                }));
    }

    private void ended(Doubt<K, V> doubt, @Nullable Throwable failure) {
        busy = null;
        if (failure == null) {
            start();
        } else if (Failures.of(store).hintOf(failure).isRefusal()) {
            giveUp(doubt, failure);
        } else {
            busy = store.schedule(PAUSE, () -> ended(doubt, null));
        }
    }

    /** The word that has come last is then the best guess. */
    private void giveUp(Doubt<K, V> doubt, Throwable failure) {
        store.report(new IllegalStateException(
                "The row " + doubt.key() + " of '" + replica.model.name + "' may be out of date, and cannot be read: "
                        + failure,
                failure));
        replica.change(table -> {
            replica.table()
                    .doubts()
                    .get(doubt.key())
                    .filter(Doubt::pushed)
                    .ifPresent(last -> table.hearing(replica.clock.unasked(Word.Source.READ))
                            .hear(last.key(), last.heard()));
            table.dropDoubt(doubt.key());
        });
    }

    void stop() {
        Subscription last = busy;
        busy = null;
        if (last != null) {
            last.close();
        }
    }
}
