package sluice.sqlite;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import sluice.persist.BackEnd;
import sluice.persist.Persistence;

/** Has the tests of persistence save to SQLite. A file that was not imported still counts as stored. */
public final class SqliteBackEnd extends BackEnd {
    @Override
    protected Persistence.Builder builder(Path folder) {
        return Sqlite.persistence(folder);
    }

    /** Each statement that writes is a step. The crashes here are of the process, so nothing waits for the disk. */
    @Override
    protected Persistence.Builder builder(Path folder, Step step) {
        return Persistence.inDatabase(folder, file -> {
            Connection connection = Database.connect(file);
            try (Statement statement = connection.createStatement()) {
                statement.execute("PRAGMA synchronous = OFF");
            } catch (SQLException failure) {
                throw new IOException(failure);
            }
            return new SqliteStorage(file, watched(Connection.class, connection, step));
        });
    }

    private static <T> T watched(Class<T> type, Object real, Step step) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    try {
                        if (method.getName().matches("execute|executeUpdate")
                                && (arguments == null || !arguments[0].equals("ROLLBACK"))) {
                            step.before();
                        }
                        Object result = method.invoke(real, arguments);
                        return result instanceof Statement ? watched(method.getReturnType(), result, step) : result;
                    } catch (IOException planned) {
                        throw new SQLException(planned.getMessage(), planned);
                    } catch (InvocationTargetException failed) {
                        throw failed.getCause();
                    }
                }));
    }

    @Override
    protected Path newRoot() throws IOException {
        return Files.createTempDirectory("sluice-disk");
    }

    @Override
    protected void drop(Path root) throws IOException {
        try (Stream<Path> all = Files.exists(root) ? Files.walk(root) : Stream.empty()) {
            for (Path file : all.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }

    @Override
    protected List<String> parts(Path folder) throws Exception {
        return Stream.concat(super.parts(folder).stream(), query(folder, "SELECT DISTINCT part FROM saved").stream())
                .toList();
    }

    /** The header with the data, if that is one value, and otherwise all pieces in a row. */
    @Override
    protected String text(Path folder, String part) throws Exception {
        List<String> pieces = query(folder, "SELECT json FROM saved WHERE part = ? ORDER BY entry, position", part);
        if (pieces.size() == 3 && pieces.get(1).equals("{}")) {
            return pieces.get(0).replaceFirst("}$", ",\"data\":") + pieces.get(2) + "}";
        }
        return super.text(folder, part) + String.join("", pieces);
    }

    @Override
    protected void edit(Path folder, String part, String old, String text) throws Exception {
        query(
                folder,
                "UPDATE saved SET json = replace(json, ?2, ?3) WHERE part = ?1 OR part LIKE ?1 || '.aside-%' RETURNING part",
                part,
                old,
                text);
    }

    static List<String> query(Path folder, String sql, String... values) throws SQLException {
        try (Connection connection = DriverManager.getConnection(
                        "jdbc:sqlite:" + folder.resolve("sluice.db").toUri());
                PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < values.length; i++) {
                statement.setString(i + 1, values[i]);
            }
            List<String> results = new ArrayList<>();
            if (statement.execute()) {
                try (ResultSet rows = statement.getResultSet()) {
                    while (rows.next()) {
                        results.add(rows.getString(1));
                    }
                }
            }
            return results;
        }
    }
}
