package sluice.persist;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sluice.persist.internal.Storage;

/**
 * Chooses a folder's storage, and reads it. While a database cannot be used, files take its place, and it imports them
 * once it can. On the thread that adds the feature.
 */
final class Opening {
    record Opened(Launch launch, SavedWrites writes) {}

    final List<Throwable> troubles = new ArrayList<>();

    private final Path folder;
    private final Formats formats;
    private final List<SavedPart<?>> parts;
    private final Map<String, SavedWrites.Kind<?>> kinds;
    private final boolean isBuilding;

    Opening(
            Path folder,
            Formats formats,
            List<SavedPart<?>> parts,
            Map<String, SavedWrites.Kind<?>> kinds,
            boolean isBuilding) {
        this.folder = folder;
        this.formats = formats;
        this.parts = parts;
        this.kinds = kinds;
        this.isBuilding = isBuilding;
    }

    Opened open(Storage.@Nullable Opener opener) {
        Path database = folder.resolve(Storage.DATABASE);
        try {
            boolean hasData = Files.isRegularFile(database) && Files.size(database) > 0;
            if (opener == null) {
                return inFiles(
                        hasData ? new IllegalStateException("only Sqlite.persistence(folder) opens it") : null,
                        hasData);
            }
            Storage storage = null;
            Opened opened = null;
            try {
                storage = opener.open(database);
                hasData = !storage.parts().isEmpty();
                opened = read(new ImportingStorage(storage, files(), formats, troubles), Optional.empty());
                return opened;
            } catch (IOException unusable) {
                return inFiles(unusable, hasData);
            } finally {
                if (storage != null && opened == null) {
                    close(storage);
                }
            }
        } catch (IOException failure) {
            throw new PersistenceException("Cannot use the folder " + folder + ": " + failure, failure);
        }
    }

    private void close(Storage unusable) {
        try {
            unusable.close();
        } catch (IOException forTheSameReason) {
            // That has been reported.
        }
    }

    /** @param withoutData whether the database may hold ids and writes, which must not be overtaken */
    private Opened inFiles(@Nullable Throwable whyNoDatabase, boolean withoutData) throws IOException {
        Optional<PersistenceException> closed = Optional.ofNullable(whyNoDatabase)
                .map(why -> PersistenceException.unreadable(
                        folder.resolve(Storage.DATABASE).toString(),
                        why,
                        "Files are used in its place."
                                + (withoutData && !kinds.isEmpty() ? " " + SavedWrites.LATER_WRITES_WAIT : "")));
        closed.ifPresent(troubles::add);
        if (!kinds.isEmpty()) {
            Files.createDirectories(folder.resolve(PartNames.OUTBOX));
        }
        FileStorage files = files();
        try {
            files.tidy();
        } catch (IOException later) {
            // The first commit tries again, and reports it.
        }
        return read(files, closed.filter(unused -> withoutData));
    }

    private FileStorage files() throws IOException {
        Set<String> byRow = parts.stream()
                .filter(SavedPart::isByRow)
                .flatMap(part -> List.of(part.name, PartNames.fallbackOf(part.name)).stream())
                .collect(Collectors.toSet());
        return new FileStorage(folder, formats, byRow, troubles);
    }

    private Opened read(Storage storage, Optional<PersistenceException> closedDatabase) throws IOException {
        Launch launch = Launch.of(
                storage,
                formats,
                parts.stream().filter(part -> !(part instanceof SavedRecords)).toList(),
                isBuilding);
        SavedWrites writes = new SavedWrites(folder, launch, kinds, closedDatabase);
        troubles.addAll(launch.troubles);
        return new Opened(launch, writes);
    }
}
