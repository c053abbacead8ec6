package sluice.server.tracker;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;
import tools.jackson.databind.json.JsonMapper;

/**
 * The projects and issues. Statuses and priorities are stored by their rank. Each write gives its issue the next number
 * in {@code changed}, which is what a client's cursor counts in.
 */
@Component
final class Database {
    private static final int PAGE = 2000;
    private static final String LAST_CHANGE =
            "max((select coalesce(max(changed), 0) from issue), (select coalesce(max(changed), 0) from gone))";

    /** A deleted issue's id is never given again, since clients remember that it has gone. */
    private static final String LAST_ID =
            "max((select coalesce(max(id), 0) from issue), (select coalesce(max(id), 0) from gone))";

    record Project(long id, @Nullable Long parent, String name) {}

    /** The changes up to {@code next}, of those up to {@code last}. */
    record Delta(List<Issue> saved, List<Long> deleted, long next, long last) {}

    private final JdbcClient sql;
    private final TransactionTemplate transaction;
    private final JsonMapper json;

    Database(JdbcClient sql, TransactionTemplate transaction, JsonMapper json) {
        this.sql = sql;
        this.transaction = transaction;
        this.json = json;
        transaction.executeWithoutResult(status -> Schema.ensure(sql));
    }

    List<Project> projects() {
        return sql.sql("select * from project order by name")
                .query((row, number) -> new Project(
                        row.getLong("id"),
                        row.getObject("parent") == null ? null : row.getLong("parent"),
                        row.getString("name")))
                .list();
    }

    Delta changesSince(long cursor) {
        long last = number("select " + LAST_CHANGE);
        long next = Math.min(last, cursor + PAGE);
        return new Delta(
                sql.sql("select * from issue where changed > ? and changed <= ? order by changed")
                        .params(cursor, next)
                        .query(this::issueIn)
                        .list(),
                sql.sql("select id from gone where changed > ? and changed <= ?")
                        .params(cursor, next)
                        .query((row, number) -> row.getLong(1))
                        .list(),
                next,
                last);
    }

    Optional<Issue> issue(long id) {
        return sql.sql("select * from issue where id = ?")
                .param(id)
                .query(this::issueIn)
                .optional();
    }

    Optional<Issue> issueCreatedAs(long reference) {
        return sql.sql("select * from issue where reference = ?")
                .param(reference)
                .query(this::issueIn)
                .optional();
    }

    boolean isTitleTaken(Issue issue) {
        return number(
                        "select count(*) from issue where project = ? and title = ? and id <> ?",
                        issue.project(),
                        issue.title(),
                        issue.id())
                > 0;
    }

    boolean wasLastSavedWith(long id, String key) {
        return number("select count(*) from issue where id = ? and last_key = ?", id, key) > 0;
    }

    Issue insert(Issue issue, long reference) {
        return sql.sql(
                        "insert into issue (project, title, description, status, priority, points, due, checklist, reference, version, id, changed)"
                                + " values (?, ?, ?, ?, ?, ?, ?, ?, ?, 1, " + LAST_ID + " + 1, " + LAST_CHANGE
                                + " + 1) returning *")
                .params(editable(issue))
                .param(reference)
                .query(this::issueIn)
                .single();
    }

    Issue update(Issue issue, String key) {
        return sql.sql(
                        "update issue set project = ?, title = ?, description = ?, status = ?, priority = ?, points = ?, due = ?,"
                                + " checklist = ?, last_key = ?, version = version + 1, changed = " + LAST_CHANGE
                                + " + 1 where id = ? returning *")
                .params(editable(issue))
                .param(key)
                .param(issue.id())
                .query(this::issueIn)
                .single();
    }

    void delete(long id) {
        transaction.executeWithoutResult(status -> Stream.of(
                        "insert into gone values (?, " + LAST_CHANGE + " + 1)",
                        "delete from comment where issue = ?",
                        "delete from attachment where issue = ?",
                        "delete from issue where id = ?")
                .forEach(statement -> sql.sql(statement).param(id).update()));
    }

    /** Adds issues like those of the samples, until there are so many. */
    void fillTo(int count) {
        long missing = count - number("select count(*) from issue");
        transaction.executeWithoutResult(
                status -> Schema.addMany(sql, missing, number("select " + LAST_ID), number("select " + LAST_CHANGE)));
    }

    private long number(String query, Object... values) {
        return sql.sql(query).params(values).query(Long.class).single();
    }

    /** What users can change, in the order of the columns. */
    @SuppressWarnings("EnumOrdinal") // New constants go last, or come with a migration.
    private List<?> editable(Issue issue) {
        return Arrays.asList(
                issue.project(),
                issue.title(),
                issue.description(),
                issue.status().ordinal(),
                issue.priority().ordinal(),
                issue.points(),
                Objects.toString(issue.due(), null),
                json.writeValueAsString(issue.checklist()));
    }

    @SuppressWarnings("EnumOrdinal") // As above.
    private Issue issueIn(ResultSet row, int number) throws SQLException {
        String due = row.getString("due");
        return new Issue(
                row.getLong("id"),
                row.getLong("project"),
                row.getString("title"),
                row.getString("description"),
                Issue.Status.values()[row.getInt("status")],
                Issue.Priority.values()[row.getInt("priority")],
                row.getInt("points"),
                due == null ? null : LocalDate.parse(due),
                List.of(json.readValue(row.getString("checklist"), Issue.Step[].class)),
                row.getLong("version"));
    }
}
