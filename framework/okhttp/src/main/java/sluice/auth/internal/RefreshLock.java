package sluice.auth.internal;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import sluice.store.Subscription;

/** Lets one instance at a time refresh the tokens of a file. If it cannot be had, the refresh goes on without it. */
public final class RefreshLock {
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    /** Taken first, because on POSIX closing any channel to the file would free this process's lock on it. */
    private static final Map<Path, Semaphore> IN_THIS_PROCESS = new ConcurrentHashMap<>();

    private RefreshLock() {}

    /** Waits for the lock. Call it in the background. */
    public static Subscription acquire(Path file) throws InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        Semaphore turn = IN_THIS_PROCESS.computeIfAbsent(file.normalize(), unused -> new Semaphore(1));
        if (!turn.tryAcquire(PATIENCE.toNanos(), TimeUnit.NANOSECONDS)) {
            return () -> {};
        }
        FileChannel channel = open(file);
        Subscription held = () -> {
            close(channel);
            turn.release();
        };
        try {
            while (channel != null && channel.tryLock() == null && System.nanoTime() - deadline < 0) {
                Thread.sleep(20);
            }
        } catch (IOException | OverlappingFileLockException unsupported) {
            // As on some network drives.
        } catch (InterruptedException interrupted) {
            held.close();
            throw interrupted;
        }
        return held;
    }

    private static @Nullable FileChannel open(Path file) {
        try {
            return FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException | UnsupportedOperationException unwritable) {
            return null; // Saving the tokens will say what is wrong with the folder.
        }
    }

    private static void close(@Nullable FileChannel channel) {
        try {
            if (channel != null) {
                channel.close();
            }
        } catch (IOException failure) {
            // The system frees the lock with the process.
        }
    }
}
