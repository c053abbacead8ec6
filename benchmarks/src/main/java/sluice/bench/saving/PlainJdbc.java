package sluice.bench.saving;

import com.google.gson.Gson;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The same rows by hand: Gson's JSON under an integer key, with the same journal and durability. */
final class PlainJdbc implements AutoCloseable {
    private static final Gson GSON = new Gson();

    private final Connection connection;
    private final PreparedStatement upsert;

    PlainJdbc(Path file) throws SQLException {
        connection = DriverManager.getConnection("jdbc:sqlite:" + file);
        try (Statement statement = connection.createStatement()) {
            statement.execute("PRAGMA journal_mode = WAL");
            statement.execute("PRAGMA synchronous = FULL");
            statement.execute("CREATE TABLE IF NOT EXISTS lines (id INTEGER PRIMARY KEY, json TEXT NOT NULL)");
        }
        upsert = connection.prepareStatement(
                "INSERT INTO lines VALUES (?, ?) ON CONFLICT DO UPDATE SET json = excluded.json");
    }

    void putAll(List<Line> lines) throws SQLException {
        connection.setAutoCommit(false);
        for (Line line : lines) {
            put(line);
        }
        connection.setAutoCommit(true);
    }

    void put(Line line) throws SQLException {
        upsert.setLong(1, line.id());
        upsert.setString(2, GSON.toJson(line));
        upsert.executeUpdate();
    }

    Map<Long, Line> readAll() throws SQLException {
        Map<Long, Line> all = new LinkedHashMap<>();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("SELECT json FROM lines")) {
            while (rows.next()) {
                Line line = GSON.fromJson(rows.getString(1), Line.class);
                all.put(line.id(), line);
            }
        }
        return all;
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
