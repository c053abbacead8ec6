package sluice.sqlite;

import java.io.IOException;
import java.nio.file.Path;
import sluice.persist.Persistence;
import sluice.persist.internal.Storage;

/** Keeps saved state in an embedded database, where a change costs only its own rows. Usable on any thread. */
public final class Sqlite {
    private Sqlite() {}

    /**
     * Returns a builder that keeps everything in {@code sluice.db} in a folder, which is made if it is missing. Files
     * that {@link Persistence#builder} has written there are imported in one transaction, and then deleted.
     *
     * <p>A slice or query whose value is {@code Entities} is saved by row. A row that cannot be read is reported and
     * kept, and the others are used. If the database is damaged or from a newer version, or SQLite cannot be loaded,
     * that is reported, the database is left as it is, and files are used until it opens again.
     *
     * @throws IllegalArgumentException if the folder is not on a disk, as in a zip file or in memory
     */
    public static Persistence.Builder persistence(Path folder) {
        if (!"file".equals(folder.toUri().getScheme())) {
            throw new IllegalArgumentException("SQLite needs a folder on a disk, not " + folder.toUri());
        }
        return Persistence.inDatabase(folder, Sqlite::open);
    }

    private static Storage open(Path file) throws IOException {
        try {
            return new SqliteStorage(file, Database.connect(file));
        } catch (LinkageError missing) {
            throw Database.cannotLoad(missing);
        }
    }
}
