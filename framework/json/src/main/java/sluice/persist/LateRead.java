package sluice.persist;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.commit.Committer;
import sluice.records.internal.sync.Restore;
import sluice.store.Setup;
import sluice.store.Store;
import sluice.store.internal.threads.Chores;

/** Reads one table in the background, and hands it to the store when that is done, or when a write needs it. */
final class LateRead<K, V> {
    private final SavedRecords<K, V> part;
    private final Launch launch;
    private final Setup setup;
    private final Store store;
    private final Restore<K, V> restore;
    private final Consumer<FoundPart<?>> keep;

    /** What the read leaves for the store's thread. */
    private final List<Runnable> rest = new ArrayList<>();

    private @Nullable CompletableFuture<?> reading;
    private boolean isHandedOver;

    LateRead(SavedRecords<K, V> part, Launch launch, Setup setup, Consumer<FoundPart<?>> keep) {
        this.part = part;
        this.launch = launch;
        this.setup = setup;
        this.store = setup.store();
        this.keep = keep;
        this.restore = part.restoreIn(store);
        restore.begin(this::hurry);
    }

    /** It counts as a write, which closing waits for, since the storage must stay open. */
    CompletableFuture<?> start() {
        if (reading == null) {
            reading = Committer.of(store).chores.write(this::read, none -> handOver());
        }
        return reading;
    }

    private void read() {
        try {
            launch.troubles.clear();
            part.read(launch, setup, stamp -> launch.owner.isForeign(stamp, store), rest::add)
                    .ifPresent(found -> rest.add(() -> keep.accept(found)));
            launch.troubles.forEach(trouble -> rest.add(() -> store.report(trouble)));
        } catch (IOException | RuntimeException | Error failure) {
            rest.add(() -> store.report(PersistenceException.unreadable(
                    launch.storage.locate(part.name), failure, "Its rows are not saved.")));
        }
    }

    private void hurry() {
        Chores.await(store, start());
        handOver();
    }

    private void handOver() {
        if (!isHandedOver) {
            isHandedOver = true;
            try {
                rest.forEach(Runnable::run);
            } finally {
                rest.clear();
                restore.finish();
            }
        }
    }
}
