package sluice.async.internal;

import java.io.IOException;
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
    private final Map<Path, List<Object>> atStart = new HashMap<>();
    private final Set<Path> madeBySteps = new HashSet<>();
    private Map<Path, Path> copies = Map.of();

    /** Returns the path that a file is known by. */
    public static Path keyOf(Path file) {
        return file.toAbsolutePath().normalize();
    }

    /** Notes how the files are as a worker or step begins. */
    public synchronized void begin(Map<Path, Path> kept) {
        copies = kept;
        kept.keySet().forEach(file -> atStart.put(file, timeAndSize(file)));
    }

    /** Notes the files that a step has written, for the worker after it. */
    public synchronized void stepEnded() {
        copies.keySet().stream().filter(this::wasWritten).forEach(madeBySteps::add);
    }

    /** Returns where to read a file's content. */
    public synchronized Path contentOf(Path file) {
        Path key = keyOf(file);
        Path copy = copies.get(key);
        return copy == null || madeBySteps.contains(key) || wasWritten(key) ? file : copy;
    }

    private boolean wasWritten(Path file) {
        List<Object> now = timeAndSize(file);
        return !now.isEmpty() && !now.equals(atStart.get(file));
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
