package sluice.persist.internal;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableSet;
import org.jspecify.annotations.Nullable;

/** What keeps one folder's JSON: files, or a database. Any thread, one call at a time. */
public interface Storage extends Closeable {
    /** The name of the database in a folder that has one. */
    String DATABASE = "sluice.db";

    /** Opens a database. */
    interface Opener {
        /** Returns the storage in a file, which is made if it is missing. One that it refuses is left as it is. */
        Storage open(Path file) throws IOException;
    }

    /** Takes what a part holds, by rising entry and position. */
    interface RowReader {
        /** Takes one piece, which is null if its bytes are no text. */
        void accept(long entry, long position, @Nullable String json);
    }

    /** The storage as a whole cannot be trusted, and must not be written to. */
    final class DamagedException extends IOException {
        private static final long serialVersionUID = 1;

        /** Makes one that says what is wrong. */
        public DamagedException(String problem, @Nullable Throwable cause) {
            super(problem, cause);
        }
    }

    /** Returns the names of all parts. */
    NavigableSet<String> parts() throws IOException;

    /** Streams a part, which has nothing if it is missing. What the reader throws is passed on. */
    void read(String part, RowReader reader) throws IOException;

    /** Throws if it finds damage anywhere. It may read everything. */
    default void verify() throws IOException {}

    /**
     * Makes changes, in order, so that they outlast a crash: all of them, or none if it throws.
     *
     * @param erasing whether {@link #tidy} has to leave no trace of what was stored before
     */
    void commit(List<Change> changes, boolean erasing) throws IOException;

    /** Does what commits have left for afterwards, in an earlier launch too. A failure loses nothing. */
    void tidy() throws IOException;

    /** Returns whether a change costs only what it names, and leaves the rest of its part untouched. */
    boolean savesByRow();

    /** Returns where a user finds a part. */
    String locate(String part);
}
