package sluice.persist;

import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.Ownership;
import sluice.async.internal.Ownership.Stamp;
import sluice.json.internal.AtomicFiles;
import sluice.store.Effect;
import sluice.store.Setup;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Chores;
import sluice.store.internal.Lifecycle;
import sluice.store.internal.SavedState;

/** Writes one part of the state some time after each change. Store's thread, but for the writing. */
final class Saver<T> implements SavedState.Part {
    private static final Duration RETRY = Duration.ofSeconds(30);

    /** @param stamp whose it is, or null while the value needs no file */
    record Content<T>(T value, @Nullable Stamp stamp) {
        boolean covers(Content<T> wanted) {
            return (stamp == null || stamp.equals(wanted.stamp)) && value.equals(wanted.value);
        }
    }

    private final Store store;
    private final SavedPart<T> part;
    private final Path file;
    private final Duration delay;
    private final Chores chores;

    /** Null if that is unknown, or out of date. For the chores alone. */
    private @Nullable Content<T> onDisk;

    /** What needs no further save: null after a failure. */
    private @Nullable Content<T> done;

    private @Nullable T reported;
    private boolean outdated;
    private int writing;
    private @Nullable Subscription timer;

    Saver(Store store, SavedPart<T> part, Path file, Duration delay, @Nullable Content<T> onDisk) {
        this.store = store;
        this.part = part;
        this.file = file;
        this.delay = delay;
        this.chores = Lifecycle.of(store).newChores();
        this.onDisk = onDisk;
        this.done = onDisk;
    }

    void watch(Setup setup) {
        SavedState.of(store).add(this);
        setup.add(Effect.onChange(part.selector(), (value, unused) -> saveAfter(delay)));
        part.whenOutdated(store, () -> {
            outdated = true;
            saveAfter(delay);
        });
        Lifecycle.of(store).atStart(Lifecycle.Phase.ATTACH, () -> saveAfter(delay));
    }

    @Override
    public T value() {
        return store.get(part.selector());
    }

    private boolean isDone() {
        return done != null
                && !outdated
                && done.value == value()
                && (done.stamp == null || done.stamp.equals(store.get(Ownership.STAMP)));
    }

    private void saveAfter(Duration wait) {
        if (timer == null && writing == 0 && !isDone()) {
            timer = store.schedule(wait, this::saveNow);
        }
    }

    /** The time that has passed is worth a save of its own only when the store closes. */
    void noteTheTime() {
        outdated |= part.changesWithTime(store, value());
    }

    void saveNow() {
        save(failure -> {});
    }

    @Override
    public void save(Consumer<@Nullable Throwable> then) {
        if (timer != null) {
            timer.close();
            timer = null;
        }
        if (writing == 0 && isDone()) {
            then.accept(null);
            return;
        }
        Stamp stamp = store.get(Ownership.STAMP);
        Content<T> content = new Content<>(value(), stamp);
        Supplier<String> text = part.capture(store, content.value, stamp);
        boolean anyway = outdated;
        outdated = false;
        writing++;
        chores.write(
                () -> {
                    if (anyway || onDisk == null || !onDisk.covers(content)) {
                        String checked = text.get();
                        onDisk = null;
                        AtomicFiles.write(file, checked);
                        onDisk = content;
                    }
                },
                failure -> then.accept(ended(content, anyway, failure)));
    }

    private @Nullable Throwable ended(Content<T> content, boolean wasOutdated, @Nullable Throwable failure) {
        writing--;
        if (failure == null) {
            done = content;
            reported = null;
            saveAfter(delay);
            return null;
        }
        done = null;
        outdated |= wasOutdated;
        PersistenceException error = PersistenceException.unsaved(file, failure, " The last good file is kept.");
        if (reported != content.value) {
            reported = content.value;
            store.report(error);
        }
        saveAfter(RETRY);
        return failure instanceof UnfitValueException ? null : error; // Waiting for such a value would never end.
    }
}
