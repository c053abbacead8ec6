package sluice.sqlite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static sluice.persist.internal.Address.ANY;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import sluice.json.internal.Text;
import sluice.persist.internal.Address;
import sluice.persist.internal.Change;
import sluice.persist.internal.Storage;

/** Keeps each piece of JSON as a row of one table. */
final class SqliteStorage implements Storage {
    /** Is there from a sign-out's commit until the file has been rebuilt without the traces of the old rows. */
    private static final Address ERASING = Address.header("erasing");

    private static final String PUT =
            "INSERT INTO saved VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE SET json = excluded.json";

    /** Hops from one name to the next, where DISTINCT would pass every row. */
    private static final String PARTS = """
            WITH RECURSIVE parts(name) AS (
              SELECT min(part) FROM saved
              UNION ALL SELECT (SELECT min(part) FROM saved WHERE part > name) FROM parts WHERE name IS NOT NULL)
            SELECT name FROM parts WHERE name IS NOT NULL""";

    private final Path file;
    private final Connection connection;
    private final Map<String, PreparedStatement> statements = new HashMap<>();
    private boolean mustErase;

    SqliteStorage(Path file, Connection connection) {
        this.file = file;
        this.connection = connection;
    }

    @Override
    public NavigableSet<String> parts() throws IOException {
        NavigableSet<String> parts = new TreeSet<>();
        try (Statement statement = connection.createStatement();
                ResultSet names = statement.executeQuery(PARTS)) {
            while (names.next()) {
                parts.add(names.getString(1));
            }
        } catch (SQLException failure) {
            throw Database.unusable(failure);
        }
        mustErase = parts.remove(ERASING.part());
        return parts;
    }

    @Override
    public void read(String part, RowReader reader) throws IOException {
        String query = "SELECT entry, position, json FROM saved WHERE part = ? ORDER BY entry, position";
        try (ResultSet rows = bound(query, part).executeQuery()) {
            while (rows.next()) {
                reader.accept(rows.getLong(1), rows.getLong(2), text(rows.getBytes(3)));
            }
        } catch (SQLException failure) {
            forgetStatements(failure);
            throw Database.unusable(failure);
        }
    }

    /** The driver would put another character in the place of a damaged one. */
    private static @Nullable String text(byte @Nullable [] bytes) {
        try {
            String text = bytes == null ? "" : Text.strictly(bytes, 0, UTF_8);
            return text.indexOf(0) < 0 ? text : null;
        } catch (IllegalArgumentException damaged) {
            return null;
        }
    }

    @Override
    public void verify() throws IOException {
        try (Statement statement = connection.createStatement();
                ResultSet verdict = statement.executeQuery("PRAGMA quick_check(1)")) {
            if (verdict.next() && !verdict.getString(1).equals("ok")) {
                throw new DamagedException("it is damaged: " + verdict.getString(1), null);
            }
        } catch (SQLException failure) {
            throw Database.unusable(failure);
        }
    }

    /** By statements of our own, since the driver loses track of a transaction that a full disk has ended. */
    @Override
    public void commit(List<Change> changes, boolean erasing) throws IOException {
        try {
            bound("BEGIN IMMEDIATE").execute();
            for (Change change : changes) {
                make(change);
            }
            if (erasing) {
                make(new Change.Put(ERASING, "{}"));
            }
            bound("COMMIT").execute();
        } catch (SQLException failure) {
            rollBack(failure);
            throw new IOException(failure.getMessage(), failure);
        } catch (RuntimeException | Error failure) {
            rollBack(failure);
            throw failure;
        }
        mustErase |= erasing;
    }

    private void make(Change change) throws SQLException {
        Address at = change.at();
        if (change instanceof Change.Put put) {
            bound(PUT, at.part(), at.entry(), at.position(), put.json()).executeUpdate();
            return;
        }
        String where = " FROM saved WHERE part = ?1" + (at.entry() == ANY ? "" : " AND entry = ?2")
                + (at.position() == ANY ? "" : " AND position = ?3");
        if (change instanceof Change.Copy copy) {
            bound(
                            "INSERT INTO saved SELECT ?4, entry, position, json" + where,
                            at.part(),
                            at.entry(),
                            at.position(),
                            copy.toPart())
                    .executeUpdate();
        } else {
            bound("DELETE" + where, at.part(), at.entry(), at.position()).executeUpdate();
        }
    }

    /** Values that the statement has no place for are left out. */
    private PreparedStatement bound(String sql, Object... values) throws SQLException {
        PreparedStatement statement = statements.get(sql);
        if (statement == null) {
            statement = connection.prepareStatement(sql);
            statements.put(sql, statement);
        }
        int places = statement.getParameterMetaData().getParameterCount();
        for (int i = 0; i < places; i++) {
            statement.setObject(i + 1, values[i]);
        }
        return statement;
    }

    private void rollBack(Throwable failure) {
        forgetStatements(failure);
        try (Statement statement = connection.createStatement()) {
            statement.execute("ROLLBACK");
        } catch (SQLException alreadyDone) {
            failure.addSuppressed(alreadyDone);
        }
    }

    /** The driver may have closed the one that has failed. */
    private void forgetStatements(Throwable failure) {
        for (PreparedStatement statement : statements.values()) {
            try {
                statement.close();
            } catch (SQLException again) {
                failure.addSuppressed(again);
            }
        }
        statements.clear();
    }

    /** Deleting overwrites a row, but not the copies in the log, or those that splitting a page has left behind. */
    @Override
    public void tidy() throws IOException {
        if (!mustErase) {
            return;
        }
        try (Statement statement = connection.createStatement()) {
            statement.execute("VACUUM");
            if (Database.number(statement, "PRAGMA wal_checkpoint(TRUNCATE)") != 0) {
                throw new IOException("Another program is reading " + file + ", so its log cannot be emptied");
            }
        } catch (SQLException failure) {
            throw new IOException(file + ": " + failure.getMessage(), failure);
        }
        commit(List.of(new Change.Remove(ERASING)), false);
        mustErase = false;
    }

    @Override
    public boolean savesByRow() {
        return true;
    }

    @Override
    public String locate(String part) {
        return part + " in " + file;
    }

    @Override
    public void close() throws IOException {
        try {
            connection.close();
        } catch (SQLException failure) {
            throw new IOException(failure.getMessage(), failure);
        }
    }
}
