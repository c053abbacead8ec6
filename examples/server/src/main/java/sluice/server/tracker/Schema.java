package sluice.server.tracker;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Makes the tables and fills them with sample issues. SQLite's {@code user_version} is the version of the format. */
final class Schema {
    private static final int VERSION = 2;
    private static final List<String> VERBS =
            List.of("Fix", "Speed up", "Test", "Simplify", "Document", "Translate", "Redesign", "Review");
    private static final List<String> TOPICS = List.of(
            "the search box",
            "CSV export",
            "password reset",
            "the print preview",
            "dark mode",
            "rate limits",
            "the audit log",
            "file uploads",
            "keyboard shortcuts",
            "the welcome tour",
            "date filters",
            "error pages");

    private static final List<Integer> STATUSES = List.of(0, 0, 0, 0, 1, 1, 2, 3, 3, 3);

    private Schema() {}

    static void ensure(JdbcClient sql) {
        int found = sql.sql("pragma user_version").query(Integer.class).single();
        if (found > VERSION) {
            throw new IllegalStateException("The database has version " + found + ", and this server knows " + VERSION);
        }
        if (found == 0) {
            sql.sql(
                            "create table project (id integer primary key, parent integer references project, name text not null)")
                    .update();
            sql.sql("""
                create table issue (id integer primary key, project integer not null references project, title text not null,
                    description text not null, status integer not null, priority integer not null, points integer not null, due text,
                    version integer not null, reference integer unique, last_key text, unique (project, title))""").update();
            sql.sql("""
                create table comment (id integer primary key, issue integer not null references issue, author text not null,
                    text text not null, at text not null, reference integer unique)""").update();
            sql.sql("""
                insert into project values (1, null, 'All projects'), (2, 1, 'Desktop'), (3, 2, 'Editor'), (4, 2, 'Installer'),
                    (5, 1, 'Services'), (6, 5, 'Accounts'), (7, 5, 'Billing'), (8, 1, 'Website')""").update();
            addSamples(sql);
        }
        if (found < 2) {
            Stream.of(
                            "alter table issue add checklist text not null default '[]'",
                            "alter table issue add changed integer not null default 0",
                            "update issue set changed = id",
                            "create index issue_changed on issue (changed)",
                            "create table gone (id integer primary key, changed integer not null unique)",
                            // With autoincrement, so that the id of a deleted comment is not given again.
                            "alter table comment rename to old_comment",
                            """
                    create table comment (id integer primary key autoincrement, issue integer not null references issue,
                        author text not null, text text not null, at text not null, reference integer unique)""",
                            "insert into comment select * from old_comment",
                            "drop table old_comment",
                            """
                    create table attachment (id integer primary key autoincrement, issue integer not null references issue,
                        name text not null, content blob not null, reference integer unique)""",
                            "pragma user_version = 2")
                    .forEach(statement -> sql.sql(statement).update());
        }
    }

    static void addMany(JdbcClient sql, long count, long lastId, long lastChange) {
        Random random = new Random(lastId);
        for (long number = 1; number <= count; number++) {
            sql.sql(
                            "insert or ignore into issue values (?, ?, ?, 'A sample issue.', ?, ?, ?, ?, 1, null, null, '[]', ?)")
                    .param(lastId + number)
                    .params(sample(random, ", part " + (lastId + number)))
                    .param(lastChange + number)
                    .update();
        }
    }

    private static void addSamples(JdbcClient sql) {
        Random random = new Random(1);
        for (int i = 0; i < 500; i++) {
            sql.sql("insert or ignore into issue values (null, ?, ?, 'A sample issue.', ?, ?, ?, ?, 1, null, null)")
                    .params(sample(random, ""))
                    .update();
        }
    }

    private static List<?> sample(Random random, String ending) {
        String title = VERBS.get(random.nextInt(VERBS.size())) + " " + TOPICS.get(random.nextInt(TOPICS.size()));
        return Arrays.asList(
                2 + random.nextInt(7),
                title + ending,
                STATUSES.get(random.nextInt(STATUSES.size())),
                random.nextInt(3),
                1 + random.nextInt(8),
                random.nextBoolean()
                        ? LocalDate.now(ZoneOffset.UTC)
                                .plusDays(random.nextInt(90))
                                .toString()
                        : null);
    }
}
