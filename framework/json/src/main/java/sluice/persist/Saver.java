package sluice.persist;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import sluice.async.Session;
import sluice.json.internal.AtomicFiles;
import sluice.store.Effect;
import sluice.store.Feature;
import sluice.store.Selector;
import sluice.store.Setup;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.Workers;

/** Restores one part of the state, and writes it some time after each change. Store's thread, but for the writing. */
final class Saver<T> {
    private static final Duration RETRY = Duration.ofSeconds(30);

    private final Store store;
    private final Saved<T> item;
    private final Selector<T> selector;
    private final Documents documents;
    private final Path file;
    private volatile T written;
    private CompletableFuture<?> writing = CompletableFuture.completedFuture(null);
    private boolean busy;
    private @Nullable Subscription timer;

    private Saver(Store store, Saved<T> item, Documents documents, Path file) {
        this.store = store;
        this.item = item;
        this.selector = item.selector();
        this.documents = documents;
        this.file = file;
        this.written = store.get(selector);
    }

    static <T> void install(Setup setup, Saved<T> item, Path folder, Documents documents, Duration delay) {
        setup.add(item.required());
        Path main = folder.resolve(item.fileName() + ".json");
        // An unreadable file is never overwritten, yet what the user does from now on must be kept somewhere.
        Path fallback = folder.resolve(item.fileName() + ".fallback.json");
        for (Path file : List.of(main, fallback)) {
            Feature restored;
            try {
                restored = Files.notExists(file) ? Feature.of() : item.restore(documents.read(file), documents);
            } catch (IOException | RuntimeException failure) {
                String consequence =
                        file == main ? fallback.getFileName() + " is used in its place." : "Changes are not saved.";
                setup.store().report(Documents.unreadable(file, failure, consequence));
                continue;
            }
            setup.add(restored);
            new Saver<>(setup.store(), item, documents, file).watch(setup, delay);
            return;
        }
    }

    private void watch(Setup setup, Duration delay) {
        setup.add(
                Effect.onChange(selector, (value, unused) -> saveAfter(delay)),
                Effect.on(Session.Ended.class, (ended, unused) -> save(delay)));
        store.execute(() -> saveAfter(delay));
        setup.onClose(this::flush);
    }

    private void saveAfter(Duration delay) {
        if (timer == null && !busy && store.get(selector) != written) {
            timer = store.schedule(delay, () -> {
                timer = null;
                save(delay);
            });
        }
    }

    private void save(Duration delay) {
        if (!busy) {
            busy = true;
            write().thenAccept(succeeded -> store.execute(() -> {
                busy = false;
                saveAfter(succeeded ? delay : RETRY);
            }));
        }
    }

    private CompletableFuture<Boolean> write() {
        T value = store.get(selector);
        CompletableFuture<Boolean> done = writing.handleAsync(
                (result, error) -> write(value), task -> store.workers().execute(Workers.CHORES, task));
        writing = done;
        return done;
    }

    private boolean write(T value) {
        try {
            if (!value.equals(written)) {
                AtomicFiles.write(file, item.document(value, documents));
            }
            written = value;
            return true;
        } catch (IOException | RuntimeException failure) {
            store.report(new PersistenceException(
                    "Cannot save " + file + ": " + failure.getMessage() + ". The last good file is kept.", failure));
            return false;
        }
    }

    private void flush() {
        if (timer != null) {
            timer.close();
        }
        try {
            store.workers().waitFor(write());
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
