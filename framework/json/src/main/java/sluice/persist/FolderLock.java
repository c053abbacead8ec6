package sluice.persist;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Keeps other stores, in this process or another, out of a folder. The system frees it if the process dies. */
final class FolderLock {
    /** Checked first, because on POSIX closing any channel to the file would free this process's lock on it. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path folder;
    private final FileChannel channel;

    private FolderLock(Path folder, FileChannel channel) {
        this.folder = folder;
        this.channel = channel;
    }

    static FolderLock acquire(Path folder) {
        try {
            Path real = Files.createDirectories(folder).toRealPath();
            FolderLock lock = HELD.add(real) ? lock(real) : null;
            if (lock == null) {
                throw new PersistenceException(
                        folder + " is in use by another running instance. Close that one first.", null);
            }
            return lock;
        } catch (IOException failure) {
            throw new PersistenceException("Cannot use the folder " + folder + ": " + failure, failure);
        }
    }

    private static @Nullable FolderLock lock(Path folder) throws IOException {
        FileChannel channel = null;
        boolean locked = false;
        try {
            channel = FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            locked = channel.tryLock() != null;
            return locked ? new FolderLock(folder, channel) : null;
        } finally {
            if (!locked) {
                if (channel != null) {
                    channel.close();
                }
                HELD.remove(folder);
            }
        }
    }

    void release() {
        try {
            channel.close();
        } catch (IOException failure) {
            throw new PersistenceException("Cannot unlock " + folder + ": " + failure, failure);
        } finally {
            HELD.remove(folder);
        }
    }
}
