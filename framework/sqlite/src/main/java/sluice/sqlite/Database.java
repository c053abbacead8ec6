package sluice.sqlite;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteJDBCLoader;
import sluice.json.internal.AtomicFiles;
import sluice.persist.internal.Storage.DamagedException;

/** Opens the database's file, and gives a new one its table. */
final class Database {
    /** "Slce", by which the file says that it is ours. */
    private static final int APPLICATION_ID = 0x536c6365;

    private static final int FORMAT = 1;

    private Database() {}

    static Connection connect(Path file) throws IOException {
        loadLibrary();
        if (Files.notExists(file)) {
            AtomicFiles.createPrivate(file); // SQLite gives its log the same permissions.
        }
        SQLiteConfig config = new SQLiteConfig();
        config.setGetGeneratedKeys(false);
        try {
            Connection connection = config.createConnection("jdbc:sqlite:" + uriOf(file));
            try (Statement statement = connection.createStatement()) {
                prepare(statement);
            } catch (IOException | SQLException refused) {
                connection.close();
                throw refused;
            }
            return connection;
        } catch (SQLException failure) {
            throw unusable(failure);
        }
    }

    private static void loadLibrary() throws IOException {
        try {
            SQLiteJDBCLoader.initialize();
        } catch (Exception missing) {
            throw cannotLoad(missing);
        }
    }

    static IOException cannotLoad(Throwable cause) {
        return new DamagedException(
                "the SQLite library cannot be loaded. It needs sqlite-jdbc, and a temporary folder that allows execution"
                        + " (-Dorg.sqlite.tmpdir): " + cause,
                cause);
    }

    static IOException unusable(SQLException failure) {
        return new DamagedException(String.valueOf(failure.getMessage()), failure);
    }

    /**
     * As a URI, or the driver would take a '?' in the folder's name for settings. A share's host is part of the path.
     */
    private static String uriOf(Path file) {
        URI uri = URI.create(file.toUri().toASCIIString());
        return "file://" + (uri.getRawAuthority() == null ? "" : "//" + uri.getRawAuthority()) + uri.getRawPath();
    }

    /** Nothing is written before the file is known to be ours. */
    private static void prepare(Statement statement) throws IOException, SQLException {
        boolean isNew = number(statement, "SELECT count(*) FROM sqlite_schema") == 0;
        int format = number(statement, "PRAGMA user_version");
        if (format > FORMAT) {
            throw new DamagedException(
                    "a newer program wrote it (format " + format + "; this one reads up to " + FORMAT + ")", null);
        }
        if (!isNew && number(statement, "PRAGMA application_id") != APPLICATION_ID) {
            throw new DamagedException("it is another program's database", null);
        }
        // A commit writes whole pages, and most change a few small rows. This counts for a new file only.
        statement.execute("PRAGMA page_size = 1024");
        statement.execute("PRAGMA journal_mode = WAL");
        statement.execute("PRAGMA synchronous = FULL");
        statement.execute("PRAGMA fullfsync = ON");
        statement.execute("PRAGMA secure_delete = ON");
        statement.execute("PRAGMA journal_size_limit = 4194304");
        if (isNew) {
            statement.execute("BEGIN IMMEDIATE");
            statement.execute("PRAGMA application_id = " + APPLICATION_ID);
            statement.execute("PRAGMA user_version = " + FORMAT);
            // With a row id, since a large value in the key's own tree would be read by every search that passes it.
            statement.execute("""
                    CREATE TABLE saved (
                      part TEXT NOT NULL,
                      entry INTEGER NOT NULL,
                      position INTEGER NOT NULL,
                      json TEXT NOT NULL,
                      PRIMARY KEY (part, entry, position))""");
            statement.execute("COMMIT");
        }
    }

    static int number(Statement statement, String query) throws SQLException {
        try (ResultSet result = statement.executeQuery(query)) {
            return result.next() ? result.getInt(1) : 0;
        }
    }
}
