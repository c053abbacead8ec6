package sluice.server.tracker;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** The tracker's tables. Statuses and priorities are stored by their rank, so that they sort by it. */
@Component
final class Database {
    record Project(long id, @Nullable Long parent, String name) {}

    record Count(Issue.Status status, int count) {}

    static final Map<String, String> ORDERS = Map.of(
            "id",
            "id",
            "title",
            "title collate nocase",
            "status",
            "status",
            "priority",
            "priority",
            "points",
            "points",
            "due",
            "coalesce(due, '9999')");

    private final JdbcClient sql;

    Database(JdbcClient sql, TransactionTemplate transaction) {
        this.sql = sql;
        transaction.executeWithoutResult(status -> Schema.ensure(sql));
    }

    List<Project> projects() {
        return sql.sql("select * from project order by name")
                .query((row, number) -> new Project(row.getLong("id"), orNull(row, "parent"), row.getString("name")))
                .list();
    }

    /** @param sort keys of {@link #ORDERS}, each with a minus in front to descend */
    List<Issue> issues(List<Long> projects, String text, List<String> sort, long offset, int limit) {
        String order = Stream.concat(sort.stream(), Stream.of("-id"))
                .map(by -> by.startsWith("-") ? ORDERS.get(by.substring(1)) + " desc" : ORDERS.get(by))
                .collect(Collectors.joining(", "));
        return sql.sql(
                        "select * from issue where project in (:projects) and instr(lower(title), lower(:text)) order by "
                                + order + " limit :limit offset :offset")
                .params(Map.of("projects", projects, "text", text, "limit", limit, "offset", offset))
                .query(Database::issue)
                .list();
    }

    List<Count> counts(List<Long> projects) {
        return Stream.of(Issue.Status.values())
                .map(status -> new Count(
                        status,
                        sql.sql("select count(*) from issue where project in (:projects) and status = :status")
                                .params(Map.of("projects", projects, "status", rank(status)))
                                .query(Integer.class)
                                .single()))
                .toList();
    }

    Optional<Issue> issue(long id) {
        return sql.sql("select * from issue where id = ?")
                .param(id)
                .query(Database::issue)
                .optional();
    }

    Optional<Issue> issueCreatedAs(long reference) {
        return sql.sql("select * from issue where reference = ?")
                .param(reference)
                .query(Database::issue)
                .optional();
    }

    boolean isTitleTaken(Issue issue) {
        return sql.sql("select count(*) from issue where project = ? and title = ? and id <> ?")
                        .params(issue.project(), issue.title(), issue.id())
                        .query(Integer.class)
                        .single()
                > 0;
    }

    boolean wasLastSavedWith(long id, String key) {
        return sql.sql("select count(*) from issue where id = ? and last_key = ?")
                        .params(id, key)
                        .query(Integer.class)
                        .single()
                > 0;
    }

    Issue insert(Issue issue) {
        return sql.sql("insert into issue values (null, ?, ?, ?, ?, ?, ?, ?, 1, ?, null) returning *")
                .params(editable(issue))
                .param(issue.id())
                .query(Database::issue)
                .single();
    }

    Issue update(Issue issue, @Nullable String key) {
        return sql.sql("""
                update issue set project = ?, title = ?, description = ?, status = ?, priority = ?, points = ?, due = ?, last_key = ?,
                    version = version + 1 where id = ? returning *""")
                .params(editable(issue))
                .param(key)
                .param(issue.id())
                .query(Database::issue)
                .single();
    }

    /** What users can change, in the order of the columns. */
    private static List<?> editable(Issue issue) {
        return Arrays.asList(
                issue.project(),
                issue.title(),
                issue.description(),
                rank(issue.status()),
                rank(issue.priority()),
                issue.points(),
                Objects.toString(issue.due(), null));
    }

    List<Comment> comments(long issue) {
        return sql.sql("select * from comment where issue = ? order by id")
                .param(issue)
                .query(Database::comment)
                .list();
    }

    /** A repeat gives the comment that the first has made. */
    Comment insert(Comment comment, String author) {
        return sql.sql(
                        "insert into comment values (null, ?, ?, ?, ?, ?) on conflict (reference) do update set text = text returning *")
                .params(comment.issue(), author, comment.text(), Instant.now().toString(), comment.id())
                .query(Database::comment)
                .single();
    }

    @SuppressWarnings("EnumOrdinal") // New constants go last, or come with a migration.
    private static int rank(Enum<?> constant) {
        return constant.ordinal();
    }

    @SuppressWarnings("EnumOrdinal") // See rank.
    private static Issue issue(ResultSet row, int number) throws SQLException {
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
                row.getLong("version"),
                orNull(row, "reference"));
    }

    private static Comment comment(ResultSet row, int number) throws SQLException {
        return new Comment(
                row.getLong("id"),
                row.getLong("issue"),
                row.getString("author"),
                row.getString("text"),
                Instant.parse(row.getString("at")),
                orNull(row, "reference"));
    }

    private static @Nullable Long orNull(ResultSet row, String column) throws SQLException {
        long value = row.getLong(column);
        return row.wasNull() ? null : value;
    }
}
