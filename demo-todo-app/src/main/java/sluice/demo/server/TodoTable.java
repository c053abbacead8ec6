package sluice.demo.server;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Todos in SQLite, each as the JSON that was sent, in the order they were made. */
final class TodoTable {
    private static final int VERSION = 1;

    private final Connection database;

    private TodoTable(String location) throws SQLException {
        database = DriverManager.getConnection("jdbc:sqlite:" + location);
        try {
            int version = Integer.parseInt(run("PRAGMA user_version").get(0));
            if (version > VERSION) {
                throw new SQLException(
                        "a newer program wrote it (version " + version + "; this one reads up to " + VERSION + ")");
            }
            if (version == 0) {
                run("BEGIN IMMEDIATE");
                run(
                        "CREATE TABLE IF NOT EXISTS todos (position INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, json TEXT NOT NULL)");
                run("PRAGMA user_version = " + VERSION);
                run("COMMIT");
            }
        } catch (SQLException failure) {
            database.close();
            throw failure;
        }
    }

    static TodoTable open(Path file) throws IOException {
        try {
            Path folder = requireNonNull(file.toAbsolutePath().getParent());
            if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.createDirectories(
                        folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
            } else {
                Files.createDirectories(folder);
            }
            // As a URI, since the driver would read a "?" in a plain path as the start of options.
            return new TodoTable(file.toUri().toString());
        } catch (SQLException failure) {
            throw new IOException("Cannot open " + file + ": " + failure.getMessage(), failure);
        } catch (IOException failure) {
            throw new IOException("Cannot make the folder for " + file + ": " + failure, failure);
        }
    }

    static TodoTable scratch(int count) throws SQLException {
        TodoTable table = new TodoTable(":memory:");
        table.run("""
                WITH RECURSIVE numbers(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < CAST(? AS INTEGER))
                INSERT INTO todos (id, json)
                SELECT n, json_object('id', n, 'title', 'Scratch todo ' || n, 'done', json(iif(n % 500 = 3, 'true', 'false')), 'created', n)
                FROM numbers""", String.valueOf(count));
        return table;
    }

    List<String> all() throws SQLException {
        return run("SELECT json FROM todos ORDER BY position");
    }

    Optional<String> find(String id) throws SQLException {
        return run("SELECT json FROM todos WHERE id = ?", id).stream().findFirst();
    }

    long highestNumericId() throws SQLException {
        return Long.parseLong(
                run("SELECT coalesce(max(CAST(id AS INTEGER)), 0) FROM todos WHERE id NOT GLOB '*[^0-9]*'")
                        .get(0));
    }

    void put(String id, String json) throws SQLException {
        run("INSERT INTO todos (id, json) VALUES (?, ?) ON CONFLICT (id) DO UPDATE SET json = excluded.json", id, json);
    }

    void delete(String id) throws SQLException {
        run("DELETE FROM todos WHERE id = ?", id);
    }

    /** Returns the first column of whatever rows the statement gives. */
    private synchronized List<String> run(String sql, String... parameters) throws SQLException {
        try (PreparedStatement statement = database.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setString(i + 1, parameters[i]);
            }
            List<String> values = new ArrayList<>();
            if (statement.execute()) {
                ResultSet rows = statement.getResultSet();
                while (rows.next()) {
                    values.add(rows.getString(1));
                }
            }
            return values;
        }
    }

    synchronized void close() {
        try {
            database.close();
        } catch (SQLException failure) {
            throw new IllegalStateException("Cannot close the database", failure);
        }
    }
}
