package sluice.persist;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sluice.async.internal.outbox.Uploads;
import sluice.json.internal.AtomicFiles;

/**
 * Copies of the files that waiting writes upload. Each is made before its write's commit, and goes after its removal.
 */
final class UploadCopies {
    private final Path folder;
    private final Map<String, Map<Path, Path>> byWrite = new ConcurrentHashMap<>();

    UploadCopies(Path parent) {
        this.folder = parent.resolve("sluice-uploads");
    }

    /** Returns the copy of each of a write's files. Any thread. */
    Map<Path, Path> of(String write) {
        return byWrite.getOrDefault(write, Map.of());
    }

    /** Notes a copy that is on disk. */
    void add(String write, Path file) {
        Map<Path, Path> all = new HashMap<>(of(write));
        all.put(file, copyOf(write, file));
        byWrite.put(write, Map.copyOf(all));
    }

    private Path copyOf(String write, Path file) {
        return folder.resolve(PartNames.digest(write + "/" + file));
    }

    /** One that is not there yet is left out, since the run or a write before it may make it. */
    void make(String write, Collection<Path> files) {
        for (Path given : files) {
            Path file = Uploads.keyOf(given);
            if (!of(write).containsKey(file) && Files.isRegularFile(file) && Files.isReadable(file)) {
                try {
                    AtomicFiles.write(copyOf(write, file), out -> Files.copy(file, out));
                } catch (IOException failure) {
                    throw PersistenceException.unsaved("a copy of " + file + " in " + folder, failure, "");
                }
                add(write, file);
            }
        }
    }

    void delete(String write) {
        of(write).values().forEach(AtomicFiles::deleteIfPossible);
        byWrite.remove(write);
    }

    /** Deletes what a crash has left of writes that were never committed, or have ended. */
    void deleteUnknown() {
        Set<Path> known = byWrite.values().stream()
                .flatMap(copies -> copies.values().stream())
                .collect(Collectors.toSet());
        try (Stream<Path> all = Files.isDirectory(folder) ? Files.list(folder) : Stream.empty()) {
            all.filter(file -> !known.contains(file)).forEach(AtomicFiles::deleteIfPossible);
        } catch (IOException later) {
            // The next launch tries again.
        }
    }
}
