package sluice.persist;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.Ownership;
import sluice.async.internal.Ownership.Stamp;
import sluice.store.Setup;
import sluice.store.Store;

/** The file of one part as a launch finds it, until a {@link Saver} takes over. */
final class PartFile<T> {
    private final SavedPart<T> part;
    private final Path path;
    private final SavedPart.@Nullable Found found;
    final Stamp stamp;
    private @Nullable T placed;
    private boolean foreign;

    private PartFile(SavedPart<T> part, Path path, SavedPart.@Nullable Found found, Stamp stamp) {
        this.part = part;
        this.path = path;
        this.found = found;
        this.stamp = stamp;
    }

    /** Returns nothing if there is no file that may be written. */
    static <T> Optional<PartFile<T>> open(SavedPart<T> part, Path folder, Formats formats, Store store) {
        Path main = folder.resolve(part.fileName() + ".json");
        // An unreadable file is never overwritten, yet what the user does from now on must be kept somewhere.
        Path fallback = folder.resolve(part.fileName() + ".fallback.json");
        for (Path file : List.of(main, fallback)) {
            if (Files.notExists(file)) {
                return Optional.of(new PartFile<>(part, file, null, Stamp.UNOWNED));
            }
            try {
                Document document = formats.open(file);
                return Optional.of(new PartFile<>(part, file, part.read(document), document.stamp()));
            } catch (IOException | RuntimeException | Error failure) {
                String consequence =
                        file == main ? fallback.getFileName() + " is used in its place." : "Changes are not saved.";
                store.report(PersistenceException.unreadable(file, failure, consequence));
            }
        }
        return Optional.empty();
    }

    /** Puts the content into the store, or corrects that if the owner has turned out to be someone else. */
    void place(Setup setup, SavedOwner owner) {
        boolean isForeign = found != null && owner.isForeign(stamp, setup.store());
        if (placed == null || isForeign != foreign) {
            foreign = isForeign;
            if (found != null) {
                found.place(setup, foreign);
            }
            placed = setup.store().get(part.selector());
        }
    }

    boolean isForeign() {
        return foreign;
    }

    /** @param holdsPlaced whether a file that was found says what the store has taken from it, and no less */
    Saver<T> saver(Store store, Duration delay, boolean holdsPlaced) {
        T value = placed;
        Saver.Content<T> onDisk = null;
        if (value != null && found == null && (part.isInitial(value) || holdsPlaced)) {
            onDisk = new Saver.Content<>(value, part.hasDefault() ? null : store.get(Ownership.STAMP));
        } else if (value != null && found != null && holdsPlaced && !foreign) {
            onDisk = new Saver.Content<>(value, store.get(Ownership.STAMP));
        }
        return new Saver<>(store, part, path, delay, onDisk);
    }
}
