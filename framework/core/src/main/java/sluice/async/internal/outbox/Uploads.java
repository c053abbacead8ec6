package sluice.async.internal.outbox;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Decides what one durable write uploads in the place of a file: the copy from its dispatch, unless its own run has
 * written the file since. On the workers' threads.
 */
public final class Uploads {
    private final Map<Path, List<Object>> lastSeen = new HashMap<>();
    private final Set<Path> madeByRun = new HashSet<>();
    private Map<Path, Path> copies = Map.of();

    /** Returns the path that a file is known by. */
    public static Path keyOf(Path file) {
        return file.toAbsolutePath().normalize();
    }

    /** Notes how the files are as a worker or step begins. */
    public synchronized void begin(Map<Path, Path> kept) {
        copies = kept;
        ignoreChanges();
    }

    /** Takes the files as they are now. What has changed them while the run waited for a server was not the run. */
    public synchronized void ignoreChanges() {
        copies.keySet().forEach(file -> lastSeen.put(file, timeAndSize(file)));
    }

    /** Notes the files that the run's own code has written, as a step ends or a call begins. */
    public synchronized void keepChanges() {
        copies.keySet().stream().filter(this::wasWritten).forEach(madeByRun::add);
    }

    /**
     * Returns where to read a file's content.
     *
     * @throws UncheckedIOException if its copy is gone
     */
    public synchronized Path contentOf(Path file) {
        Path key = keyOf(file);
        Path copy = copies.get(key);
        if (copy == null || madeByRun.contains(key) || wasWritten(key)) {
            return file;
        }
        if (!Files.isReadable(copy)) {
            throw new UncheckedIOException(new IOException("Cannot read " + copy + ", the queued copy of " + file));
        }
        return copy;
    }

    private boolean wasWritten(Path file) {
        List<Object> now = timeAndSize(file);
        return !now.isEmpty() && !now.equals(lastSeen.get(file));
    }

    private static List<Object> timeAndSize(Path file) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return List.of(attributes.lastModifiedTime(), attributes.size());
        } catch (IOException gone) {
            return List.of();
        }
    }
}
