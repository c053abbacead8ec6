package sluice.json.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.EnumSet;
import java.util.stream.Stream;

/** Replaces a file so that, whenever the process or the machine stops, it is whole: the old one or the new. */
public final class AtomicFiles {
    private static final long FIRST_WAIT_MILLIS = 10;
    private static final long LAST_WAIT_MILLIS = 1280;

    private AtomicFiles() {}

    /** What a new file holds. */
    public interface Content {
        /** Writes it, and leaves the stream open. */
        void writeTo(OutputStream out) throws IOException;
    }

    /** A change to a folder. */
    public interface Step {
        /** Makes it. */
        void run() throws IOException;
    }

    /** Writes a file that its owner alone can read. One writer at a time. */
    public static void write(Path file, String text) throws IOException {
        write(file, out -> out.write(text.getBytes(UTF_8)));
    }

    /** Like {@link #write(Path, String)}, from a stream. If it throws, the file is as it was. */
    public static void write(Path file, Content content) throws IOException {
        Path temporary = file.resolveSibling(file.getFileName() + ".tmp");
        Files.createDirectories(folderOf(file));
        Files.deleteIfExists(temporary);
        try {
            create(temporary, content);
            replace(temporary, file);
        } catch (IOException | RuntimeException | Error failure) {
            deleteIfPossible(temporary);
            throw failure;
        }
        sync(folderOf(file));
    }

    /** Makes a new file that its owner alone can read, and returns once its content is on the disk. */
    public static void create(Path file, Content content) throws IOException {
        createPrivate(file);
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel));
            content.writeTo(out);
            out.flush();
            channel.force(true);
        }
    }

    /** Renames a file to another's name, {@linkplain #patiently patiently}. */
    public static void replace(Path source, Path target) throws IOException {
        patiently(target, () -> rename(source, target));
    }

    /** Renames a file to another's name, in one step. */
    public static void rename(Path source, Path target) throws IOException {
        Files.move(source, target, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
    }

    /** Deletes a file for good, if it is there. */
    public static void delete(Path file) throws IOException {
        patiently(file, () -> Files.deleteIfExists(file));
        sync(folderOf(file));
    }

    /** Deletes a leftover that does no harm if it stays. */
    public static void deleteIfPossible(Path file) {
        try {
            Files.deleteIfExists(file);
        } catch (IOException later) {
            // Whoever needs the name next deletes it.
        }
    }

    /** Tries a step for up to 2.55 s. Windows refuses it while a virus scanner or an indexer has the file open. */
    public static void patiently(Path file, Step step) throws IOException {
        for (long wait = FIRST_WAIT_MILLIS; ; wait *= 2) {
            try {
                step.run();
                return;
            } catch (FileSystemException refused) {
                // A sharing violation has no class of its own.
                boolean mayPass =
                        refused instanceof AccessDeniedException || refused.getClass() == FileSystemException.class;
                if (!mayPass || wait > LAST_WAIT_MILLIS || Files.isDirectory(file) || !slept(wait)) {
                    throw refused;
                }
            }
        }
    }

    private static boolean slept(long millis) {
        try {
            Thread.sleep(millis);
            return true;
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    private static Path folderOf(Path file) {
        return requireNonNull(file.toAbsolutePath().getParent());
    }

    /** Makes an empty file that its user alone can read. On Windows, so can its owner and that of its folder. */
    public static void createPrivate(Path file) throws IOException {
        if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            return;
        }
        AclFileAttributeView acl = Files.getFileAttributeView(Files.createFile(file), AclFileAttributeView.class);
        try {
            if (acl != null) {
                acl.setAcl(Stream.of(acl.getOwner(), userOf(file), Files.getOwner(folderOf(file)))
                        .distinct()
                        .map(AtomicFiles::allowing)
                        .toList());
            }
        } catch (IOException | UnsupportedOperationException refused) {
            // A share or a FAT drive keeps no such list. The folder's rights hold, which is better than not saving.
        }
    }

    /** What is made in a run as administrator belongs to that group, in which the user is not at the next run. */
    private static UserPrincipal userOf(Path file) throws IOException {
        return file.getFileSystem()
                .getUserPrincipalLookupService()
                .lookupPrincipalByName(ProcessHandle.current().info().user().orElse(System.getProperty("user.name")));
    }

    private static AclEntry allowing(UserPrincipal user) {
        return AclEntry.newBuilder()
                .setType(AclEntryType.ALLOW)
                .setPrincipal(user)
                .setPermissions(EnumSet.allOf(AclEntryPermission.class))
                .build();
    }

    /** Returns once the names in a folder are on the disk. */
    public static void sync(Path folder) {
        try (FileChannel channel = FileChannel.open(folder, StandardOpenOption.READ)) {
            channel.force(true);
        } catch (IOException unsupported) {
            // Windows cannot open a folder. The change is made all the same.
        }
    }
}
