package sluice.server.tracker;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The comments and attachments. A repeat of an insert gives what the first has made. */
@Component
final class Additions {
    private final JdbcClient sql;

    Additions(JdbcClient sql) {
        this.sql = sql;
    }

    List<Comment> comments(long issue) {
        return sql.sql("select * from comment where issue = ? order by id")
                .param(issue)
                .query(Additions::comment)
                .list();
    }

    Optional<Comment> comment(long id) {
        return sql.sql("select * from comment where id = ?")
                .param(id)
                .query(Additions::comment)
                .optional();
    }

    Comment insert(Comment comment, String author, long reference) {
        return sql.sql(
                        "insert into comment values (null, ?, ?, ?, ?, ?) on conflict (reference) do update set text = text returning *")
                .params(comment.issue(), author, comment.text(), Instant.now().toString(), reference)
                .query(Additions::comment)
                .single();
    }

    private static Comment comment(ResultSet row, int number) throws SQLException {
        return new Comment(
                row.getLong("id"),
                row.getLong("issue"),
                row.getString("author"),
                row.getString("text"),
                Instant.parse(row.getString("at")));
    }

    List<Attachment> attachments(long issue) {
        return sql.sql("select id, issue, name, length(content) from attachment where issue = ? order by id")
                .param(issue)
                .query(Additions::attachment)
                .list();
    }

    Optional<Attachment> attachment(long id) {
        return sql.sql("select id, issue, name, length(content) from attachment where id = ?")
                .param(id)
                .query(Additions::attachment)
                .optional();
    }

    Attachment attach(long issue, String name, byte[] content, long reference) {
        return sql.sql(
                        "insert into attachment values (null, ?, ?, ?, ?) on conflict (reference) do update set name = name"
                                + " returning id, issue, name, length(content)")
                .params(issue, name, content, reference)
                .query(Additions::attachment)
                .single();
    }

    Optional<byte[]> contentOf(long attachment) {
        return sql.sql("select content from attachment where id = ?")
                .param(attachment)
                .query((row, number) -> row.getBytes(1))
                .optional();
    }

    private static Attachment attachment(ResultSet row, int number) throws SQLException {
        return new Attachment(row.getLong(1), row.getLong(2), row.getString(3), row.getLong(4));
    }
}
